"""What a column can stand for. A numeric field needs only its entry here.

Its key is then its name in --columns and in --unit, and its keyword of `Problem`.
"""

import math

LABEL, NUMBER, DURATION, MOMENT = "label", "number", "duration", "moment"


class Field:
    """`names` has the sure names in each language, and after a bar those that count only where no
    sure one stands. Case, accents, spaces and punctuation do not count.
    """

    def __init__(
        self, title: str, kind: str, when_empty: float | None = None, ends_day: bool = False,
        is_constraint: bool = False, **names: str,
    ) -> None:  # fmt: skip
        self.title, self.kind, self.names = title, kind, names
        self.when_empty = when_empty  # None means that an empty cell is refused.
        self.ends_day = ends_day  # A date alone means the end of that day, and not its start.
        self.is_constraint = is_constraint


FIELDS = {
    "id": Field(
        "id", LABEL,
        en="""id, job, job id, job no, job nr, job number, job name, job index, order, order id,
            order no, order nr, order number, task, task id, task name, work order | name, j, i,
            no, nr, number, index, item, part, product, label, wo, ref, reference, key, prod
            order, production order, shop order, sales order, manufacturing order, po, mo""",
        pl="""zadanie, zlecenie, zamówienie, nr zlecenia, numer zlecenia, nr zadania, numer
            zadania, nr zamówienia | nazwa, numer, lp, część, produkt""",
        de="""Auftrag, Auftragsnummer, Auftragsnr, Fertigungsauftrag, Aufgabe | Nummer,
            Bezeichnung, Artikel, Teil""",
        es="trabajo, tarea, pedido, orden, número de pedido, número de orden | nombre, código",
        pt="tarefa, trabalho, ordem, ordem de produção | nome",
        fr="tâche, commande, ordre, ordre de fabrication, numéro de commande | nom, numéro",
        zh="""工件, 工件号, 工件编号, 任务, 任务编号, 任務, 作业, 订单, 订单号, 订单编号, 訂單,
            工单, 工单号 | 编号, 編號, 序号, 名称""",
    ),
    "p": Field(
        "processing time", DURATION,
        en="""p, pj, pi, pt, ptime, processing time, process time, proc time, processing, proc,
            duration, dur, run time, processing duration, execution time, operation time,
            production time, machine time | time, t, length, work, work time, workload, effort,
            estimate, estimated time, service time, burst time, machining time, cutting time,
            printing time, print time, assembly time, manufacturing time, build time, op time,
            working time, run, standard time, std time, time required, required time""",
        pl="""czas wykonania, czas wykonywania, czas trwania, czas obróbki, czas przetwarzania,
            czas realizacji, czas produkcji, czas operacji | czas, czas pracy, pracochłonność""",
        de="""Bearbeitungszeit, Bearbeitungsdauer, Dauer, Prozesszeit, Fertigungszeit,
            Produktionszeit, Ausführungszeit, Laufzeit | Zeit, Aufwand, Arbeitszeit, Vorgabezeit""",
        es="""duración, tiempo de proceso, tiempo de procesamiento, tiempo de procesado, tiempo
            de ejecución, tiempo de producción, tiempo de fabricación, tiempo de operación |
            tiempo""",
        pt="""duração, tempo de processamento, tempo de processo, tempo de execução, tempo de
            produção, tempo de fabricação, tempo de operação | tempo""",
        fr="""durée, temps de traitement, durée de traitement, temps d'exécution, durée
            d'exécution, temps opératoire, durée opératoire, temps de fabrication, temps de
            production, temps d'usinage | temps""",
        zh="""加工时间, 加工時間, 处理时间, 處理時間, 加工时长, 生产时间, 生產時間, 作业时间,
            持续时间, 工时, 工時, 工期, 耗时 | 时间, 時間, 时长""",
    ),
    "w": Field(
        "weight", NUMBER,
        en="""w, wj, wi, wt, weight, penalty, tardiness weight, tardiness cost, tardiness
            penalty, late cost, lateness cost, late penalty, lateness penalty, lateness weight,
            delay cost, delay penalty, penalty weight, penalty cost, penalty rate,
            priority weight, unit penalty, tardiness unit cost | importance""",
        pl="waga, wagi, kara, kara za spóźnienie, kara za opóźnienie, koszt opóźnienia",
        de="""Gewicht, Gewichtung, Strafe, Strafkosten, Verspätungskosten, Verzugskosten,
            Vertragsstrafe""",
        es="peso, ponderación, penalización, penalidad, multa, costo de retraso",
        pt="peso, ponderação, penalidade, penalização, multa, custo de atraso",
        fr="poids, pondération, pénalité, pénalité de retard, coût de retard",
        zh="权重, 權重, 权值, 惩罚系数, 拖期惩罚, 延期惩罚, 延误成本, 罚金",
    ),
    "d": Field(
        "due date", MOMENT, when_empty=math.inf, ends_day=True,
        en="""d, dj, di, dd, ddate, until due, due, due date, due time, due datetime, deadline, due
            by, due at, due on, due in, date due | delivery, delivery date, promised, promised date,
            promise date, required date, required by, need by, need date, needed by, ship date, ship
            by, target date""",
        pl="""termin, termin wykonania, termin realizacji, termin zakończenia, termin dostawy,
            linia krytyczna, żądany termin, pożądany termin zakończenia | data dostawy""",
        de="""Termin, Liefertermin, Fälligkeit, Fälligkeitsdatum, Fälligkeitstermin, fällig,
            fällig am, Frist, Endtermin, Fertigstellungstermin | Lieferdatum, Wunschtermin""",
        es="""fecha de entrega, fecha límite, fecha de vencimiento, vencimiento, plazo, plazo de
            entrega, fecha de compromiso | entrega""",
        pt="""data de entrega, prazo, prazo de entrega, data limite, data de vencimento,
            vencimento""",
        fr="""échéance, date d'échéance, date limite, date due, date de fin souhaitée | date de
            livraison, délai, livraison""",
        zh="""交货期, 交貨期, 交期, 交付期, 交货日期, 交貨日期, 交付日期, 交货时间, 截止日期,
            截止时间, 截止時間, 到期日, 到期时间, 期限""",
    ),
    "quantity": Field(
        "quantity", NUMBER,
        en="""qty, quantity, qnty, pieces, pcs, lot size, batch size, number of pieces |
            units, count, amount""",
        pl="ilość, sztuki, szt, liczba sztuk, ilość sztuk | liczba",
        de="Menge, Stückzahl, Stück, Losgröße, Auftragsmenge | Anzahl",
        es="cantidad, piezas | unidades",
        pt="quantidade, qtd, qtde, peças",
        fr="quantité, qté, nombre de pièces",
        zh="数量, 數量, 件数, 订单数量, 批量",
    ),
    "release": Field(
        "release date", MOMENT, when_empty=-math.inf, is_constraint=True,
        en="""rj, ri, rdate, release, release date, release time, released, ready, ready time, ready
            date, ready at, earliest start, earliest start date, earliest start time, not before,
            available from | r, rel, arrival, arrival time, arrival date, available, availability,
            available date, material date, material available, earliest""",
        pl="""termin gotowości, czas gotowości, data gotowości, termin dostępności, czas
            dostępności, data dostępności, dostępne od, najwcześniejszy start, najwcześniejszy
            termin rozpoczęcia | czas przybycia, gotowość""",
        de="""Freigabe, Freigabetermin, Freigabedatum, Freigabezeit, frühester Start, frühester
            Beginn, frühester Starttermin, Bereitstellungstermin, verfügbar ab | Ankunftszeit""",
        es="""fecha de liberación, liberación, fecha de disponibilidad, disponible desde, inicio
            más temprano | fecha de llegada, tiempo de llegada, llegada""",
        pt="""data de liberação, liberação, data de disponibilidade, início mais cedo | data de
            chegada, chegada""",
        fr="""date de disponibilité, disponibilité, début au plus tôt, date au plus tôt, date de
            lancement | date d'arrivée, arrivée""",
        zh="释放时间, 釋放時間, 就绪时间, 最早开始时间, 最早開始時間, 最早开工时间 | 到达时间",
    ),
    "setup": Field(
        "setup time", DURATION, when_empty=0, is_constraint=True,
        en="""setup, setup time, setup duration, changeover, changeover time, changeover
            duration, sj | preparation time, prep time, make ready""",
        pl="przezbrojenie, czas przezbrojenia, czas przygotowania, tpz",
        de="Rüstzeit, Rüsten, Rüstdauer, Umrüstzeit",
        es="tiempo de preparación, preparación, tiempo de cambio, tiempo de setup",
        pt="tempo de preparação, preparação, tempo de setup, tempo de troca",
        fr="temps de réglage, réglage, temps de préparation, temps de changement",
        zh="准备时间, 準備時間, 换型时间, 换模时间, 换线时间, 切换时间, 调整时间, 设置时间",
    ),
    "family": Field(
        "family", LABEL, is_constraint=True,
        en="family, product family, part family, setup family, setup group, setup class",
        pl="rodzina, rodzina produktów, grupa przezbrojeń",
        de="Familie, Produktfamilie, Teilefamilie, Rüstfamilie, Rüstgruppe",
        es="familia, familia de producto",
        pt="família, família de produto",
        fr="famille, famille de produit",
        zh="产品族, 產品族, 工件族, 产品系列, 族",
    ),
    "after": Field(
        "predecessors", LABEL, is_constraint=True,
        en="""predecessor, depends on, dependency, dependencies, prerequisite, pred, after,
            immediate predecessor, preceded by, blocked by, precedence | depends, follows""",
        pl="poprzednik, poprzedniki, poprzednicy, zależy od, zadania poprzedzające",
        de="Vorgänger, abhängig von",
        es="predecesor, predecesores, predecesora, depende de, precedencia",
        pt="predecessora, predecessores, antecessor, antecessores",
        fr="prédécesseur, antécédent, antériorité, dépend de",
        zh="前置任务, 前置任務, 紧前任务, 紧前工序, 紧前工作, 前序任务, 前置工序",
    ),
    "deadline": Field(
        "hard deadline", MOMENT, when_empty=math.inf, ends_day=True, is_constraint=True,
        en="hard deadline, hard due date, firm deadline, final deadline, drop dead date",
        pl="termin ostateczny, termin nieprzekraczalny",
        de="harte Frist, Fixtermin",
        es="fecha límite estricta",
        fr="date butoir",
    ),
    "late_penalty": Field(
        "late fee", NUMBER, when_empty=0, is_constraint=True,
        en="late fee, fixed late fee, fixed penalty, fixed late penalty",
        pl="kara stała",
        de="Verzugspauschale",
    ),
    "earliness_weight": Field(
        "earliness weight", NUMBER, when_empty=0, is_constraint=True,
        en="""earliness penalty, earliness weight, earliness cost, earliness unit cost, unit
            earliness cost, unit earliness penalty, earliness penalty rate, early penalty, early
            cost, early weight, penalty early, weight early, weight earliness""",
        pl="kara za przyspieszenie, kara za wczesność, koszt przyspieszenia",
        de="Verfrühungskosten, Verfrühungsstrafe",
        es="penalización por adelanto, costo de adelanto",
        pt="penalidade por antecipação, custo de antecipação",
        fr="pénalité d'avance, coût d'avance",
        zh="提前惩罚, 提前懲罰, 提前成本",
    ),
    "resumable": Field(
        "permission to pause", LABEL, is_constraint=True,
        en="may pause, can pause, resumable, pausable, interruptible",
        pl="można przerwać",
        de="unterbrechbar",
    ),
}  # fmt: skip
# A plan was made with these fields only if it has the column of slack.
LATER_FIELDS: tuple[str, ...] = "deadline", "late_penalty", "resumable", "earliness_weight"
# These are costs for each unit of time.
WEIGHTS = "w", "earliness_weight"
# With no column for the second field, one that is named as the first stands for it.
STAND_INS = {"deadline": "d", "late_penalty": "w"}
# These columns are read only with --now.
PROGRESS = "status", "remaining", "planned_work"
CONSTRAINTS = tuple(role for role, field in FIELDS.items() if field.is_constraint)
LABELS, MOMENTS, DURATIONS = (
    tuple(role for role, field in FIELDS.items() if field.kind == kind)
    for kind in (LABEL, MOMENT, DURATION)
)

"""The words that files use. Data only: case, accents, spaces and punctuation do not count."""

# For each role and language, the sure names; after a bar, those that count only where no sure
# one stands. Of two equally sure names, the English one counts.
NAMES = {
    "p": {
        "en": """p, pj, pi, pt, ptime, processing time, process time, proc time, processing, proc,
            duration, dur, run time, processing duration, execution time, operation time,
            production time, machine time | time, t, length, work, work time, workload, effort,
            estimate, estimated time, service time, burst time, machining time, cutting time,
            printing time, print time, assembly time, manufacturing time, build time, op time,
            working time, run, standard time, std time, time required, required time""",
        "pl": """czas wykonania, czas wykonywania, czas trwania, czas obróbki, czas przetwarzania,
            czas realizacji, czas produkcji, czas operacji | czas, czas pracy, pracochłonność""",
        "de": """Bearbeitungszeit, Bearbeitungsdauer, Dauer, Prozesszeit, Fertigungszeit,
            Produktionszeit, Ausführungszeit, Laufzeit | Zeit, Aufwand, Arbeitszeit, Vorgabezeit""",
        "es": """duración, tiempo de proceso, tiempo de procesamiento, tiempo de procesado, tiempo
            de ejecución, tiempo de producción, tiempo de fabricación, tiempo de operación |
            tiempo""",
        "pt": """duração, tempo de processamento, tempo de processo, tempo de execução, tempo de
            produção, tempo de fabricação, tempo de operação | tempo""",
        "fr": """durée, temps de traitement, durée de traitement, temps d'exécution, durée
            d'exécution, temps opératoire, durée opératoire, temps de fabrication, temps de
            production, temps d'usinage | temps""",
        "zh": """加工时间, 加工時間, 处理时间, 處理時間, 加工时长, 生产时间, 生產時間, 作业时间,
            持续时间, 工时, 工時, 工期, 耗时 | 时间, 時間, 时长""",
    },
    "piece_time": {
        "en": """cycle time, unit time, piece time, unit processing time, unit run time, unit
            duration, time each, takt time, takt""",
        "pl": "czas jednostkowy, czas cyklu",
        "de": "Stückzeit, Zykluszeit, Taktzeit, Zeit je Einheit",
        "es": "tiempo de ciclo, tiempo unitario",
        "pt": "tempo de ciclo, tempo unitário",
        "fr": "temps de cycle, temps unitaire, durée unitaire",
        "zh": "单件时间, 单件工时, 单件加工时间, 單件工時, 节拍, 节拍时间, 周期时间",
    },
    "quantity": {
        "en": """qty, quantity, qnty, pieces, pcs, lot size, batch size, number of pieces |
            units, count, amount""",
        "pl": "ilość, sztuki, szt, liczba sztuk, ilość sztuk | liczba",
        "de": "Menge, Stückzahl, Stück, Losgröße, Auftragsmenge | Anzahl",
        "es": "cantidad, piezas | unidades",
        "pt": "quantidade, qtd, qtde, peças",
        "fr": "quantité, qté, nombre de pièces",
        "zh": "数量, 數量, 件数, 订单数量, 批量",
    },
    "w": {
        "en": """w, wj, wi, wt, weight, penalty, tardiness weight, tardiness cost, tardiness
            penalty, late cost, lateness cost, late penalty, lateness penalty, lateness weight,
            delay cost, delay penalty, late fee, penalty weight, penalty cost, penalty rate,
            priority weight, unit penalty, tardiness unit cost | importance""",
        "pl": "waga, wagi, kara, kara za spóźnienie, kara za opóźnienie, koszt opóźnienia",
        "de": """Gewicht, Gewichtung, Strafe, Strafkosten, Verspätungskosten, Verzugskosten,
            Vertragsstrafe""",
        "es": "peso, ponderación, penalización, penalidad, multa, costo de retraso",
        "pt": "peso, ponderação, penalidade, penalização, multa, custo de atraso",
        "fr": "poids, pondération, pénalité, pénalité de retard, coût de retard",
        "zh": "权重, 權重, 权值, 惩罚系数, 拖期惩罚, 延期惩罚, 延误成本, 罚金",
    },
    "d": {
        "en": """d, dj, di, dd, due, due date, due time, due datetime, deadline, due by, due at,
            due on, due in, date due | delivery, delivery date, promised, promised date, promise
            date, required date, required by, need by, need date, needed by, ship date, ship by,
            target date""",
        "pl": """termin, termin wykonania, termin realizacji, termin zakończenia, termin dostawy,
            linia krytyczna, żądany termin, pożądany termin zakończenia | data dostawy""",
        "de": """Termin, Liefertermin, Fälligkeit, Fälligkeitsdatum, Fälligkeitstermin, fällig,
            fällig am, Frist, Endtermin, Fertigstellungstermin | Lieferdatum, Wunschtermin""",
        "es": """fecha de entrega, fecha límite, fecha de vencimiento, vencimiento, plazo, plazo de
            entrega, fecha de compromiso | entrega""",
        "pt": """data de entrega, prazo, prazo de entrega, data limite, data de vencimento,
            vencimento""",
        "fr": """échéance, date d'échéance, date limite, date due, date de fin souhaitée | date de
            livraison, délai, livraison""",
        "zh": """交货期, 交貨期, 交期, 交付期, 交货日期, 交貨日期, 交付日期, 交货时间, 截止日期,
            截止时间, 截止時間, 到期日, 到期时间, 期限""",
    },
    "id": {
        "en": """id, job, job id, job no, job nr, job number, job name, job index, order, order id,
            order no, order nr, order number, task, task id, task name, work order | name, j, i,
            no, nr, number, index, item, part, product, label, wo, ref, reference, key, prod
            order, production order, shop order, sales order, manufacturing order, po, mo""",
        "pl": """zadanie, zlecenie, zamówienie, nr zlecenia, numer zlecenia, nr zadania, numer
            zadania, nr zamówienia | nazwa, numer, lp, część, produkt""",
        "de": """Auftrag, Auftragsnummer, Auftragsnr, Fertigungsauftrag, Aufgabe | Nummer,
            Bezeichnung, Artikel, Teil""",
        "es": "trabajo, tarea, pedido, orden, número de pedido, número de orden | nombre, código",
        "pt": "tarefa, trabalho, ordem, ordem de produção | nome",
        "fr": "tâche, commande, ordre, ordre de fabrication, numéro de commande | nom, numéro",
        "zh": """工件, 工件号, 工件编号, 任务, 任务编号, 任務, 作业, 订单, 订单号, 订单编号, 訂單,
            工单, 工单号 | 编号, 編號, 序号, 名称""",
    },
    "release": {
        "en": """rj, ri, release, release date, release time, released, ready, ready time, ready
            date, ready at, earliest start, earliest start date, earliest start time, not before,
            available from | r, rel, arrival, arrival time, arrival date, available, availability,
            available date, material date, material available, earliest""",
        "pl": """termin gotowości, czas gotowości, data gotowości, termin dostępności, czas
            dostępności, data dostępności, dostępne od, najwcześniejszy start, najwcześniejszy
            termin rozpoczęcia | czas przybycia, gotowość""",
        "de": """Freigabe, Freigabetermin, Freigabedatum, Freigabezeit, frühester Start, frühester
            Beginn, frühester Starttermin, Bereitstellungstermin, verfügbar ab | Ankunftszeit""",
        "es": """fecha de liberación, liberación, fecha de disponibilidad, disponible desde, inicio
            más temprano | fecha de llegada, tiempo de llegada, llegada""",
        "pt": """data de liberação, liberação, data de disponibilidade, início mais cedo | data de
            chegada, chegada""",
        "fr": """date de disponibilité, disponibilité, début au plus tôt, date au plus tôt, date de
            lancement | date d'arrivée, arrivée""",
        "zh": "释放时间, 釋放時間, 就绪时间, 最早开始时间, 最早開始時間, 最早开工时间 | 到达时间",
    },
    "setup": {
        "en": """setup, setup time, setup duration, changeover, changeover time, changeover
            duration, sj | preparation time, prep time, make ready""",
        "pl": "przezbrojenie, czas przezbrojenia, czas przygotowania, tpz",
        "de": "Rüstzeit, Rüsten, Rüstdauer, Umrüstzeit",
        "es": "tiempo de preparación, preparación, tiempo de cambio, tiempo de setup",
        "pt": "tempo de preparação, preparação, tempo de setup, tempo de troca",
        "fr": "temps de réglage, réglage, temps de préparation, temps de changement",
        "zh": "准备时间, 準備時間, 换型时间, 换模时间, 换线时间, 切换时间, 调整时间, 设置时间",
    },
    "family": {
        "en": "family, product family, part family, setup family, setup group, setup class",
        "pl": "rodzina, rodzina produktów, grupa przezbrojeń",
        "de": "Familie, Produktfamilie, Teilefamilie, Rüstfamilie, Rüstgruppe",
        "es": "familia, familia de producto",
        "pt": "família, família de produto",
        "fr": "famille, famille de produit",
        "zh": "产品族, 產品族, 工件族, 产品系列, 族",
    },
    "after": {
        "en": """predecessor, depends on, dependency, dependencies, prerequisite, pred, after,
            immediate predecessor, preceded by, blocked by, precedence | depends, follows""",
        "pl": "poprzednik, poprzedniki, poprzednicy, zależy od, zadania poprzedzające",
        "de": "Vorgänger, abhängig von",
        "es": "predecesor, predecesores, predecesora, depende de, precedencia",
        "pt": "predecessora, predecessores, antecessor, antecessores",
        "fr": "prédécesseur, antécédent, antériorité, dépend de",
        "zh": "前置任务, 前置任務, 紧前任务, 紧前工序, 紧前工作, 前序任务, 前置工序",
    },
    # These are never read as a field, but tell what the file is about.
    "operation": {
        "en": "operation, op, oper, step, routing, route, operation sequence, process step",
        "pl": "operacja, nr operacji",
        "de": "Arbeitsgang, Vorgang",
        "es": "operación",
        "pt": "operação",
        "zh": "工序, 工序号",
    },
    "order_date": {
        "en": "order date, date ordered, ordered, created, created at, created on, entry date",
        "pl": "data zamówienia",
        "de": "Auftragsdatum, Bestelldatum",
        "es": "fecha de pedido",
        "fr": "date de commande",
    },
    "successor": {"en": "successor, before, blocks", "de": "Nachfolger", "pl": "następnik"},
    "priority": {
        "en": "priority, prio, urgency, rank",
        "pl": "priorytet",
        "de": "Priorität",
        "es": "prioridad",
        "pt": "prioridade",
        "fr": "priorité",
        "zh": "优先级, 優先級",
    },
    "machine": {
        "en": "machine, work center, work centre, resource, workstation, station, line, equipment",
        "pl": "maszyna, stanowisko, gniazdo, linia",
        "de": "Maschine, Arbeitsplatz, Anlage, Linie",
        "es": "máquina, centro de trabajo, línea, recurso",
        "pt": "máquina, centro de trabalho, linha",
        "fr": "poste, poste de charge, ligne, ressource",
        "zh": "机器, 機器, 设备, 設備, 机台, 产线, 工作中心",
    },
    "eligible": {
        "en": """eligible, eligibility, eligible machine, compatible machine, allowed machine,
            possible machine, capable machine, qualified machine, alternative machine, machine
            option, eligible line, compatible line, allowed line, can run on, runs on""",
        "pl": "maszyny, dozwolone maszyny",
        "de": "Maschinen, mögliche Maschinen, zulässige Maschinen",
        "es": "máquinas compatibles",
        "fr": "machines compatibles, machines possibles",
    },
    "status": {
        "en": "status, state, stage, progress",
        "pl": "stan",
        "de": "Zustand, Auftragsstatus",
        "es": "estado",
        "pt": "situação",
        "fr": "statut, état",
        "zh": "状态, 狀態",
    },
    "is_finished": {"en": "done, finished, completed, complete, closed, is done, is finished"},
}

# Words that may stand in a name without changing its meaning.
FILLERS = """job, order, task, est, estimated, expected, planned, nominal, total, the, in, of, per,
    de, da, do, del, la, le, du, d, en, em, pro, por, par, za, na, je"""
# And after that of a machine: "work center id".
SUFFIXES = "id, no, nr, number, name, code"

# In a table of machines, one word of a column's name is enough.
MACHINE_FIELDS = {
    "family": """current, family, colour, color, mounted, loaded, initial, last, rodzina, aktualna,
        Familie, aktuell, Farbe, familia, actual, atual, famille, actuelle""",
    "start": """available, availability, free, start, ready, from, release, dostępna, od, verfügbar,
        frei, ab, disponible, disponível, libre""",
    "speed": """speed, rate, factor, efficiency, throughput, output, prędkość, wydajność, Leistung,
        Geschwindigkeit, velocidad, velocidade, vitesse, cadence, 速度""",
}
NO = "no, n, false, 0, nie, nein, non, não, 否"

# The two sides of a change, in a list of setups.
FROM = """from, previous, prev, before, current, old, source, origin, predecessor, z, od, poprzedni,
    von, vorher, desde, de, anterior, origen, origem, depuis, précédent, 从, 前"""
TO = """to, next, after, following, new, target, destination, successor, na, do, następny, nach, zu,
    nachher, a, hacia, siguiente, destino, para, vers, suivant, 到, 至, 后"""

PER = "per, pro, je, por, par, na, za"
PIECES = """pc, pcs, pce, piece, pieces, unit, units, part, parts, item, items, ea, each, szt,
    sztuka, sztukę, Stk, Stck, St, Stück, pieza, pza, unidad, ud, peça, un, unidade, unité, 件"""
RATES = """rate, speed, output, throughput, capacity, production, run, time, line, machine,
    wydajność, prędkość, Leistung, Geschwindigkeit, Durchsatz, velocidad, tasa, velocidade, taxa,
    cadence, vitesse"""
WHOLE_JOB = "job, order, task, lot, batch"
LENGTHS = "mm, cm, m, km, in, inch, inches, ft, feet, yd, metre, metres, meter, meters"
# A weight or a penalty with one of these is no cost of lateness.
NO_LATENESS = """kg, kilo, kilos, kilograms, g, grams, lb, lbs, pounds, t, mt, ton, tons, tonne,
    tonnes, Tonnen, toneladas, oz, earliness, early, rejection, reject, outsourcing, cancellation,
    setup, changeover, holding, overtime, drop, skip"""
PENALTY = "penalty, cost, weight, fee, rate, unit, time, factor, value, eur, usd, gbp, pln"
LATENESS = "tardiness, tardy, lateness, late, delay"
# A time with one of these is not spent on the machine.
NO_WORK = "lead, transit, shipping, transport, age, life, buffer, horizon, limit, left, until, to"
DATE_OR_TIME = "date, time, day, hour, data, godzina, Datum, Uhrzeit, fecha, hora, heure, de"

# Single words that tell what an unknown column, sheet or key is about.
TOPICS = {
    "operation": "operations, ops, steps, routing, route",
    "earliness": "earliness, early, Verfrühung, adelanto, antecipação, avance",
    "outcome": """finish, end, completion, completed, tardiness, lateness, late, slack,
        flow, wait, waiting, actual, sequence, position, solution, opt, optimum, optimal, best,
        cj, tj, lj, ci, ti, c, cumulative, koniec, spóźnienie, Ende, Verspätung, fin, retraso""",
    "setup": """setup, setups, changeover, changeovers, transition, cleaning, przezbrojenia,
        Rüstzeiten""",
    "machine": "machine, machines, lines, resources, workcenters, maszyny, Maschinen, máquinas",
    "after": "predecessors, precedence, precedences, dependencies, edges, arcs",
    "release": "release, releases, arrival, ready",
    "calendar": """calendar, holiday, holidays, shifts, maintenance, downtime, breaks,
        unavailability, kalendarz, Kalender, calendario, calendrier""",
    "measure": """length, width, height, depth, diameter, thickness, size, area, volume, mass,
        price, cost, value, revenue, profit, margin, rejection,
        outsourcing, customer, phone, year""",
    "time": "time, times, duration, czas, Zeit, Dauer, tiempo, tempo, temps, durée",
}
# Names of a field that often mean something else.
TWO_MEANINGS = "length, work, run, weight, wt, waga, Gewicht, peso, poids"

TOTALS = """total, totals, sum, average, avg, mean, Summe, Gesamt, Gesamtsumme, suma, razem,
    łącznie, totaal, totale, totaux, somme, soma, 合计, 合計, 总计"""
FINISHED = """done, finished, completed, complete, closed, shipped, delivered, cancelled, canceled,
    zakończone, zakończony, wykonane, gotowe, zamknięte, anulowane, erledigt, fertig,
    abgeschlossen, storniert, terminado, completado, finalizado, cerrado, cancelado, concluído,
    terminé, terminée, fini, clôturé, annulé, 完成, 已完成, 已关闭, 已取消"""
YES = "yes, y, true, x, 1, tak, ja, sí, sim, oui, 是"

# A pattern, for the label of the number of jobs.
COUNT_LABEL = r"n|jobs|n_?jobs|num_?jobs|number of jobs|problem size"

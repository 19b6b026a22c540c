"""The words that files use. Case, accents, spaces and punctuation do not count."""

from wttga.io._words import word_set

# fmt: off
# These roles are no fields, but tell what a column is about. The form is that of fields.py.
NAMES = {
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

# These words may stand in a name without changing its meaning.
FILLERS = word_set("""job, order, task, est, estimated, expected, planned, nominal, total, the, in,
    of, per, de, da, do, del, la, le, du, d, en, em, pro, por, par, za, na, je""")
# These words may follow the name of a machine, as in "work center id".
SUFFIXES = word_set("id, no, nr, number, name, code")

# These words may come before the name of a due date.
AGREED = word_set("promised, requested, required, confirmed, agreed, committed, target, customer")
# These words may stand in brackets after any name, besides units and symbols.
REMARKS = word_set("""yyyy, date, time, utc, local, optional, number, numeric, int, integer,
    decimal, approx, working, late, each, eur, usd, gbp, pln, cost""")

# In a table of machines, a name has one of a field's words, and no others but those after the bar.
MACHINE_FIELDS = {
    "family": """current, family, colour, color, mounted, loaded, rodzina, aktualna, Familie,
        aktuell, aktuelle, Farbe, familia, actual, atual, famille, actuelle | initial, last, start,
        product, setup, group, state, type, tool, mould, mold, die, material, recipe""",
    "start": """available, availability, free, start, ready, from, release, ends, dostępna, od,
        verfügbar, frei, ab, disponible, disponível, libre | at, on, date, time, earliest, next,
        current, initial, desde, a, partir""",
    "speed": """speed, rate, factor, throughput, output, prędkość, wydajność, Leistung,
        Geschwindigkeit, velocidad, velocidade, vitesse, cadence, 速度 | relative, production,
        processing, run""",
    "efficiency": """efficiency, performance, oee, Effizienz, Nutzungsgrad, eficiencia,
        rendement, 效率 | time, factor, rate""",
}
# These names of a machine's columns count only as a whole.
MACHINE_HOURS = {
    "hours": word_set("""working hours, work hours, opening hours, operating hours, shift, shifts,
        calendar, godziny pracy, zmiany, Arbeitszeiten, Schichten, horario, turnos, horaires"""),
    "down from": word_set("down from, downtime from, downtime start, maintenance start"),
    "down until": word_set("down until, down to, downtime until, downtime end, maintenance end"),
    "end": word_set("available until, available to"),
}
PROGRESS = {
    "remaining": word_set("""remaining, remaining time, remaining work, remaining duration, time
        left, work left, pozostało, Restzeit, restante, reste"""),
    "planned_work": word_set("work in plan"),
}
# One of these words marks each end of a period, in a table of downtime or overtime.
BEGINS = word_set("from, start, starts, begin, begins, od, von, Beginn, desde, inicio, début")
ENDS = word_set("to, until, till, end, ends, finish, do, bis, Ende, hasta, até, fin, fim")
REASONS = word_set("reason, cause, why, type, kind, powód, Grund, motivo, raison")
NO = word_set("no, n, false, 0, nie, nein, non, não, 否")

# These words name the two sides of a change, in a list of setups.
FROM = word_set("""from, previous, prev, before, current, old, source, origin, predecessor, z, od,
    poprzedni, von, vorher, desde, de, anterior, origen, origem, depuis, précédent, 从, 前""")
TO = word_set("""to, next, after, following, new, target, destination, successor, na, do, następny,
    nach, zu, nachher, a, hacia, siguiente, destino, para, vers, suivant, 到, 至, 后""")

PER = word_set("per, pro, je, por, par, na, za")
PIECES = word_set("""pc, pcs, pce, piece, pieces, unit, units, part, parts, item, items, ea, each,
    szt, sztuka, sztukę, Stk, Stck, St, Stück, pieza, pza, unidad, ud, peça, un, unidade, unité,
    件""")
RATES = word_set("""rate, speed, output, throughput, capacity, production, run, time, line, machine,
    wydajność, prędkość, Leistung, Geschwindigkeit, Durchsatz, velocidad, tasa, velocidade, taxa,
    cadence, vitesse""")
WHOLE_JOB = word_set("job, order, task, lot, batch")
LENGTHS = word_set("mm, cm, m, km, in, inch, inches, ft, feet, yd, metre, metres, meter, meters")
MASSES = word_set("""kg, kilo, kilos, kilograms, g, grams, lb, lbs, pounds, t, mt, ton, tons, tonne,
    tonnes, Tonnen, toneladas, oz""")
PENALTY = word_set("""penalty, cost, weight, fee, rate, unit, time, factor, value, eur, usd, gbp,
    pln""")
LATENESS = word_set("tardiness, tardy, lateness, late, delay")
# A time with one of these is not spent on the machine.
NO_WORK = word_set("""lead, transit, shipping, transport, age, life, buffer, horizon, limit, left,
    until, to""")
DATE_OR_TIME = word_set("""date, time, day, hour, data, godzina, Datum, Uhrzeit, fecha, hora,
    heure, de""")

# Single words that hint at what an unknown name is about. They rank readings, and excuse nothing.
TOPICS = {
    "operation": "operations, ops, steps, routing, route",
    "earliness_weight": "earliness, early, Verfrühung, adelanto, antecipação, avance",
    "setup": """setup, setups, changeover, changeovers, transition, cleaning, przezbrojenia,
        Rüstzeiten""",
    "calendar": """calendar, holiday, holidays, shifts, maintenance, downtime, overtime, down,
        breaks, unavailability, kalendarz, Kalender, calendario, calendrier""",
    "machine": "machine, machines, lines, resources, workcenters, maszyny, Maschinen, máquinas",
    "resource": """setter, operator, operators, worker, employee, crew, technician, tool, tooling,
        fixture, mould, mold, die, narzędzie, forma, pracownik, Einrichter, Bediener, Mitarbeiter,
        Werkzeug, operario, operador, herramienta, ferramenta, molde, opérateur, outil, moule, 模具,
        操作员""",
    "after": "predecessors, precedence, precedences, dependencies, edges, arcs",
    "priority": "priority, prio, urgency, urgent, rush, importance, penalty",
    "release": "release, releases, arrival, ready, start, begin, earliest",
    "d": "due, deadline, finish, end, latest, completion, koniec, Ende, fin, fim",
    "time": "time, times, duration, czas, Zeit, Dauer, tiempo, tempo, temps, durée, duração",
}
SIZES = word_set("length, width, height, depth, diameter, thickness, size, area, volume, mass")
# A name that has only these words cannot change a plan. After the bar, "date" or "time" may follow.
HARMLESS = """price, cost, value, revenue, profit, margin, sales, unit, net, gross, eur, usd,
    customer, client, supplier, phone, zip, address, city, country, region, plant, site, location,
    department, description, comment, comments, note, notes, remark, remarks, help, readme, info,
    sku, article, product, part, item, serial, drawing, revision, version, model, manufacturer,
    brand, page, week, month, year, plan, report, title, author, instance, problem, sequence,
    position, solution, opt, optimum, optimal, best, bound, horizon, seed, tau, eta, beta, rdd, tf,
    bar, range, factor, min, max, cj, tj, lj, ci, ti, klient, cena, opis, uwagi, Kunde, Preis,
    Bemerkung, Beschreibung, cliente, precio, preço, descripción, prix, 客户, 备注, 单价 |
    tardiness, lateness, slack, flow, wait, waiting, lead, actual, cumulative, created, printed,
    exported, modified, updated, invoice, spóźnienie, Verspätung, retraso"""
# These names of a field often mean something else.
TWO_MEANINGS = word_set("length, work, run, weight, wt, waga, Gewicht, peso, poids")

TOTALS = word_set("""total, totals, sum, average, avg, mean, Summe, Gesamt, Gesamtsumme, suma,
    razem, łącznie, totaal, totale, totaux, somme, soma, 合计, 合計, 总计""")
FINISHED = word_set("""done, finished, completed, complete, closed, shipped, delivered, cancelled,
    canceled, zakończone, zakończony, wykonane, gotowe, zamknięte, anulowane, erledigt, fertig,
    abgeschlossen, storniert, terminado, completado, finalizado, cerrado, cancelado, concluído,
    terminé, terminée, fini, clôturé, annulé, 完成, 已完成, 已关闭, 已取消""")
RUNNING = word_set("""in progress, in process, started, running, wip, w toku, w trakcie, in Arbeit,
    en curso, en proceso, em andamento, en cours, 进行中, 生产中""")
ON_HOLD = word_set("on hold, hold, held, blocked, wstrzymane, gesperrt, en espera, en attente")
OPEN = word_set("""open, new, ready, released, planned, scheduled, pending, waiting, running,
    queued, to do, active, not started, confirmed, available, ok, up, idle, nowe, otwarte, offen,
    freigegeben, geplant, abierto, pendiente, aberto, pendente, ouvert, 未开始""")
URGENT = word_set("yes, y, x, true, high, urgent, rush, critical, wysoki, hoch, alta, haute, 高")
YES = word_set("yes, y, true, x, 1, tak, ja, sí, sim, oui, 是")

# This pattern fits the label of the number of jobs.
COUNT_LABEL = r"n|jobs|n_?jobs|num_?jobs|number of jobs|problem size"

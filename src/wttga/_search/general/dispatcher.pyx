"""Dispatching rules as list scheduling, in O(n (pool + m)).

They are ATCSR (Pfund et al., 2008) and WMDD (Kanet and Li, 2004). The machine that is free first
chooses a job, and the job goes where it ends soonest. So the sequence alone describes the solution.

A late penalty counts as the weight that would cost as much over a mean job's time. A job with a
deadline has the greatest weight, and is due by then.
"""


cdef inline Rule draw_rule(Run* run, int64_t number) noexcept nogil:
    """The first two are ATC and WMDD as in wttga.rules. Later ones are ATC with random scales."""
    cdef Rule rule = atc_rule(run.jobs, 2, 0.5, 0.5)
    cdef double draw
    rule.is_wmdd = number == 1
    if number > 1:
        draw = uniform(&run.random)
        rule.slack *= 0.25 + 0.1 * (run.jobs.n // run.jobs.m) * draw * draw
        draw = uniform(&run.random)
        rule.setup *= 0.1 + 2 * draw * draw
        draw = uniform(&run.random)
        rule.wait *= 0.1 + 2 * draw * draw
    if has(run.jobs, EARLINESS) and number != 1:
        rule.slack = atc_rule(run.jobs, 0.5 + 3 * uniform(&run.random), 1, 1).slack
        rule.most_early = 3 * rule.slack
    return rule


cdef void make_dispatcher(Dispatcher* d, const Jobs* jobs, Arena* arena) noexcept nogil:
    d.jobs = jobs
    d.candidates = <Candidate*>take(arena, jobs.n, sizeof(Candidate))
    d.blockers = <int*>take(arena, jobs.n, sizeof(int))
    d.clocks = <Clock*>take(arena, jobs.m, sizeof(Clock))
    d.turns = <double*>take(arena, jobs.m, sizeof(double))


cdef Rule atc_rule(const Jobs* jobs, double k, double k_setup, double k_release) noexcept nogil:
    cdef double mean_p = 0
    cdef job_t job
    for job in range(jobs.n):
        mean_p += jobs.p[job]
    mean_p = mean_p / jobs.n if mean_p > 1e-200 else 1
    return Rule(
        False, k * mean_p, k_setup * max(jobs.mean_setup, 1e-200), k_release * mean_p, INFINITY
    )


cdef inline double dispatch_logarithm(double value) noexcept nogil:
    """Sum the series, as the C library may round otherwise elsewhere, and change a seeded run."""
    cdef int exponent, k
    cdef double fraction = frexp(value, &exponent), total = 0
    cdef double x = (fraction - 0.7071067811865476) / (fraction + 0.7071067811865476)
    for k in range(21, 0, -2):
        total = total * x * x + 1.0 / k
    return 2 * x * total + (exponent - 0.5) * 0.6931471805599453


cdef void begin_dispatch(Dispatcher* d, Rule rule, const job_t* order, int pool) noexcept nogil:
    """Ties go to the first in `order`, which must keep precedence unless the pool holds all."""
    cdef const Jobs* jobs = d.jobs
    cdef Arcs arcs = jobs.predecessors
    cdef int k
    cdef job_t job
    cdef double key, w, due, heaviest = 0, mean_p = 0
    d.rule, d.pool, d.placed = rule, pool, 0
    start_clocks(jobs, d.clocks)
    for k in range(jobs.m):
        d.turns[k] = d.clocks[k].end
    for job in range(jobs.n if has(jobs, OTHER_COSTS) else 0):
        heaviest, mean_p = max(heaviest, jobs.real.w[job]), mean_p + jobs.p[job] / jobs.n
    for k in range(jobs.n):
        job = order[k]
        # This due date is not clipped to the horizon.
        w, due = jobs.real.w[job], jobs.real.d[job] - jobs.start
        if has(jobs, LATE_PENALTIES):
            w += jobs.sources.late_penalty[job] / max(mean_p, 1e-100)
        if has(jobs, DEADLINES) and has_deadline(jobs, job):
            w, due = max(w, heaviest) or 1, min(due, jobs.sources.deadline[job] - jobs.start)
        if rule.is_wmdd:
            key = w
        elif w == 0:
            key = INFINITY
        else:
            key = dispatch_logarithm(min(jobs.p[job] / w, 1e300)) if jobs.p[job] / w > 0 else -1000
        d.candidates[k] = Candidate(key, due - jobs.p[job], job)
        d.blockers[job] = arcs.first[job + 1] - arcs.first[job]


cdef int choose_next(const Dispatcher* d, int machine) noexcept nogil:
    """Return a place among the candidates that are left, or -1 if the machine can take none."""
    cdef View view = d.jobs.machines[machine].grid
    cdef job_t last = d.clocks[machine].last
    cdef double now = d.turns[machine] - d.jobs.start
    cdef const Candidate* left = d.candidates + d.placed
    cdef job_t job
    cdef int chosen = -1, k
    cdef double least = INFINITY, score, setup, ready
    cdef bint is_forbidden_arc, was_forbidden_arc = False
    cdef double by_slack = 1 / d.rule.slack, by_setup = 1 / d.rule.setup, by_wait = 1 / d.rule.wait
    for k in range(min(d.pool, d.jobs.n - d.placed)):
        job = left[k].job
        if d.blockers[job] > 0 or not may_run(d.jobs, machine, job):
            continue
        setup, ready = setup_time(&view, last, job), max(d.jobs.release[job], now)
        if d.rule.is_wmdd:
            score = time_job(&view, job, now, setup, 0).end
            score = (max(score, left[k].latest) + d.jobs.p[job] - now) / left[k].key
            score = score if left[k].key > 0 else INFINITY
        else:
            score = left[k].key + positive_part(left[k].latest - ready) * by_slack
            score += setup * by_setup + (ready - now) * by_wait
        is_forbidden_arc = has(d.jobs, FORBIDDEN_ARCS) and setup >= d.jobs.big_m
        if (
            chosen < 0
            or (score < least if is_forbidden_arc == was_forbidden_arc else was_forbidden_arc)
        ):
            chosen, least, was_forbidden_arc = k, score, is_forbidden_arc
    return chosen


cdef job_t take_candidate(Dispatcher* d, int chosen) noexcept nogil:
    cdef Candidate* left = d.candidates + d.placed
    cdef Arcs arcs = d.jobs.successors
    cdef job_t job = left[chosen].job
    cdef int k
    memmove(left + 1, left, <size_t>max(chosen, 0) * sizeof(Candidate))
    d.placed += 1
    for k in range(arcs.first[job], arcs.first[job + 1]):
        d.blockers[arcs.job[k]] -= 1
    return job


cdef int64_t dispatch_next(Dispatcher* d, job_t* solution) noexcept nogil:
    """Place one more job, or retire a machine that can take none. Return the work done."""
    cdef const Jobs* jobs = d.jobs
    cdef int left = jobs.n - d.placed, chooser = 0, machine
    for machine in range(jobs.m):
        chooser = machine if d.turns[machine] < d.turns[chooser] else chooser
    cdef int chosen = choose_next(d, chooser)
    cdef int64_t work = 17 + 3 * min(d.pool, left) + 3 * jobs.m
    if chosen < 0 and left <= d.pool:
        d.turns[chooser] = INFINITY
        return work
    cdef job_t job = take_candidate(d, max(chosen, 0))
    machine = machine_for(jobs, d.clocks, job, OPEN)
    d.turns[machine] = append_job(&jobs.machines[machine].given, &d.clocks[machine], job).end
    if can_be_early(jobs, job):
        d.turns[machine] = max(d.turns[machine], jobs.real.d[job] - d.rule.most_early)
        d.clocks[machine].end = d.turns[machine]
    d.turns[chooser] = max(d.turns[chooser], d.turns[machine])
    solution[d.placed - 1] = job
    set_machine(jobs, solution, job, machine)
    return work

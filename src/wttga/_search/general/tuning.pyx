"""How the default method suits itself to a problem that is not plain. bench/ measures it."""

cdef enum:
    LARGE_WITH_SETUPS = 50  # On several machines, one solution does better above so many jobs.
    FEW_WITH_FAMILIES = 40  # Up to here, fewer perturbations find the optimum as often.
    LARGE_WITH_BATCHES = 250  # On one machine, windows do better above so many jobs.
    LONG_SEQUENCE = 200     # On shorter sequences, moves between machines do as well as windows.


cdef inline double usual_loss(const Jobs* jobs) noexcept nogil:
    """Return about what it costs if a mean job ends a mean job's time after its due date."""
    cdef const View* view = &jobs.machines[0].grid
    cdef double loss = mean_of(jobs.w, jobs.n) * mean_of(jobs.p, jobs.n)
    if has(jobs, LATE_PENALTIES):
        loss += mean_of(view.late_penalty, jobs.n) / 10
    return loss + view.setup_weight * jobs.mean_setup / 2


cdef inline bint is_walked(const Jobs* jobs) noexcept nogil:
    """Return whether the shift table filters the moves, which takes ten times as long."""
    return has_only(jobs, REGULAR_FEATURES) and not has_only(jobs, CONVEX_FEATURES)


cdef inline bint is_annealed(const Jobs* jobs) noexcept nogil:
    if has(jobs, EARLINESS) and jobs.n > (LARGE_WITH_SETUPS if has(jobs, SETUPS) else LARGE // 2):
        return True
    if jobs.m == 1:
        return jobs.n > LARGE and has_only(jobs, CONVEX_FEATURES) and not has_batches(jobs)
    return has(jobs, SETUPS) and jobs.n > LARGE_WITH_SETUPS


cdef inline bint has_batches(const Jobs* jobs) noexcept nogil:
    """Return whether the sequences are long enough beside the families for a search by batches."""
    cdef int least = max(3 * jobs.families, 30 if jobs.m == 1 else LONG_SEQUENCE)
    return has_only(jobs, WINDOW_FEATURES) and jobs.mean_setup > 0 and jobs.n >= least * jobs.m


cdef inline bint has_setups_by_job(const Jobs* jobs) noexcept nogil:
    """With such setups, most of the problem is which job follows which."""
    return jobs.machines[0].grid.table != NULL and 2 * jobs.families > jobs.n


cdef inline bint has_time_windows(const Jobs* jobs) noexcept nogil:
    """Return whether most jobs have both a release and a deadline, which leaves few orders."""
    cdef int count = 0, job
    for job in range(jobs.n if has(jobs, DEADLINES) else 0):
        count += has_deadline(jobs, job) and jobs.release[job] > 0
    return 2 * count > jobs.n


cdef inline bint shares_due_dates(const Jobs* jobs) noexcept nogil:
    """Due dates such as days leave far fewer ways to cut a family into batches. It takes O(n²)."""
    cdef int distinct = 0, job, other
    for job in range(jobs.n):
        other = 0
        while jobs.real.d[other] != jobs.real.d[job]:
            other += 1
        distinct += other == job
    return 3 * distinct <= jobs.n


cdef inline void choose_annealing(Tuning* chosen) noexcept nogil:
    """Only the allowance ends the run, or a cycle that ends where the one before it did."""
    chosen.population, chosen.wanders, chosen.anneals = 1, True, True
    chosen.patience, chosen.repeat = 100000, 100000
    chosen.perturbations = 8


cdef inline Tuning tuning_for_one(const Jobs* jobs) noexcept nogil:
    cdef int n = jobs.n
    cdef Tuning chosen = Tuning(
        population=6, restart_patience=10, niche=n // 3, perturbations=3, crosses_cycles=False,
        crosses_edges=False, wanders=False, anneals=False, hears_bound=False,
        patience=max(2 * n, 80), repeat=0, allowance=ONE_MACHINE_ALLOWANCE,
        usual_loss=usual_loss(jobs),
    )
    if not has(jobs, SETUPS):
        chosen.restart_patience, chosen.niche, chosen.perturbations = 3, n // 4, 1
        chosen.crosses_cycles, chosen.patience = True, max(1.5 * n, 80)
    elif has_setups_by_job(jobs) and not has_time_windows(jobs):
        chosen.population, chosen.restart_patience, chosen.niche = 16, 30, 3 * n // 7
        chosen.crosses_edges, chosen.patience = n <= 1000, min(max(0.6 * n * n, 200), 2000)
    elif has_setups_by_job(jobs):
        chosen.restart_patience, chosen.perturbations = 3, 1
    elif n <= FEW_WITH_FAMILIES:
        chosen.perturbations = 2
    if is_walked(jobs) and (has_time_windows(jobs) or not has(jobs, SETUPS)):
        chosen.repeat, chosen.allowance = <int>(chosen.patience / 10), max(6500.0 * n * n, 3e7)
    if has(jobs, EARLINESS):
        chosen.perturbations, chosen.restart_patience = 4, 8
        chosen.repeat = <int>(chosen.patience / 8)
        chosen.allowance = max(16000.0 * n * n, 3e7) * (3 if has(jobs, SETUPS | BREAKS) else 1)
        chosen.allowance = min(chosen.allowance, WALKS_ALLOWANCE)
    if is_walked(jobs):
        chosen.allowance = min(chosen.allowance, WALKS_ALLOWANCE)
    if n > (LARGE_WITH_BATCHES if has_batches(jobs) else LARGE):
        chosen.population, chosen.perturbations, chosen.patience = 1, 1, 80
    if is_annealed(jobs):
        choose_annealing(&chosen)
    if has_batches(jobs) and n > LARGE_WITH_BATCHES:
        chosen.perturbations, chosen.wanders, chosen.patience = 4, True, 400
        chosen.allowance = BATCHES_ALLOWANCE
    elif has_batches(jobs) and shares_due_dates(jobs):
        chosen.perturbations = 1
        chosen.allowance = min(max(16000.0 * n * n, 1.3e8), BATCHES_ALLOWANCE)
    return chosen


cdef inline Tuning tuning_for_several(const Jobs* jobs) noexcept nogil:
    cdef int n = jobs.n
    cdef Tuning chosen = Tuning(
        population=6, restart_patience=5, niche=0, perturbations=4, crosses_cycles=False,
        crosses_edges=False, wanders=False, anneals=False, hears_bound=False,
        patience=max(3 * n, 180), repeat=max(n, 30) // 2 + 10,
        allowance=MACHINES_ALLOWANCE, usual_loss=usual_loss(jobs),
    )
    if has(jobs, SETUPS):
        chosen.perturbations, chosen.allowance = 2, MACHINE_SETUPS_ALLOWANCE
    if has_setups_by_job(jobs) and n <= LARGE_WITH_SETUPS:
        chosen.crosses_edges, chosen.restart_patience, chosen.perturbations = True, 10, 7
        chosen.patience = max(5 * n, 180)
    if is_annealed(jobs):
        choose_annealing(&chosen)
    elif n > LARGE:
        chosen.population, chosen.patience, chosen.repeat = 1, 10, 0
    if is_walked(jobs) or has(jobs, EARLINESS):
        chosen.allowance = WALKS_ALLOWANCE
    if has_batches(jobs):
        chosen.anneals, chosen.patience, chosen.repeat = False, 400, 0
        chosen.perturbations = 2
    return chosen

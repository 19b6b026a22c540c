"""Iterated local search (Lourenço, Martin and Stützle, 2003), window by window. It can pause.

Each perturbation, and each step of the local search after it, takes O(window).
"""


cdef void begin_improving(Improver* improver, job_t* sequence, int size) noexcept nogil:
    """Take up a sequence, after its sweeps have been added."""
    improver.sequence = sequence
    improver.size = size
    improver.excess = excess_of(improver.run, sequence)
    improver.sweep = 0
    open_sweep(improver)


cdef bint improve(Improver* improver) noexcept nogil:
    """Carry on until the sweeps are done, or until the run's work limit (False)."""
    cdef Schedule* window = improver.window
    while window.local_search.descend(window, improver.run.work_limit):
        keep_or_undo(improver)
        # This is a running difference, which a large term may have spoilt.
        if improver.excess <= 0:
            window.local_search.store(window, improver.sequence, False)
            improver.excess = excess_of(improver.run, improver.sequence)
            if improver.excess <= 0:
                break
        if improver.perturbations_left > 0 and window.cost > 0:
            improver.perturbations_left -= 1
            improver.is_perturbed = True
            window.known_cost = window.cost
            improver.kind.perturb(improver.kit)
        elif not open_next_window(improver):
            break
    else:
        return False
    improver.sweeps.count = 0
    return True


cdef void peek(const Improver* improver, job_t* sequence) noexcept nogil:
    """Copy out the state of the work under way, with a local search that is not yet over."""
    copy_solution(improver.run.jobs, sequence, improver.sequence)
    improver.window.local_search.store(
        <Schedule*>improver.window, sequence, not improver.is_perturbed
    )


cdef void open_window(Improver* improver, int first, int width) noexcept nogil:
    cdef Schedule* window = improver.window
    if improver.parent != NULL:
        window.local_search.load_variant(window, improver.sequence, improver.parent)
        improver.parent = NULL
    else:
        window.local_search.load(
            window, improver.sequence, first, min(width, improver.size - first)
        )
        if window.cost > 0:
            queue_all(window)
    improver.kept_cost, improver.kept_busy = window.cost, window.busy
    improver.is_perturbed = False
    allow_perturbations(improver)


cdef inline void allow_perturbations(Improver* improver) noexcept nogil:
    cdef const Sweep* sweep = &improver.sweeps.each[improver.sweep]
    cdef int size = improver.window.size
    cdef double perturbations = sweep.perturbations * size * improver.window.interest
    improver.perturbations_left = <int64_t>perturbations if size >= 3 else 0
    cdef double threshold = sweep.threshold + improver.window.threshold
    improver.threshold_step = threshold / (improver.perturbations_left + 1)
    improver.window.busy_price = sweep.busy_price


cdef void open_sweep(Improver* improver) noexcept nogil:
    cdef int width = improver.sweeps.each[improver.sweep].width
    if width < improver.size:  # A random first width makes the borders fall elsewhere each time.
        width = 1 + below(&improver.run.random, width)
    open_window(improver, 0, width)


cdef bint open_next_window(Improver* improver) noexcept nogil:
    cdef Schedule* window = improver.window
    cdef int first = window.first + window.size
    window.local_search.store(window, improver.sequence, False)
    if first < improver.size:
        open_window(improver, first, improver.sweeps.each[improver.sweep].width)
        return True
    if improver.sweep + 1 == improver.sweeps.count:
        return False
    improver.sweep += 1
    open_sweep(improver)
    return True


cdef void keep_or_undo(Improver* improver) noexcept nogil:
    cdef Schedule* window = improver.window
    if not window.jobs.exact:
        window.local_search.recount(window)
    cdef double threshold = improver.threshold_step * improver.perturbations_left
    if improver.is_perturbed:
        threshold += improver.sweeps.each[improver.sweep].steady_threshold
        threshold -= window.busy_price * (window.busy - improver.kept_busy)
    if window.cost > improver.kept_cost + threshold:
        window.local_search.undo(window, improver.sequence)
        window.cost = improver.kept_cost
        if not window.jobs.exact:
            window.local_search.recount(window)
    elif window.changed_first <= window.changed_last:
        window.local_search.keep(window, improver.sequence)
        if improver.sweeps.persist and window.cost < improver.kept_cost:
            allow_perturbations(improver)
        improver.excess -= improver.kept_cost - window.cost
        improver.kept_cost, improver.kept_busy = window.cost, window.busy

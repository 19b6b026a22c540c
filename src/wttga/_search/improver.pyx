"""Improve one sequence by descents and kicks, window by window."""

from wttga._base.jobs cimport copy_sequence
from wttga._base.random cimport Random, below
from wttga._descent.descent cimport descent_for
from wttga._descent.plain.schedule cimport forget_changes, queue_all
from wttga._descent.shop.schedule cimport load_variant
from wttga._descent.plain.refill cimport make_refill, try_refill
from wttga._search.run cimport excess_of


cdef void make_improver(Improver* improver, Run* run) noexcept nogil:
    improver.run = run
    improver.descent = descent_for(run.jobs)
    improver.descent.make(&improver.window, run.jobs, &run.work, &run.arena)
    improver.window.is_hasty = True
    make_refill(&improver.refill, run.jobs, &run.arena)


cdef void begin(Improver* improver, job_t* sequence, int size) noexcept nogil:
    """Take up a sequence, after its sweeps have been added."""
    improver.sequence = sequence
    improver.size = size
    improver.excess = excess_of(improver.run, sequence)
    improver.sweep = 0
    open_sweep(improver)


cdef bint improve(Improver* improver) noexcept nogil:
    """Carry on until the sweeps are done, or until the run's work limit (False)."""
    cdef Schedule* window = &improver.window
    cdef Random* random = &improver.run.random
    while improver.descent.descend(window, improver.run.work_limit):
        keep_or_undo(improver)
        if improver.excess <= 0:  # a running difference, which a large term may have spoilt
            improver.excess = excess_of(improver.run, improver.sequence)
            if improver.excess <= 0:
                break
        if improver.kicks_left > 0 and window.cost > 0:
            improver.kicks_left -= 1
            improver.kicked = True
            window.known_cost = window.cost
            if not (improver.refill.chance > 0 and try_refill(&improver.refill, window, random)):
                improver.descent.kick(window, random)
        elif not open_next_window(improver):
            break
    else:
        return False
    improver.sweep_count = 0
    return True


cdef void peek(const Improver* improver, job_t* sequence) noexcept nogil:
    """Copy out the state of the work under way, with a descent that is not yet over."""
    copy_sequence(sequence, improver.sequence, improver.run.jobs.n)
    if not improver.kicked:
        copy_sequence(sequence + improver.first, improver.window.job, improver.window.size)


cdef void open_window(Improver* improver, int first, int width, double start) noexcept nogil:
    cdef Schedule* window = &improver.window
    cdef int size = min(width, improver.size - first)
    if improver.parent != NULL:
        load_variant(window, improver.sequence, improver.parent)
        improver.parent = NULL
    else:
        improver.descent.load(window, improver.sequence + first, size, start)
        if window.cost > 0:
            queue_all(window)
    improver.first = first
    improver.kept_cost = window.cost
    improver.kicked = False
    allow_kicks(improver)


cdef inline void allow_kicks(Improver* improver) noexcept nogil:
    cdef int size = improver.window.size
    cdef double kicks = improver.sweeps[improver.sweep].kicks * size
    improver.kicks_left = <int64_t>kicks if size >= 3 else 0


cdef void open_sweep(Improver* improver) noexcept nogil:
    cdef int width = improver.sweeps[improver.sweep].width
    if width < improver.size:  # so that the borders fall elsewhere each time
        width = 1 + below(&improver.run.random, width)
    open_window(improver, 0, width, 0)


cdef bint open_next_window(Improver* improver) noexcept nogil:
    cdef Schedule* window = &improver.window
    cdef int first = improver.first + window.size
    if first < improver.size:
        open_window(
            improver, first, improver.sweeps[improver.sweep].width, window.end[window.size - 1]
        )
        return True
    if improver.sweep + 1 == improver.sweep_count:
        return False
    improver.sweep += 1
    open_sweep(improver)
    return True


cdef void keep_or_undo(Improver* improver) noexcept nogil:
    cdef Schedule* window = &improver.window
    cdef job_t* kept = improver.sequence + improver.first
    cdef int first = window.changed_first, count = window.changed_last + 1 - first
    if not window.jobs.exact:
        improver.descent.recount(window)
    if window.cost > improver.kept_cost:
        improver.descent.restore(window, kept)
        window.cost = improver.kept_cost
        if not window.jobs.exact:
            improver.descent.recount(window)
    elif count > 0:
        copy_sequence(kept + first, window.job + first, count)
        forget_changes(window)
        if improver.persists and window.cost < improver.kept_cost:
            allow_kicks(improver)
        improver.excess -= improver.kept_cost - window.cost
        improver.kept_cost = window.cost

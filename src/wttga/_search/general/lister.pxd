"""Dispatching rules as list scheduling.

The machine that is free first chooses a job, as in a shop, and the job goes where it ends soonest.
So the sequence alone describes the plan.
"""

from libc.math cimport INFINITY
from libc.stdint cimport int64_t

from wttga._base.arena cimport Arena, take
from wttga._model.assignment cimport machine_for, start_clocks
from wttga._model.jobs cimport OPEN, Jobs
from wttga._model.timing cimport Clock, append_job, job_t
from wttga._search.general.dispatcher cimport (
    Dispatcher, Rule, begin_dispatch, choose_next, make_dispatcher, take_candidate,
)


cdef struct Lister:
    Dispatcher dispatcher
    Clock* clocks
    double* turns  # when each machine chooses next; later if its last choice went elsewhere


cdef inline void make_lister(Lister* lister, const Jobs* jobs, Arena* arena) noexcept nogil:
    make_dispatcher(&lister.dispatcher, jobs, arena)
    lister.clocks = <Clock*>take(arena, jobs.m, sizeof(Clock))
    lister.turns = <double*>take(arena, jobs.m, sizeof(double))


cdef inline void begin_list(Lister* lister, Rule rule, const job_t* order, int pool) noexcept nogil:
    """No job may be frozen."""
    cdef const Jobs* jobs = lister.dispatcher.jobs
    cdef int machine
    begin_dispatch(&lister.dispatcher, rule, order, pool)
    start_clocks(jobs, lister.clocks)
    for machine in range(jobs.m):
        lister.turns[machine] = lister.clocks[machine].end


cdef inline int64_t list_next(Lister* lister, job_t* plan) noexcept nogil:
    """Place one more job, or retire a machine that can take none. Return the work done."""
    cdef Dispatcher* d = &lister.dispatcher
    cdef const Jobs* jobs = d.jobs
    cdef int left = d.jobs.n - d.placed, chooser = 0, machine
    for machine in range(jobs.m):
        chooser = machine if lister.turns[machine] < lister.turns[chooser] else chooser
    cdef int chosen = choose_next(
        d, &jobs.machines[chooser].grid, lister.clocks[chooser].last,
        lister.turns[chooser] - d.jobs.start, chooser,
    )
    cdef int64_t work = 20 + 3 * min(d.pool, left) + 3 * jobs.m
    if chosen < 0 and left <= d.pool:
        lister.turns[chooser] = INFINITY
        return work
    cdef job_t job = take_candidate(d, max(chosen, 0))
    machine = machine_for(jobs, lister.clocks, job, OPEN)
    append_job(&jobs.machines[machine].given, &lister.clocks[machine], job)
    plan[d.placed - 1], plan[d.jobs.n + job] = job, machine
    lister.turns[machine] = lister.clocks[machine].end
    lister.turns[chooser] = max(lister.turns[chooser], lister.clocks[machine].end)
    return work

"""Kicks on several machines."""

from libc.math cimport INFINITY

from wttga._base.random cimport Random, below, other_than
from wttga._descent.general.sequences cimport (
    Line, MachinesSchedule, batch_end, batch_start, cut_at, time_at,
)
from wttga._descent.general.random_moves cimport (
    Trade, is_possible, of_tails, own_stretch, to_due_date, to_kin, to_nearby,
)
from wttga._descent.general.schedule cimport change_by, make_trade
from wttga._descent.general.split cimport Split, split_anew
from wttga._model.features cimport SETUPS
from wttga._model.jobs cimport Jobs, has
from wttga._model.kin cimport Kin
from wttga._model.timing cimport job_t

cdef enum:
    TRIALS = 20


cdef inline void force(MachinesSchedule* s, Trade trade) noexcept nogil:
    if is_possible(s, trade):
        make_trade(s, trade)


cdef inline job_t late_job(const MachinesSchedule* s, Random* random) noexcept nogil:
    """One that could be on time, if a few draws find one."""
    cdef const Jobs* jobs = s.base.jobs
    cdef double end
    cdef job_t job = 0
    cdef int _
    for _ in range(20):
        job = below(random, jobs.n)
        end = time_at(&s.lines[s.line_of[job]], s.base.position[job] + 1)
        if jobs.soonest_end[job] <= jobs.d[job] < end:
            break
    return job


cdef inline void scramble(MachinesSchedule* s, Random* random) noexcept nogil:
    """One to three moves from about one time."""
    cdef job_t job = below(random, s.base.size)
    cdef Line* line = &s.lines[s.line_of[job]]
    cdef double time = time_at(line, s.base.position[job])
    cdef int _
    for _ in range(1 + below(random, 3)):
        if line.c.size > 0:
            job = line.job[min(cut_at(line, time), line.c.size - 1)]
            force(s, to_nearby(s, own_stretch(s, job, random), random))
        line = &s.lines[below(random, s.count)]


cdef inline bint regroup(MachinesSchedule* s, const Kin* kin, Random* random) noexcept nogil:
    """Give one job's batch, or a part of it, the least bad of some other places.

    With setups, a move at random is mostly so bad that the descent spends long on undoing it.
    """
    cdef job_t job = below(random, s.base.size)
    cdef Line* line = &s.lines[s.line_of[job]]
    cdef int first = batch_start(line, s.base.position[job])
    cdef int stop = batch_end(line, s.base.position[job]), draw, _
    cdef double least = INFINITY, change
    cdef Trade trade, best
    for _ in range(TRIALS):
        draw = below(random, 10)
        if draw < 5:
            trade = to_kin(s, kin, job, random)
        elif draw < 8:
            trade = to_nearby(s, own_stretch(s, job, random), random)
        else:
            trade = to_due_date(s, job, random)
        s.base.work[0] += 60
        if trade.own.stop - trade.own.first == 1 < stop - first or not is_possible(s, trade):
            continue  # the descent moves single jobs itself
        if trade.other.line == line and first <= trade.other.first <= stop:
            continue
        change = change_by(s, trade, least)
        if change < least and change != 0:
            least, best = change, trade
    if least < INFINITY:
        make_trade(s, best)
    return least < INFINITY


cdef inline void kick(MachinesSchedule* s, const Kin* kin, Random* random) noexcept nogil:
    cdef Line* one = &s.lines[s.line_of[below(random, s.base.size)]]
    cdef Line* other = &s.lines[other_than(random, s.count, one.number)]
    cdef Split* split = <Split*>s.split
    cdef int draw = below(random, 100)
    s.splits_left = min(s.count, 6)
    if has(s.base.jobs, SETUPS) and below(random, 10) and regroup(s, kin, random):
        return
    if split != NULL and draw < 20 and split_anew(split, s, one, other, False, random):
        return
    if draw < 45:
        force(s, to_due_date(s, late_job(s, random), random))
    elif draw < 55 and one.machine.setup_class == other.machine.setup_class:
        force(s, of_tails(one, other, random))
    else:
        scramble(s, random)
    if split != NULL and s.changed_count > 1:  # or the descent would mostly just undo it
        split_anew(split, s, &s.lines[s.changed[0]], &s.lines[s.changed[1]], True, random)

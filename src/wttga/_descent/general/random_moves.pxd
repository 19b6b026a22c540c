"""Random moves on several machines, of which kicks are made."""

from wttga._base.random cimport Random, below, nearby
from wttga._descent.general.sequences cimport (
    Line, MachinesSchedule, batch_end, batch_start, cut_at, time_at,
)
from wttga._descent.general.between cimport Stretch, may_go
from wttga._descent.general.within cimport Bridge
from wttga._model.jobs cimport Jobs, may_run
from wttga._model.kin cimport Kin
from wttga._model.timing cimport job_t


cdef struct Trade:  # two stretches that would change places; the other may be empty
    Stretch own
    Stretch other

cdef inline Stretch stretch_at(Line* line, int position, Random* random) noexcept nogil:
    """A job, a few, or with setups mostly its batch or a part of that."""
    cdef int draw = below(random, 8), first = position, stop = position + 1
    if line.machine.grid.has_setups and draw < 4:
        first = position if draw == 0 else batch_start(line, position)
        stop = stop if draw == 1 else batch_end(line, position)
    elif draw == 7:
        stop = min(stop + 1 + below(random, 3), line.c.size)
    return Stretch(line, first, stop)


cdef inline int batch_border(const Line* line, int cut, Random* random) noexcept nogil:
    if not line.machine.grid.has_setups or cut == line.c.size:
        return cut
    return batch_start(line, cut) if below(random, 2) else batch_end(line, cut)


cdef inline Stretch own_stretch(MachinesSchedule* s, job_t job, Random* random) noexcept nogil:
    return stretch_at(&s.lines[s.line_of[job]], s.base.position[job], random)


cdef inline Trade to_time(
    MachinesSchedule* s, Stretch own, double time, Random* random
) noexcept nogil:
    """To about that time on any machine, perhaps in exchange for what is there."""
    cdef Line* host = own.line
    cdef int _
    for _ in range(8):
        host = &s.lines[below(random, s.count)]
        if may_run(s.base.jobs, host.number, own.line.job[own.first]):
            break
    cdef int cut = min(max(cut_at(host, time) + below(random, 3) - 1, 0), host.c.size)
    if below(random, 4):
        cut = batch_border(host, cut, random)
    if cut < host.c.size and below(random, 2):
        return Trade(own, stretch_at(host, cut, random))
    return Trade(own, Stretch(host, cut, cut))


cdef inline Trade to_nearby(MachinesSchedule* s, Stretch own, Random* random) noexcept nogil:
    cdef int[4] radii = [1, 3, 8, 30]
    cdef int radius = radii[below(random, 4)]
    cdef int cut = own.first - radius + below(random, 2 * radius + 1)
    return to_time(s, own, time_at(own.line, min(max(cut, 0), own.line.c.size)), random)


cdef inline Trade to_due_date(MachinesSchedule* s, job_t job, Random* random) noexcept nogil:
    """Or a part of the way."""
    cdef const Jobs* jobs = s.base.jobs
    cdef Stretch own = own_stretch(s, job, random)
    cdef double time = max(jobs.d[job] - jobs.p[job], jobs.release[job])
    if below(random, 3) == 0:
        time += (time_at(own.line, own.first) - time) * below(random, 100) / 100
    return to_time(s, own, time, random)


cdef inline Trade to_kin(
    MachinesSchedule* s, const Kin* kin, job_t job, Random* random
) noexcept nogil:
    """To the batch of a job of its family that is due at about the same time, or in its place."""
    cdef int family = s.base.jobs.family[job], first = kin.first[family]
    cdef int size = kin.first[family + 1] - first, draw = below(random, 8)
    cdef int[4] radii = [3, 8, 20, size]
    if size < 2:
        return to_nearby(s, own_stretch(s, job, random), random)
    cdef int radius = radii[below(random, 4)]
    cdef job_t mate = kin.jobs[first + nearby(random, size, kin.place[job] - first, radius)]
    cdef Line* host = &s.lines[s.line_of[mate]]
    cdef Line* home = &s.lines[s.line_of[job]]
    cdef int cut = s.base.position[mate], position = s.base.position[job]
    if draw < 2:
        return Trade(Stretch(home, position, position + 1), Stretch(host, cut, cut + 1))
    if draw < 5:
        cut = batch_start(host, cut) if draw == 2 else batch_end(host, cut)
    else:
        cut += draw & 1
    return Trade(own_stretch(s, job, random), Stretch(host, cut, cut))


cdef inline Trade of_tails(Line* one, Line* other, Random* random) noexcept nogil:
    cdef int cut = below(random, one.c.size)
    cut = batch_start(one, cut) if one.machine.grid.has_setups else cut
    cdef int other_cut = min(cut_at(other, time_at(one, cut)) + below(random, 2), other.c.size)
    other_cut = batch_border(other, other_cut, random)
    return Trade(Stretch(one, cut, one.c.size), Stretch(other, other_cut, other.c.size))


cdef inline bint is_possible(const MachinesSchedule* s, Trade trade) noexcept nogil:
    """The jobs may run there; or within a line, they change their order."""
    cdef Stretch own = trade.own, other = trade.other
    if own.line != other.line:
        return may_go(s, own, other.line) and may_go(s, other, own.line)
    return other.first >= own.stop < other.stop or other.stop <= own.first > other.first


cdef inline Bridge as_bridge(Trade trade) noexcept nogil:
    """Of a trade within a line."""
    cdef Stretch early = trade.own, late = trade.other
    if late.first < early.first:
        early, late = late, early
    if early.first == early.stop:
        return Bridge(early.first, late.first, late.first, late.stop)
    if late.first == late.stop:
        return Bridge(early.first, early.stop, early.stop, late.stop)
    return Bridge(early.first, early.stop, late.first, late.stop)

"""Keep the lines' columns up to date, in memory that is linear in the number of jobs."""

from libc.string cimport memmove, memset

from wttga._base.arena cimport take
from wttga._descent.descent cimport LATE, enqueue
from wttga._descent.general.within cimport COLUMN_COUNT, barrier_count, fill_slopes, place_columns
from wttga._model.features cimport FORBIDDEN_ARCS
from wttga._model.jobs cimport Jobs, copy_sequence, has
from wttga._model.timing cimport View, duration, setup_time

cdef enum:
    PADDING = 8
    DOUBLES = COLUMN_COUNT + 3
    ROOMY = 4096  # so many places are spent freely, which spares small problems any spreading


cdef void make_lines(MachinesSchedule* s, Arena* arena) noexcept nogil:
    cdef const Jobs* jobs = s.base.jobs
    cdef int n = jobs.n, k
    s.count = jobs.m
    s.slack = min(n, max(n // 2, ROOMY) // s.count + 4)
    s.store_size = min(2 * n, s.count * (n - s.slack)) + s.count * (s.slack + 2 * PADDING + 1)
    s.store = <double*>take(arena, <size_t>DOUBLES * s.store_size, sizeof(double))
    s.job_store = <job_t*>take(arena, 2 * s.store_size, sizeof(job_t))
    s.lines = <Line*>take(arena, s.count, sizeof(Line))
    s.line_of = <int*>take(arena, n, sizeof(int))
    s.kept_next = <job_t*>take(arena, n + s.count, sizeof(job_t))
    s.changed = <int*>take(arena, s.count, sizeof(int))
    s.spare = <job_t*>take(arena, 3 * n, sizeof(job_t))
    for k in range(0 if arena.failed else s.count):
        s.lines[k].c = s.finder.columns
        s.lines[k].machine, s.lines[k].number = &jobs.machines[k], k


cdef void spread(MachinesSchedule* s) noexcept nogil:
    """Give each line room for its `capacity`, and some more. Their contents are lost."""
    cdef size_t used = 0, stride
    cdef double* room
    cdef Line* line
    cdef int k
    for k in range(s.count):
        line = &s.lines[k]
        line.capacity = min(line.capacity + s.slack, s.base.jobs.n)
        stride = line.capacity + 2 * PADDING + 1
        room = s.store + DOUBLES * used + PADDING
        if line.c.end != room or line.p != room + COLUMN_COUNT * stride:
            memset(room - PADDING, 0, DOUBLES * stride * sizeof(double))
        place_columns(&line.c, room, stride)
        line.p = room + COLUMN_COUNT * stride
        line.d, line.release = line.p + stride, line.p + 2 * stride
        line.job = s.job_store + 2 * used + PADDING
        line.family = <int*>line.job + stride
        line.c.end[0] = line.machine.grid.start
        used += stride


cdef void fill_lines(MachinesSchedule* s, const job_t* plan) noexcept nogil:
    """From a plan with no open machine."""
    cdef int n = s.base.jobs.n, k
    cdef Line* line
    for k in range(s.count):
        s.lines[k].c.size = s.lines[k].capacity = 0
    for k in range(n):
        s.lines[plan[n + k]].capacity += 1
    spread(s)
    for k in range(n):
        line = &s.lines[plan[n + plan[k]]]
        line.job[line.c.size] = plan[k]
        line.c.size += 1
    for k in range(s.count):
        place_jobs(s, &s.lines[k], 0, s.lines[k].c.size)
        retime(s, &s.lines[k], 0, False)
        s.lines[k].kept_until, s.changed[k] = 0, k
    s.changed_count = s.count


cdef void make_room(MachinesSchedule* s, Line* growing, int size) noexcept nogil:
    """In the middle of a change, the lines may hold some jobs twice, but no more than 2n in all."""
    cdef job_t* saved = s.spare + s.base.jobs.n
    cdef int k
    for k in range(s.count):
        copy_sequence(saved, s.lines[k].job, s.lines[k].c.size)
        saved += s.lines[k].c.size
        s.lines[k].capacity = s.lines[k].c.size
    growing.capacity = size
    spread(s)
    saved = s.spare + s.base.jobs.n
    for k in range(s.count):
        copy_sequence(s.lines[k].job, saved, s.lines[k].c.size)
        saved += s.lines[k].c.size
        fill_jobs(s, &s.lines[k], 0, s.lines[k].c.size)
        fill_times(s, &s.lines[k], 0)


cdef void splice(
    MachinesSchedule* s, Line* line, int first, int stop, const job_t* jobs, int count, bint queues
) noexcept nogil:
    """Put jobs, from the first n of `spare`, in place of those between two cuts."""
    cdef int tail = line.c.size - stop, to = first + count
    if to + tail > line.capacity:
        make_room(s, line, to + tail)
    if to != stop:
        memmove(line.job + to, line.job + stop, tail * sizeof(job_t))
        memmove(line.family + to, line.family + stop, tail * sizeof(int))
        memmove(line.p + to, line.p + stop, tail * sizeof(double))
        memmove(line.d + to, line.d + stop, tail * sizeof(double))
        memmove(line.c.w + to, line.c.w + stop, tail * sizeof(double))
        if line.c.has_releases:
            memmove(line.release + to, line.release + stop, tail * sizeof(double))
    copy_sequence(line.job + first, jobs, count)
    line.c.size = to + tail
    place_jobs(s, line, first, to)
    retime(s, line, first, queues and s.is_plain)  # in a shop, that costs more than it finds
    if line.kept_until < 0:
        s.changed[s.changed_count], line.kept_until = line.number, first
        s.changed_count += 1
    line.kept_until = min(line.kept_until, first)
    s.base.changed_first = s.base.changed_last = 0
    s.base.confirmed = False


cdef inline void fill_jobs(MachinesSchedule* s, Line* line, int first, int stop) noexcept nogil:
    cdef const Jobs* jobs = s.base.jobs
    cdef job_t job
    cdef int k
    for k in range(first, stop):
        job = line.job[k]
        line.p[k] = duration(&jobs.machines[line.number].grid, job)
        line.c.w[k], line.d[k] = jobs.w[job], jobs.d[job]
        line.family[k], line.release[k] = jobs.family[job], jobs.release[job]


cdef inline void place_jobs(MachinesSchedule* s, Line* line, int first, int stop) noexcept nogil:
    cdef int k
    fill_jobs(s, line, first, stop)
    for k in range(first, stop):
        s.line_of[line.job[k]] = line.number


cdef inline void fill_times(MachinesSchedule* s, Line* line, int first) noexcept nogil:
    cdef const View* shop = &line.machine.grid
    cdef ShopColumns c = line.c
    cdef const double* p = line.p
    cdef const double* d = line.d
    cdef double end = c.end[first], idle = c.idle[first - 1], cost = c.cost[first]
    cdef double late_weight = c.late_weight[first], weight = c.weight[first]
    cdef double weighted_due = c.weighted_due[first], w, due
    cdef bint is_plain = s.is_plain
    cdef int k
    for k in range(first, c.size):
        if shop.has_setups:
            end += setup_time(shop, line.job[k - 1] if k else -1, line.job[k])
        c.begin[k] = end
        if c.has_releases:
            c.release[k] = line.release[k] - end
            c.idle[k] = idle = max(idle, c.release[k])
        end += p[k]
        w, due = c.w[k], d[k] - end
        cost += w * (max(idle, due) - due)
        late_weight += w * (idle > due)
        c.due[k], c.end[k + 1], c.cost[k + 1], c.late_weight[k + 1] = due, end, cost, late_weight
        if not is_plain:  # only a shop's scans read these
            weight += w
            weighted_due += w * due
            c.weight[k + 1], c.weighted_due[k + 1] = weight, weighted_due
    c.begin[c.size], c.idle[c.size], c.release[c.size], c.slope[c.size] = end, idle, 0, 0
    line.family[c.size] = 0
    fill_slopes(&c, first)
    line.cost = cost
    if has(s.base.jobs, FORBIDDEN_ARCS):
        line.cost += s.base.jobs.arc_penalty * barrier_count(&c, s.base.jobs.big_m)
    s.base.work[0] += 30 + (3 if is_plain else 5) * (c.size - first) + c.size // 2


cdef inline void retime(MachinesSchedule* s, Line* line, int first, bint queues) noexcept nogil:
    """With `queues`, a job that turns late or on time gets another look."""
    cdef job_t job
    cdef int k, late
    fill_times(s, line, first)
    for k in range(first, line.c.size):
        job, late = line.job[k], line.c.idle[k] > line.c.due[k]
        s.base.position[job] = k
        if (s.base.state[job] & LATE) != late:
            s.base.state[job] ^= LATE
            if queues:
                enqueue(&s.base, &s.base.near_jobs, job)


cdef void add_up(MachinesSchedule* s) noexcept nogil:
    """After the lines have changed."""
    cdef double cost = 0, lateness = 0
    cdef int k
    for k in range(s.count):
        cost += s.lines[k].cost
        lateness += s.lines[k].c.cost[s.lines[k].c.size]
    s.base.cost, s.base.peak_cost = cost, lateness
    s.base.work[0] += s.count

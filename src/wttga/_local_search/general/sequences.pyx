"""Lay the sequences out and splice them, in memory that is linear in the number of jobs."""

cdef enum:
    PADDING = 8
    COLUMN_COUNT = 14
    WALK_COLUMNS = 3  # A schedule that is not convex has so many more, and then its shift table.
    # So many places are spent freely, which spares small problems any spreading.
    FREE_PLACES = 4096


cdef void make_sequences(GeneralSchedule* s, Arena* arena) noexcept nogil:
    cdef const Jobs* jobs = s.base.jobs
    cdef int n = jobs.n, m = jobs.m, k
    cdef double weight = 0, rounding = 0
    s.slack = min(n, max(n // 2, FREE_PLACES) // m + 4)
    cdef int places = min(2 * n, m * (n - s.slack)) + m * (s.slack + 2 * PADDING + 1)
    s.column_count = COLUMN_COUNT
    if not s.is_convex:
        s.column_count += WALK_COLUMNS + 2 * (s.shifts.count or 1)
    s.store = <double*>take(arena, <size_t>s.column_count * places, sizeof(double))
    s.job_store = <job_t*>take(arena, 2 * places, sizeof(job_t))
    s.sequences = <Sequence*>take(arena, m, sizeof(Sequence))
    s.sequence_of = <int*>take(arena, n, sizeof(int))
    s.kept_next = <job_t*>take(arena, n + m, sizeof(job_t))
    s.changed = <int*>take(arena, m, sizeof(int))
    s.spare = <job_t*>take(arena, 3 * n, sizeof(job_t))
    for k in range(n):
        weight += jobs.w[k]
    if not jobs.exact or weight * jobs.horizon * DBL_EPSILON > 0.25:
        rounding = 4 * (n + 8) * DBL_EPSILON * weight * jobs.horizon
    for k in range(0 if arena.failed else m):
        s.sequences[k].number, s.sequences[k].c.rounding = k, rounding
        s.sequences[k].c.may_idle = has(jobs, RELEASES) or not s.is_convex


cdef void spread_over_store(GeneralSchedule* s) noexcept nogil:
    """Give each sequence room for its `capacity`, and some more. Their contents are lost."""
    cdef size_t used = 0, stride
    cdef double* room
    cdef double** columns[COLUMN_COUNT]
    cdef Sequence* q
    cdef int number, k
    for number in range(s.count):
        q = &s.sequences[number]
        q.capacity = min(q.capacity + s.slack, s.base.jobs.n)
        stride = q.capacity + 2 * PADDING + 1
        room = s.store + s.column_count * used + PADDING
        if q.c.end != room or q.c.begin != room + stride:
            memset(room - PADDING, 0, s.column_count * stride * sizeof(double))
            columns[:] = [
                &q.c.end, &q.c.begin, &q.c.idle, &q.c.release, &q.c.due, &q.c.w, &q.c.cost,
                &q.c.late_weight, &q.c.weight, &q.c.weighted_due, &q.c.slope, &q.p, &q.d, &q.release
            ]
            for k in range(COLUMN_COUNT):
                columns[k][0] = room + k * stride
            q.job = s.job_store + 2 * used + PADDING
            q.family = <int*>q.job + stride
        q.c.end[0] = in_working_time(q.view, q.view.start)
        if not s.is_convex:
            room += COLUMN_COUNT * stride
            q.finish, q.fixed, q.next_wait = room, room + stride, <int*>(room + 2 * stride)
            q.table = <ShiftSums*>(room + WALK_COLUMNS * stride - PADDING)
            q.earliness = room + WALK_COLUMNS * stride
            q.advance = room + (WALK_COLUMNS + 1) * stride
            q.finish[0] = q.view.start
        used += stride


cdef void load_sequences(GeneralSchedule* s, const job_t* solution) noexcept nogil:
    """Lay out all machines, from a solution in which none is open."""
    cdef const Jobs* jobs = s.base.jobs
    cdef Sequence* q
    cdef int k
    s.count = jobs.m
    for k in range(s.count):
        q = &s.sequences[k]
        q.c.size, q.capacity, q.machine, q.view = 0, 0, &jobs.machines[k], &jobs.machines[k].grid
    for k in range(jobs.n):
        s.sequences[machine_in(jobs, solution, k)].capacity += 1
    spread_over_store(s)
    for k in range(jobs.n):
        q = &s.sequences[machine_in(jobs, solution, solution[k])]
        q.job[q.c.size] = solution[k]
        q.c.size += 1
    finish_loading(s)


cdef void load_one_sequence(GeneralSchedule* s, int machine, const View* view) noexcept nogil:
    """Lay out the window's jobs, which are in `base.job`, and its stand-in."""
    cdef Sequence* q = s.sequences
    cdef int k
    for k in range(1, s.count):  # The window takes over their parts of the store.
        s.sequences[k].c.end = NULL
    s.count, q.capacity, q.machine, q.view = 1, s.base.jobs.n, &s.base.jobs.machines[machine], view
    spread_over_store(s)
    q.c.size = s.base.size + (s.window.stand_in >= 0)
    copy_sequence(q.job, s.base.job, q.c.size)
    finish_loading(s)


cdef void finish_loading(GeneralSchedule* s) noexcept nogil:
    cdef Sequence* q
    cdef int k
    for k in range(s.count):
        q = &s.sequences[k]
        place_jobs(s, q, 0, q.c.size)
        retime_sequence(s, q, 0)
        note_lateness(s, q, 0, False)
        q.kept_front, q.kept_back, s.changed[k] = 0, 0, k
    s.changed_count = s.count
    add_up_costs(s)


cdef void make_room(GeneralSchedule* s, Sequence* growing, int size) noexcept nogil:
    """In the middle of a move, the sequences may hold some jobs twice, but at most 2n in all."""
    cdef job_t* saved = s.spare + s.base.jobs.n
    cdef Sequence* q
    cdef int k
    for k in range(s.count):
        q = &s.sequences[k]
        copy_sequence(saved, q.job, q.c.size)
        saved, q.capacity = saved + q.c.size, q.c.size
    growing.capacity = size
    spread_over_store(s)
    saved = s.spare + s.base.jobs.n
    for k in range(s.count):
        q = &s.sequences[k]
        copy_sequence(q.job, saved, q.c.size)
        saved += q.c.size
        copy_job_data(q, 0, q.c.size)
        retime_sequence(s, q, 0)


cdef void splice(
    GeneralSchedule* s, JobBlock old, const job_t* jobs, int count, bint queues
) noexcept nogil:
    """Put jobs in place of a block. They must not lie in `spare` beyond its first n places."""
    cdef Sequence* q = old.sequence
    cdef int tail = q.c.size - old.stop, to = old.first + count, k
    if to + tail > q.capacity:
        make_room(s, q, to + tail)
    if to != old.stop:
        memmove(q.job + to, q.job + old.stop, tail * sizeof(job_t))
        memmove(q.family + to, q.family + old.stop, tail * sizeof(int))
        memmove(q.p + to, q.p + old.stop, tail * sizeof(double))
        memmove(q.d + to, q.d + old.stop, tail * sizeof(double))
        memmove(q.c.w + to, q.c.w + old.stop, tail * sizeof(double))
        if q.c.may_idle:
            memmove(q.release + to, q.release + old.stop, tail * sizeof(double))
        for k in range(to, to + tail):
            s.base.position[q.job[k]] = k
    copy_sequence(q.job + old.first, jobs, count)
    q.c.size = to + tail
    place_jobs(s, q, old.first, to)
    retime_sequence(s, q, old.first)
    note_lateness(s, q, old.first, queues)
    if q.kept_front < 0:
        s.changed[s.changed_count], q.kept_front, q.kept_back = q.number, old.first, tail
        s.changed_count += 1
    q.kept_front, q.kept_back = min(q.kept_front, old.first), min(q.kept_back, tail)
    s.base.changed_first = s.base.changed_last = 0
    s.base.confirmed = False


cdef inline void copy_job_data(Sequence* q, int first, int stop) noexcept nogil:
    """The local copy spares the loop from reading the view again after every store."""
    cdef View view = q.view[0]
    cdef job_t job
    cdef int k
    for k in range(first, stop):
        job = q.job[k]
        q.p[k], q.c.w[k], q.d[k] = duration(&view, job), view.w[job], view.d[job]
        q.family[k] = view.family[job]
        if view.release != NULL:
            q.release[k] = view.release[job]
    for k in range(first, stop if q.finish != NULL else first):
        q.d[k] = in_working_time(q.view, min(q.d[k], latest_allowed_end(q.view, q.job[k])))
        if view.release != NULL:
            q.release[k] = in_working_time(q.view, q.release[k])


cdef inline void place_jobs(GeneralSchedule* s, Sequence* q, int first, int stop) noexcept nogil:
    cdef int number = q.number, k
    copy_job_data(q, first, stop)
    for k in range(first, stop):
        s.sequence_of[q.job[k]], s.base.position[q.job[k]] = number, k


cdef inline void note_lateness(
    GeneralSchedule* s, const Sequence* q, int first, bint queues
) noexcept nogil:
    """With `queues`, a job that turns late or on time is scanned again.

    Where there are setups or releases, that costs more than it finds.
    """
    cdef int k
    for k in range(first, q.c.size if s.has_no_delays else 0):
        if (s.base.state[q.job[k]] & LATE) != (q.c.due[k] < 0):
            s.base.state[q.job[k]] ^= LATE
            if queues:
                enqueue(&s.base, &s.base.near_jobs, q.job[k])


cdef void add_up_costs(GeneralSchedule* s) noexcept nogil:
    cdef double cost = 0, lateness = 0, busy = 0
    cdef int k
    for k in range(s.count):
        cost += s.sequences[k].cost
        lateness += s.sequences[k].c.cost[s.sequences[k].c.size]
        busy += s.sequences[k].c.end[s.sequences[k].c.size]
    s.base.cost, s.base.peak_cost, s.base.busy = cost, lateness, busy
    s.base.work[0] += s.count

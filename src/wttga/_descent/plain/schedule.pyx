"""The descent: swaps and insertions until none lowers the cost."""

from libc.math cimport fabs
from libc.string cimport memmove

from wttga._base.arena cimport take, take_padded
from wttga._descent.instructions cimport uses_avx2


cdef extern from "plain/scans.h" nogil:
    ctypedef struct ScanColumns:
        int first
        int resume
        int stop
        const double* p
        const double* w
        const double* d
        const double* end
        const double* late_weight

    ctypedef struct ScanMove:
        double change
        int to
        int is_swap
        int64_t work

    ctypedef void (*Scan)(const ScanColumns*, int, int, ScanMove*) noexcept nogil
    void baseline_scan(const ScanColumns*, int, int, ScanMove*) noexcept
    void avx2_scan(const ScanColumns*, int, int, ScanMove*) noexcept

cdef enum:
    NEAR_REACH = 7  # and more in a long window
    SHORT = 400

cdef Scan scan = avx2_scan if uses_avx2() else baseline_scan


cdef void make_queues(Schedule* s, const Jobs* jobs, int64_t* work, Arena* arena) noexcept nogil:
    """The part of a schedule that both descents have."""
    s.jobs = jobs
    s.work = work
    s.job = <job_t*>take(arena, jobs.n, sizeof(job_t))
    s.position = <int*>take(arena, jobs.n, sizeof(int))
    s.state = <uint8_t*>take(arena, jobs.n, sizeof(uint8_t))
    s.near_jobs = Queue(<job_t*>take(arena, jobs.n, sizeof(job_t)), 0, 0, NEAR)
    s.far_jobs = Queue(<job_t*>take(arena, jobs.n, sizeof(job_t)), 0, 0, FAR)


cdef void make_schedule(Schedule* s, const Jobs* jobs, int64_t* work, Arena* arena) noexcept nogil:
    make_queues(s, jobs, work, arena)
    s.p = take_padded(arena, jobs.n)
    s.w = take_padded(arena, jobs.n)
    s.d = take_padded(arena, jobs.n)
    s.end = take_padded(arena, jobs.n)
    s.late_weight = take_padded(arena, jobs.n)


cdef void queue_all(Schedule* s) noexcept nogil:
    cdef int k
    for k in range(s.size - 1, -1, -1):
        enqueue(s, &s.far_jobs, s.job[k])
    s.confirmed = True


cdef inline void place(Schedule* s, int position, job_t job) noexcept nogil:
    s.job[position] = job
    s.p[position] = s.jobs.p[job]
    s.w[position] = s.jobs.w[job]
    s.d[position] = s.jobs.d[job]


cdef inline double range_cost(const Schedule* s, int first, int last) noexcept nogil:
    cdef double cost = 0
    cdef int k
    for k in range(first, last + 1):
        cost += s.w[k] * (max(s.end[k], s.d[k]) - s.d[k])
    return cost


cdef inline void retime(Schedule* s, int first, int last, bint queues) noexcept nogil:
    """Bring up to date what follows from the order, after a change within the range."""
    cdef const job_t* jobs = s.job
    cdef const double* p = s.p
    cdef const double* w = s.w
    cdef const double* d = s.d
    cdef double* ends = s.end
    cdef double* late_weight = s.late_weight
    cdef int* position = s.position
    cdef uint8_t* state = s.state
    cdef double end = ends[first - 1], weight = late_weight[first - 1], old = late_weight[last]
    cdef int k, late
    for k in range(first, last + 1):
        end += p[k]
        late = end > d[k]
        weight += w[k] * late
        ends[k] = end
        late_weight[k] = weight
        position[jobs[k]] = k
        if (state[jobs[k]] & LATE) != late:
            state[jobs[k]] ^= LATE
            if queues:  # a job that is now on time has slack to give away, perhaps far off
                enqueue(s, &s.near_jobs if late else &s.far_jobs, jobs[k])
    if weight != old:
        for k in range(last + 1, s.size):
            late_weight[k] += weight - old
    s.work[0] += 40 + 2 * (last - first) + (s.size - last) // 8


cdef void load(Schedule* s, const job_t* sequence, int size, double start) noexcept nogil:
    """Lay out `sequence` from search time `start`, with empty queues."""
    cdef int k
    (s.end - 1)[0] = start
    for k in range(size):
        place(s, k, sequence[k])
    reset_queues(s, size)
    recount(s)
    forget_changes(s)


cdef void load_to_scan(Schedule* s, const job_t* sequence) noexcept nogil:
    """Lay out a whole sequence for `best_move` alone, in a third of the time."""
    cdef const Jobs* jobs = s.jobs
    cdef double end = 0, weight = 0, cost = 0, p, w, d
    cdef int k
    s.size, (s.end - 1)[0] = jobs.n, 0
    for k in range(s.size):
        p, w, d = jobs.p[sequence[k]], jobs.w[sequence[k]], jobs.d[sequence[k]]
        end += p
        weight += w * (end > d)
        cost += w * (max(end, d) - d)
        s.p[k], s.w[k], s.d[k], s.end[k], s.late_weight[k] = p, w, d, end, weight
    s.peak_cost = cost
    s.work[0] += 20 + s.size


cdef void restore(Schedule* s, const job_t* sequence) noexcept nogil:
    """Go back to `sequence` within the changed range. The caller restores the cost."""
    cdef int k
    for k in range(s.changed_first, s.changed_last + 1):
        place(s, k, sequence[k])
    if s.changed_first <= s.changed_last:
        retime(s, s.changed_first, s.changed_last, False)
    forget_changes(s)


cdef void recount(Schedule* s) noexcept nogil:
    """Compute the sums afresh, dropping any rounding that they have gathered."""
    retime(s, 0, s.size - 1, False)
    s.cost = s.peak_cost = range_cost(s, 0, s.size - 1)


cdef inline void narrow_scan(const Schedule* s, int position, ScanColumns* columns) noexcept nogil:
    """Leave out the places where the job's insertion cannot gain, and so the swaps there too.

    A job that moves back gains at most its p for each late weight that it passes. One that
    moves forward gains nothing more once it is on time.
    """
    cdef const double* end = s.end
    cdef const double* late_weight = s.late_weight
    cdef double p = s.p[position], w = s.w[position], due = s.d[position]
    cdef double costs_from = max(end[position], due), passed = late_weight[position]
    cdef int last = s.size - 1, before, resume = position + 1
    while last > position:
        before = max(last - 8 - (last - position) // 8, position)
        if w * max(end[before + 1] - costs_from, 0) < p * (late_weight[last] - passed):
            break
        last = before
    while resume + 8 <= last and late_weight[resume + 7] == passed:
        resume += 8
    columns.resume, columns.stop = resume, last + 1
    if end[position] > due > start_at(s, 0):  # some swaps a little before that do pay
        columns.first = max(position_at(s, due) - s.size // 16, 0)
    s.work[0] += 10


cdef Move best_move(Schedule* s, int position, int reach, bint insertions) noexcept nogil:
    """Find the swap, or with `insertions` the move, of one job that gains most."""
    cdef ScanColumns columns = ScanColumns(
        max(position - reach, 0), position + 1, min(position + reach + 1, s.size),
        s.p, s.w, s.d, s.end, s.late_weight,
    )
    cdef ScanMove found = ScanMove(-tolerance(s), -1, False, 30)
    if s.is_hasty and reach >= s.size:
        narrow_scan(s, position, &columns)
    scan(&columns, position, insertions, &found)
    s.work[0] += found.work
    return Move(found.to, found.is_swap, found.change)


cdef inline void shift(Schedule* s, int to, int source, int count) noexcept nogil:
    memmove(s.job + to, s.job + source, count * sizeof(job_t))
    memmove(s.p + to, s.p + source, count * sizeof(double))
    memmove(s.w + to, s.w + source, count * sizeof(double))
    memmove(s.d + to, s.d + source, count * sizeof(double))


cdef void apply_move(Schedule* s, int position, Move move) noexcept nogil:
    """Make a move, and queue the jobs at its ends."""
    cdef int first = min(position, move.to), last = max(position, move.to)
    cdef job_t job = s.job[position]
    if move.is_swap:
        place(s, position, s.job[move.to])
    elif position < move.to:
        shift(s, first, first + 1, last - first)
    else:
        shift(s, first + 1, first, last - first)
    place(s, move.to, job)
    retime(s, first, last, True)
    s.cost += move.change
    s.changed_first = min(s.changed_first, first)
    s.changed_last = max(s.changed_last, last)
    s.confirmed = False
    if move.change == 0:
        return
    if s.size > SHORT:  # in a short window, the far scans look there soon enough
        enqueue(s, &s.near_jobs, s.job[first + 1])
        enqueue(s, &s.near_jobs, s.job[last - 1])
    enqueue(s, &s.far_jobs if move.is_swap else &s.near_jobs, s.job[position])
    enqueue(s, &s.far_jobs, job)


cdef void force_move(Schedule* s, int position, int to, bint is_swap) noexcept nogil:
    """Make a move whatever it costs."""
    cdef int first = min(position, to), last = max(position, to)
    cdef double cost = s.cost - range_cost(s, first, last)
    apply_move(s, position, Move(to, is_swap, 1))
    s.cost = cost + range_cost(s, first, last)
    s.peak_cost = max(s.peak_cost, s.cost)


cdef inline int slide(const Schedule* s, int position, int to) noexcept nogil:
    """How far past `to` a job can go, on time, over on-time jobs that are due sooner.

    This changes no cost, and jobs in due-date order leave the most room for later moves.
    """
    cdef double due = s.d[position]
    while to + 1 < s.size and s.end[to + 1] <= s.d[to + 1] < due:
        to += 1
    return to


cdef bint descend(Schedule* s, int64_t work_limit) noexcept nogil:
    """Give each queued job its best move. False if the work limit came first."""
    cdef int position
    cdef Move move
    while s.near_jobs.size + s.far_jobs.size > 0:
        if s.work[0] >= work_limit:
            return False
        if s.near_jobs.size > 0:
            position = s.position[dequeue(s, &s.near_jobs)]
            move = best_move(s, position, min(NEAR_REACH + s.size // 64, 24), True)
        else:
            position = s.position[dequeue(s, &s.far_jobs)]
            move = best_move(s, position, s.size, True)
        if move.to < 0:
            move = Move(position, False, 0)
        if move.to >= position and not move.is_swap:
            move.to = slide(s, position, move.to)
        if move.to == position:
            continue
        apply_move(s, position, move)
        if not s.jobs.exact and s.cost < s.peak_cost / 1024:  # finer moves can now be told
            recount(s)
            if s.known_cost < 0:
                queue_all(s)
        if s.known_cost >= 0 and fabs(s.cost - s.known_cost) <= tolerance(s):  # back again
            while s.near_jobs.size + s.far_jobs.size > 0:
                dequeue(s, &s.near_jobs if s.near_jobs.size else &s.far_jobs)
    return True

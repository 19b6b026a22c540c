"""The plain local search: swaps and insertions, until none lowers the cost.

One job's moves are scanned in O(n), and don't-look bits (Bentley, 1992) choose the jobs.
"""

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
    PLAIN_NEAR_REACH = 7  # A near scan tries so many positions, and more in a long window.
    SHORT = 400

cdef Scan scan = avx2_scan if uses_avx2() else baseline_scan
cdef LocalSearch PLAIN_LOCAL_SEARCH = LocalSearch(
    load, NULL, descend, recount, keep_range, undo, store_window
)


cdef inline double start_at(const PlainSchedule* s, int position) noexcept nogil:
    return s.end[position - 1]


cdef inline int position_at(const PlainSchedule* s, double time) noexcept nogil:
    cdef int first = 0, count = s.base.size, half
    while count > 1:
        half = count // 2
        first += half * (s.end[first + half - 1] < time)
        count -= half
    return first


cdef Schedule* make_schedule(const Jobs* jobs, int64_t* work, Arena* arena) noexcept nogil:
    cdef Schedule* base = take_schedule(
        sizeof(PlainSchedule), &PLAIN_LOCAL_SEARCH, jobs, work, arena
    )
    cdef PlainSchedule* s = <PlainSchedule*>base
    if s != NULL:
        s.p = take_padded(arena, jobs.n)
        s.w = take_padded(arena, jobs.n)
        s.d = take_padded(arena, jobs.n)
        s.end = take_padded(arena, jobs.n)
        s.late_weight = take_padded(arena, jobs.n)
    return base


cdef inline void place(PlainSchedule* s, int position, job_t job) noexcept nogil:
    s.base.job[position] = job
    s.p[position] = s.base.jobs.p[job]
    s.w[position] = s.base.jobs.w[job]
    s.d[position] = s.base.jobs.d[job]


cdef inline double range_cost(const PlainSchedule* s, int first, int last) noexcept nogil:
    cdef double cost = 0
    cdef int k
    for k in range(first, last + 1):
        cost += s.w[k] * (max(s.end[k], s.d[k]) - s.d[k])
    return cost


cdef inline void retime(PlainSchedule* s, int first, int last, bint queues) noexcept nogil:
    """Bring up to date what follows from the order, after a change within the range."""
    cdef const job_t* jobs = s.base.job
    cdef const double* p = s.p
    cdef const double* w = s.w
    cdef const double* d = s.d
    cdef double* ends = s.end
    cdef double* late_weight = s.late_weight
    cdef int* position = s.base.position
    cdef uint8_t* state = s.base.state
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
            if queues:  # A job that is now on time has slack to give away, perhaps far off.
                enqueue(&s.base, &s.base.near_jobs if late else &s.base.far_jobs, jobs[k])
    if weight != old:
        for k in range(last + 1, s.base.size):
            late_weight[k] += weight - old
    s.base.work[0] += 40 + 2 * (last - first) + (s.base.size - last) // 8


cdef void load(Schedule* base, const job_t* sequence, int first, int size) noexcept nogil:
    cdef PlainSchedule* s = <PlainSchedule*>base
    cdef int k
    (s.end - 1)[0] = s.end[base.size - 1] if first > 0 else 0
    base.first = first
    for k in range(size):
        place(s, k, sequence[first + k])
    reset_queues(base, size)
    recount(base)
    forget_changes(base)


cdef void load_to_scan(PlainSchedule* s, const job_t* sequence) noexcept nogil:
    """Lay out a whole sequence for `best_move` alone, in a third of the time."""
    cdef const Jobs* jobs = s.base.jobs
    cdef double end = 0, weight = 0, cost = 0, p, w, d
    cdef int k
    s.base.size, (s.end - 1)[0] = jobs.n, 0
    for k in range(s.base.size):
        p, w, d = jobs.p[sequence[k]], jobs.w[sequence[k]], jobs.d[sequence[k]]
        end += p
        weight += w * (end > d)
        cost += w * (max(end, d) - d)
        s.p[k], s.w[k], s.d[k], s.end[k], s.late_weight[k] = p, w, d, end, weight
    s.base.peak_cost = cost
    s.base.work[0] += 20 + s.base.size


cdef void undo(Schedule* base, const job_t* sequence) noexcept nogil:
    cdef PlainSchedule* s = <PlainSchedule*>base
    cdef int k
    for k in range(base.changed_first, base.changed_last + 1):
        place(s, k, sequence[base.first + k])
    if base.changed_first <= base.changed_last:
        retime(s, base.changed_first, base.changed_last, False)
    forget_changes(base)


cdef void recount(Schedule* base) noexcept nogil:
    retime(<PlainSchedule*>base, 0, base.size - 1, False)
    base.cost = base.peak_cost = range_cost(<PlainSchedule*>base, 0, base.size - 1)


cdef inline void narrow_scan(
    const PlainSchedule* s, int position, ScanColumns* columns
) noexcept nogil:
    """Leave out the places where the job's insertion cannot gain, and so the swaps there too.

    A job that moves back gains at most its p for each late weight that it passes. One that
    moves forward gains nothing more once it is on time.
    """
    cdef const double* end = s.end
    cdef const double* late_weight = s.late_weight
    cdef double p = s.p[position], w = s.w[position], due = s.d[position]
    cdef double costs_from = max(end[position], due), passed = late_weight[position]
    cdef int last = s.base.size - 1, before, resume = position + 1
    while last > position:
        before = max(last - 8 - (last - position) // 8, position)
        if w * (max(end[before + 1], costs_from) - costs_from) < p * (late_weight[last] - passed):
            break
        last = before
    while resume + 8 <= last and late_weight[resume + 7] == passed:
        resume += 8
    columns.resume, columns.stop = resume, last + 1
    if end[position] > due > start_at(s, 0):  # Some swaps a little before that do pay.
        columns.first = max(position_at(s, due) - s.base.size // 16, 0)
    s.base.work[0] += 10


cdef Move best_move(PlainSchedule* s, int position, int reach, bint insertions) noexcept nogil:
    """Find the swap, or with `insertions` the move, of one job that gains most."""
    cdef ScanColumns columns = ScanColumns(
        max(position - reach, 0), position + 1, min(position + reach + 1, s.base.size),
        s.p, s.w, s.d, s.end, s.late_weight,
    )
    cdef ScanMove found = ScanMove(-tolerance(&s.base), -1, False, 30)
    if s.prunes_swaps and reach >= s.base.size:
        narrow_scan(s, position, &columns)
    scan(&columns, position, insertions, &found)
    s.base.work[0] += found.work
    return Move(found.to, found.is_swap, found.change)


cdef Move best_move_among(
    const double* p, const double* w, const double* d, const double* end, const double* late_weight,
    int position, int first, int stop, double to_beat, int64_t* work,
) noexcept nogil:
    """Find a job's best move, on columns that another local search keeps."""
    cdef ScanColumns columns = ScanColumns(first, position + 1, stop, p, w, d, end, late_weight)
    cdef ScanMove found = ScanMove(to_beat, -1, False, 30)
    scan(&columns, position, True, &found)
    work[0] += found.work
    return Move(found.to, found.is_swap, found.change)


cdef inline void shift(PlainSchedule* s, int to, int source, int count) noexcept nogil:
    memmove(s.base.job + to, s.base.job + source, count * sizeof(job_t))
    memmove(s.p + to, s.p + source, count * sizeof(double))
    memmove(s.w + to, s.w + source, count * sizeof(double))
    memmove(s.d + to, s.d + source, count * sizeof(double))


cdef void apply_move(PlainSchedule* s, int position, Move move) noexcept nogil:
    """Make a move, and queue the jobs at its ends."""
    cdef int first = min(position, move.to), last = max(position, move.to)
    cdef job_t job = s.base.job[position]
    if move.is_swap:
        place(s, position, s.base.job[move.to])
    elif position < move.to:
        shift(s, first, first + 1, last - first)
    else:
        shift(s, first + 1, first, last - first)
    place(s, move.to, job)
    retime(s, first, last, True)
    s.base.cost += move.change
    s.base.changed_first = min(s.base.changed_first, first)
    s.base.changed_last = max(s.base.changed_last, last)
    s.base.confirmed = False
    if move.change == 0:
        return
    if s.base.size > SHORT:  # In a short window, the far scans look there soon enough.
        enqueue(&s.base, &s.base.near_jobs, s.base.job[first + 1])
        enqueue(&s.base, &s.base.near_jobs, s.base.job[last - 1])
    enqueue(&s.base, &s.base.far_jobs if move.is_swap else &s.base.near_jobs, s.base.job[position])
    enqueue(&s.base, &s.base.far_jobs, job)


cdef void force_move(PlainSchedule* s, int position, int to, bint is_swap) noexcept nogil:
    """Make a move whatever it costs."""
    cdef int first = min(position, to), last = max(position, to)
    cdef double cost = s.base.cost - range_cost(s, first, last)
    apply_move(s, position, Move(to, is_swap, 1))
    s.base.cost = cost + range_cost(s, first, last)
    s.base.peak_cost = max(s.base.peak_cost, s.base.cost)


cdef inline int slide(const PlainSchedule* s, int position, int to) noexcept nogil:
    """Return how far past `to` a job can go, on time, over on-time jobs that are due sooner.

    This changes no cost, and jobs in due-date order leave the most room for later moves.
    """
    cdef double due = s.d[position]
    while to + 1 < s.base.size and s.end[to + 1] <= s.d[to + 1] < due:
        to += 1
    return to


cdef bint descend(Schedule* base, int64_t work_limit) noexcept nogil:
    cdef PlainSchedule* s = <PlainSchedule*>base
    cdef int position
    cdef Move move
    while base.near_jobs.size + base.far_jobs.size > 0:
        if base.work[0] >= work_limit:
            return False
        if base.near_jobs.size > 0:
            position = base.position[dequeue(base, &base.near_jobs)]
            move = best_move(s, position, min(PLAIN_NEAR_REACH + base.size // 64, 24), True)
        else:
            position = base.position[dequeue(base, &base.far_jobs)]
            move = best_move(s, position, base.size, True)
        if move.to < 0:
            move = Move(position, False, 0)
        if move.to >= position and not move.is_swap:
            move.to = slide(s, position, move.to)
        if move.to == position:
            continue
        apply_move(s, position, move)
        # Finer moves can now be told.
        if not base.jobs.exact and base.cost < base.peak_cost / 1024:
            recount(base)
            if base.known_cost < 0:
                queue_all(base)
        if is_back(base):
            empty_queues(base)
    return True

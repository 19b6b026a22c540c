"""Lagrangian relaxation with precedence, after Hoogeveen and Van de Velde (1995), in O(n · cells).

docs/algorithms.md has the argument. A forest of pairs is kept by dynamic programming over cells of
time. Each other pair has an arc multiplier that grows with time: the earlier job pays it at its
end, and the later one is paid it at its start. The variables are the time multiplier in each of
PIECES equal pieces of the horizon, and then how fast each arc multiplier grows in each of
ARC_PIECES.
"""

cdef enum:
    PIECES = 64
    ARC_PIECES = 16
    COARSE = 192   # The dual ascent uses so many cells at most.
    FINEST = 2048  # The bound itself uses up to so many.
    CELL_WORK = 9
    LEAST_ORDER_STEPS = 12

cdef struct Order:
    Proof* proof
    Forest forest
    int cells
    double width     # A cell is this wide.
    double* charges  # There is one for each job and cell.
    double* shares
    # This has for each job the growth of those that it pays, and of those that it is paid.
    double* arc_multipliers
    double* accrued  # This is what the job at hand would pay until each cell, and be paid.


cdef inline bint bound_by_order(Proof* proof, int64_t work) noexcept nogil:
    """Return False if it was not tried."""
    cdef Order order
    cdef Ascent ascent
    cdef int n = proof.n, finest = FINEST
    while finest > 256 and <int64_t>n * finest * CELL_WORK > min(work // 3, 1 << 26):
        finest //= 2
    cdef double memory = 8.0 * n * (finest + COARSE + 400)
    if <int64_t>n * COARSE * CELL_WORK * LEAST_ORDER_STEPS > work or memory > proof.memory_left:
        return False
    order.proof, work = proof, proof.work + work - <int64_t>n * finest * CELL_WORK // 2
    if not grow_forest(proof, &order.forest) or not is_in_range(order.forest.horizon):
        return False
    order.charges = <double*>take(&proof.arena, <size_t>n * (finest + 1), sizeof(double))
    order.shares = <double*>take(&proof.arena, <size_t>n * (COARSE + 1), sizeof(double))
    order.arc_multipliers = (
        <double*>take(&proof.arena, 2 * ARC_PIECES * n, sizeof(double))
    )
    order.accrued = <double*>take(&proof.arena, 2 * FINEST + 8, sizeof(double))
    cdef int size = PIECES + ARC_PIECES * order.forest.other_count
    cdef int unbounded = 0 if has(proof.jobs, RELEASES) else PIECES
    make_ascent(
        &ascent, SmoothFunction(&order, measure_order, stay, precondition_order, size, unbounded),
        &proof.arena,
    )
    if proof.arena.failed or not first_multipliers(&order, ascent.point):
        return False
    # Arc multipliers come with narrow windows, which need the finer cells.
    cut_time(&order, COARSE if order.forest.other_count else 2 * PIECES, False)
    cdef double temperature = 0.03 * (min(proof.cost, LARGEST) - proof.jobs.offset) / n
    if temperature > 1 / LARGEST:
        ascend(proof, &ascent, temperature, 3, work - proof.work, 60)
    cut_time(&order, finest, True)
    lift_multipliers(ascent.point)
    # The ascent's work is never left unsettled.
    proof.budget = max(proof.budget, proof.work + <int64_t>n * finest * CELL_WORK)
    if not has_ended(proof, 0):
        settle_order(&order, ascent.point)
    return True


cdef inline bint first_multipliers(const Order* order, double* multiplier) noexcept nogil:
    """Start from the weight that is late after each time. Return False if that is out of range."""
    cdef const Jobs* jobs = order.proof.jobs
    cdef double end
    cdef int k
    for k in range(jobs.n):
        end = order.forest.members[k].known_end
        if end > jobs.d[k]:
            multiplier[<int>min(PIECES * end / order.forest.horizon, PIECES - 1)] += jobs.w[k]
    for k in range(PIECES - 2, -1, -1):
        multiplier[k] += multiplier[k + 1]
    return multiplier[0] < LARGEST


cdef inline void lift_multipliers(double* multiplier) noexcept nogil:
    """Lift them to 0 or more. Where the jobs fill the horizon, a common rise changes nothing."""
    cdef double lowest = 0
    cdef int piece
    for piece in range(PIECES):
        lowest = min(lowest, multiplier[piece])
    for piece in range(PIECES):
        multiplier[piece] -= lowest


cdef inline void cut_time(Order* order, int cells, bint is_sure) noexcept nogil:
    """If `is_sure`, no timing is ruled out, however the divisions round.

    Else each job has one end in each cell, and its known end is among them. A model that the
    known schedule did not fit could have no solution, and its multipliers would grow without end.
    """
    cdef const double* length = order.proof.jobs.least_time
    cdef Member* members = order.forest.members
    cdef Member* member
    cdef double lean = 0 if is_sure else 0.5, apart
    cdef size_t row = 0
    cdef job_t job
    order.cells, order.width = cells, order.forest.horizon / cells
    for job in range(order.forest.n):
        member = &members[job]
        apart = member.known_end / order.width
        member.offset = 0 if is_sure else apart - floor(apart)
        member.first = cell_of(order, member.earliest, lean - member.offset - 1e-6)
        member.last = max(cell_of(order, member.latest, lean - member.offset + 1e-6), member.first)
        member.row = max(row, <size_t>member.first) - member.first
        row = member.row + member.last + 1
    for job in range(order.forest.n):
        member = &members[job]
        if member.parent >= 0:
            apart = (member.offset - members[member.parent].offset) * (2 * member.goes_first - 1)
            member.lag = cell_of(
                order, length[member.parent if member.goes_first else job], lean + apart - 1e-6
            )


cdef inline int cell_of(const Order* order, double time, double lean) noexcept nogil:
    return <int>min(max(time / order.width + lean, 0), order.cells)


cdef inline void add_up_arc_multipliers(Order* order, const double* growth) noexcept nogil:
    cdef Pair pair
    cdef int k, piece
    memset(order.arc_multipliers, 0, 2 * ARC_PIECES * order.forest.n * sizeof(double))
    for k in range(order.forest.other_count):
        pair = order.forest.others[k]
        for piece in range(ARC_PIECES):
            order.arc_multipliers[2 * pair.before * ARC_PIECES + piece] += (
                growth[k * ARC_PIECES + piece]
            )
            order.arc_multipliers[(2 * pair.after + 1) * ARC_PIECES + piece] += (
                growth[k * ARC_PIECES + piece]
            )


cdef inline void accrue(
    const Order* order, const double* multiplier, const double* arc_multiplier, double* paid
) noexcept nogil:
    """Sum both multipliers until each edge of a cell. No time beyond the horizon is free."""
    cdef int each = order.cells // PIECES, piece, k
    cdef double rise = 0, total = 0
    for piece in range(PIECES):
        rise = order.width * (multiplier[piece] + arc_multiplier[piece // (PIECES // ARC_PIECES)])
        for k in range(each):
            paid[piece * each + k] = total + k * rise
        total += each * rise
    paid[order.cells], paid[order.cells + 1] = total, total + rise
    for k in range(1, 3):
        (paid - k)[0] = -paid[k]


cdef inline double charge_job(
    Order* order, job_t job, const double* multiplier, bint is_sure
) noexcept nogil:
    """For its one end in each cell; or if `is_sure`, the least for any end within it.

    Jobs come in turn from 0. Return the most that was paid or repaid.
    """
    cdef const Jobs* jobs = order.proof.jobs
    cdef const Member* member = &order.forest.members[job]
    cdef double* paid = order.accrued + 2
    cdef double* repaid = paid + FINEST + 4
    cdef double* charges = order.charges + member.row
    # It starts so many cells and a part of one before the cell of its end.
    cdef double before = min(jobs.least_time[job] / order.width, order.cells) - member.offset
    cdef int whole = min(<int>floor(before), member.first + 1), cell, start
    cdef double part = min(before - whole, 1), offset = member.offset, left, right, kink
    cdef double weight = jobs.w[job], due = jobs.d[job], width = order.width * (1 - 4 * DBL_EPSILON)
    if job == 0 or order.forest.other_count > 0:
        accrue(order, multiplier, order.arc_multipliers + 2 * job * ARC_PIECES, paid)
        accrue(
            order, multiplier, order.arc_multipliers + (2 * job + 1) * ARC_PIECES, repaid
        )
        order.proof.work += order.cells + PIECES
    for cell in range(member.first, member.last + 1):
        start = cell - whole
        left = between(paid + cell, offset) - between(repaid + start - 1, 1 - part)
        if is_sure:  # The charge bends only where the start passes an edge.
            kink = between(paid + cell, part) - repaid[start]
            right = paid[cell + 1] - between(repaid + start, 1 - part)
            left = min(left, kink, right)
        charges[cell] = left + weight * max((cell + offset) * width - due, 0)
    return max(paid[order.cells], repaid[order.cells])


cdef inline double between(const double* edges, double part) noexcept nogil:
    return edges[0] + part * (edges[1] - edges[0])


cdef inline double multiplier_of_horizon(
    const Order* order, const double* multiplier
) noexcept nogil:
    cdef double total = 0
    cdef int piece
    for piece in range(PIECES):
        total += multiplier[piece]
    return total * order.forest.horizon / PIECES


cdef inline void settle_order(Order* order, const double* point) noexcept nogil:
    """Tardiness is never negative, so its rounding is relative to the bound and to what is paid."""
    cdef Proof* proof = order.proof
    cdef double sizes = 1e-150  # This covers any underflow.
    cdef job_t job
    add_up_arc_multipliers(order, point + PIECES)
    for job in range(proof.n):
        sizes += charge_job(order, job, point, True)
        if has_ended(proof, order.cells * CELL_WORK // 3):
            return
    cdef double paid = time_forest(&order.forest, order.charges, NULL, Corner(0, 0))
    cdef double rounding = 8 * (proof.n + 2.0 * PIECES) * DBL_EPSILON * (4 * sizes + max(paid, 0))
    raise_bound(proof, paid - multiplier_of_horizon(order, point) - rounding)


cdef inline double measure_order(
    void* model, const double* point, double temperature, double* slope
) noexcept nogil:
    cdef Order* order = <Order*>model
    cdef const Forest* forest = &order.forest
    cdef double[COARSE + 1] spare
    cdef Pair pair
    cdef int k, piece
    add_up_arc_multipliers(order, point + PIECES)
    for k in range(forest.n):
        charge_job(order, k, point, False)
    cdef double paid = time_forest(forest, order.charges, order.shares, corner_of(temperature))
    spread_ends(forest, order.shares, spare)
    memset(slope, 0, PIECES * sizeof(double))
    for k in range(forest.n):
        note_ends(order, k, slope)
    add_up_usage(slope, PIECES, forest.horizon)
    for piece in range(PIECES):
        slope[piece] -= forest.horizon / PIECES
    for k in range(forest.other_count):
        pair = forest.others[k]
        for piece in range(ARC_PIECES):
            slope[PIECES + k * ARC_PIECES + piece] = (
                order.arc_multipliers[2 * pair.before * ARC_PIECES + piece]
                - order.arc_multipliers[(2 * pair.after + 1) * ARC_PIECES + piece]
            )
    return paid - multiplier_of_horizon(order, point)


cdef inline void note_time(double time, double chance, int pieces, double* usage) noexcept nogil:
    """`time` is a share of the horizon. `add_up_usage` must follow."""
    cdef int piece = <int>min(max(time * pieces, 0), pieces - 1)
    cdef double part = time * pieces - piece
    usage[piece] += chance * part
    if piece > 0:
        usage[piece - 1] += chance * (1 - part)


cdef inline void add_up_usage(double* usage, int pieces, double horizon) noexcept nogil:
    """Find how much of each piece is expected to lie before the times that were noted."""
    cdef double later = 0
    cdef int piece
    for piece in range(pieces - 1, -1, -1):
        later += usage[piece]
        usage[piece] = later * horizon / pieces


cdef inline void note_ends(Order* order, job_t job, double* usage) noexcept nogil:
    """Also note how much of each piece lies before the job's end, and before its start."""
    cdef const Member* member = &order.forest.members[job]
    cdef const double* chances = order.shares + member.row
    cdef double* before = order.arc_multipliers + 2 * job * ARC_PIECES
    cdef double length = order.proof.jobs.least_time[job] / order.forest.horizon, end
    cdef int cell
    memset(before, 0, 2 * ARC_PIECES * sizeof(double))
    for cell in range(member.first, member.last + 1):
        if chances[cell] > 1e-7:
            end = (cell + member.offset) / order.cells
            note_time(end, chances[cell], PIECES, usage)
            note_time(end - length, -chances[cell], PIECES, usage)
            note_time(end, chances[cell], ARC_PIECES, before)
            note_time(
                end - length, chances[cell], ARC_PIECES, before + ARC_PIECES
            )
    add_up_usage(before, ARC_PIECES, order.forest.horizon)
    add_up_usage(before + ARC_PIECES, ARC_PIECES, order.forest.horizon)
    order.proof.work += 100 + CELL_WORK * (member.last - member.first + 1)


cdef inline void precondition_order(void* model, double* slope) noexcept nogil:
    """Long waves of the multiplier are the softest directions."""
    cdef const Forest* forest = &(<Order*>model).forest
    cdef double[PIECES] waves, spare
    cdef double horizon = forest.horizon, scale = forest.n * PIECES / (horizon * horizon)
    cdef int k, piece
    memcpy(waves, slope, sizeof(waves))
    blur(waves, PIECES, 0.35 * PIECES, spare)
    for piece in range(PIECES):
        slope[piece] = scale * (slope[piece] + 12 * waves[piece])
    scale = ARC_PIECES * ARC_PIECES / (horizon * horizon)
    for k in range(forest.other_count):
        slope += ARC_PIECES if k else PIECES
        memcpy(waves, slope, ARC_PIECES * sizeof(double))
        blur(waves, ARC_PIECES, 1, spare)
        for piece in range(ARC_PIECES):
            slope[piece] = scale * (slope[piece] + waves[piece])

"""The cheapest timing under any costs, by dynamic programming (Sourd, 2005; Ibaraki et al., 2005).

The least cost of a prefix that must end by a time is piecewise linear in that time. It never rises,
may jump down, and ends in a plateau. Each job shifts it, adds its own cost and takes the running
minimum, in O(pieces). There is a piece for each due date or break that the prefix's jobs may cross.
"""


cdef inline void add_piece(Room* pieces, Segment piece) noexcept nogil:
    """The piece replaces a last one that would last for no time."""
    cdef Segment* items = <Segment*>pieces.items
    pieces.size -= pieces.size > 0 and items[pieces.size - 1].time >= piece.time
    items[pieces.size] = piece
    pieces.size += 1


cdef inline double lower_minimum(
    Room* pieces, Segment piece, double until, double tick
) noexcept nogil:
    """Take a segment into the running minimum, and return its least cost so far."""
    cdef const Segment* last = <Segment*>pieces.items + pieces.size - (pieces.size > 0)
    cdef double least = last.cost if pieces.size > 0 else INFINITY, time = piece.time
    if pieces.size > 0 and last.time >= time:  # Only rounding could make it dearer.
        piece.cost = min(piece.cost, least)
    if piece.slope < 0 and until > time:
        if piece.cost + piece.slope * (until - time) < least:
            if piece.cost > least:
                time = min(time + ceil((least - piece.cost) / piece.slope / tick) * tick, until)
            add_piece(
                pieces, Segment(time, piece.cost + piece.slope * (time - piece.time), piece.slope)
            )
            least = piece.cost + piece.slope * (until - piece.time)
            add_piece(pieces, Segment(until, least, 0))
    elif piece.cost < least:
        least = piece.cost
        add_piece(pieces, Segment(time, least, 0))
    return least


cdef inline double linear_until(
    const View* view, const Slot* slot, double* free, double end, bint* follows
) noexcept nogil:
    """Return up to when the job's cost is linear in its end, and the end in the time it is free.

    A job of no length may move on within a break, while its setup does not follow.
    """
    cdef const Calendar* calendar = view.calendar
    cdef double due = view.d[slot.job], until = slot.upper
    cdef int gap
    follows[0] = True
    if end < due or (end == due and late_penalty(view, slot.job, INFINITY) > 0):
        until = min(until, due)
    if calendar == NULL or slot.setup + slot.p == 0:
        return until
    gap = gap_at(calendar, free[0])
    if free[0] >= calendar.closes[gap]:
        gap += 1
        free[0] = calendar.opens[gap]
    cdef double room = calendar.closes[gap] - free[0]
    gap = gap_at(calendar, end)
    if slot.p == 0 and end >= calendar.closes[gap]:
        follows[0] = False
        return min(until, calendar.opens[gap + 1])
    return min(until, calendar.closes[gap], end + room)


cdef bint extend_prefix(Timer* timer, const View* view, const Slot* slot) noexcept nogil:
    """Sweep over the job's ends, to make the next function. Return False if there is no room."""
    cdef const Segment* piece = <Segment*>timer.pieces.items
    cdef const Segment* last = piece + timer.pieces.size - 1
    cdef Room* out = &timer.next_pieces
    cdef job_t job = slot.job
    cdef double free = latest_free(view, slot, slot.setup, slot.lower, piece.time)
    cdef double least_end = slot.lower if slot.p == 0 else -INFINITY, end = -INFINITY
    cdef double stride = 0, before, until, bend, own, slope, least
    cdef bint follows
    out.size = 0
    while grow(timer, out, out.size + 2, sizeof(Segment)):
        before, end = end, max(time_job(view, job, free, slot.setup, slot.p).end, least_end)
        if end > slot.upper and out.size > 0:
            break
        free = latest_free(view, slot, slot.setup, end, free)
        until = linear_until(view, slot, &free, end, &follows)
        while piece < last and piece[1].time <= free:
            piece += 1
        bend = end + (piece[1].time - free) if follows and piece < last else INFINITY
        until = max(min(until, bend), end)
        own = weighted_tardiness(view, job, end) + late_penalty(view, job, end)
        own += weighted_earliness(view, job, end)
        slope = view.w[job] if end >= view.d[job] else -view.earliness[job]
        slope += piece.slope * follows
        least = lower_minimum(
            out, Segment(end, piece.cost + piece.slope * (free - piece.time) + own, slope), until,
            view.tick,
        )
        timer.work += 12 if view.calendar == NULL else 35
        if end >= view.d[job] or view.earliness[job] == 0:  # No later end costs the job less.
            if piece == last or last.cost + own >= least:
                break
        if until == bend:
            free, least_end = piece[1].time, until
        elif until - end > view.tick / 2:
            free, least_end = latest_free(view, slot, slot.setup, until, free), until
        else:  # The stride grows where rounding has held the sweep up.
            stride = max(view.tick, 4 * DBL_EPSILON * fabs(end), 2 * stride * (end == before))
            free, least_end = free + stride * follows, end + stride * (slot.p == 0)
    timer.pieces, timer.next_pieces = timer.next_pieces, timer.pieces
    return not timer.arena.failed


cdef inline bint note_plateaus(Timer* timer, double tick) noexcept nogil:
    """A plateau also takes the first moment of a piece that goes on from it, as ties end early."""
    cdef const Segment* pieces = <Segment*>timer.pieces.items
    cdef Room* plateaus = &timer.plateaus
    cdef double until
    cdef int k
    if not grow(timer, plateaus, <int64_t>plateaus.size + timer.pieces.size, sizeof(Plateau)):
        return False
    for k in range(timer.pieces.size):
        if pieces[k].slope == 0:
            until = INFINITY
            if k + 1 < timer.pieces.size:
                until = pieces[k + 1].time + tick / 2 * (pieces[k + 1].cost >= pieces[k].cost)
            (<Plateau*>plateaus.items)[plateaus.size] = Plateau(pieces[k].time, until)
            plateaus.size += 1
    return True


cdef bint plan_by_functions(
    Timer* timer, const View* view, int count, Clock clock
) noexcept nogil:
    """The slots must have their windows. Return False if there is no room."""
    cdef int size = view.prefix_size if clock.done == 0 else 0, k
    cdef Segment piece
    timer.pieces.size = timer.plateaus.size = 0
    if not grow(timer, &timer.pieces, size + 1, sizeof(Segment)):
        return False
    add_piece(&timer.pieces, Segment(clock.end, 0, 0))
    for k in range(size):
        piece = view.prefix[k]
        add_piece(&timer.pieces, Segment(clock.end + piece.time, piece.cost, piece.slope))
    for k in range(count):
        timer.slots[k].first_plateau = timer.plateaus.size
        if not (extend_prefix(timer, view, timer.slots + k) and note_plateaus(timer, view.tick)):
            return False
    timer.slots[count].first_plateau = timer.plateaus.size
    return True


cdef inline double best_end_by(
    const Timer* timer, const View* view, const Slot* slot, const Slot* following, double limit
) noexcept nogil:
    """Return the first end up to a limit at which the prefix up to this slot costs least."""
    cdef const Plateau* plateaus = <Plateau*>timer.plateaus.items
    cdef int k = slot.first_plateau
    while k + 1 < slot[1].first_plateau and is_reached(view, following, plateaus[k].until, limit):
        limit, k = max(limit, plateaus[k].until), k + 1
    return min(limit, plateaus[k].time)

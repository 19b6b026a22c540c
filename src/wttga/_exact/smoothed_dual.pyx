"""The Lagrangian dual under log-sum-exp smoothing (Nesterov, 2005), in O(knots) for each job.

Each job takes a soft minimum over a list of ends, with first and second derivatives. This only
guides the choice of multipliers, so nothing here affects soundness.
"""

cdef enum:
    NEGLIGIBLE = 7  # An end that is dearer by so many times the temperature has no weight.

cdef struct Usage:  # This says how what a job pays depends on the sums.
    int[6] index
    double[6] amount


cdef void choose_ends(Softener* soft, const TimeMultipliers* multipliers) noexcept nogil:
    cdef int k, part
    cdef double width
    soft.multipliers = multipliers
    soft.end_count = 0
    for k in range(multipliers.size - 1):
        width = multipliers.knot[k + 1] - multipliers.knot[k]
        soft.lean[k] = width / (2 * knot_share(multipliers, k))
        soft.per_width[k] = 1 / width
        for part in range(2):
            soft.ends[soft.end_count] = multipliers.knot[k] + width * part / 2
            soft.pieces[soft.end_count] = k
            soft.end_count += 1
    soft.lean[multipliers.size - 1] = 0


cdef void open_shape(
    Softener* soft, Shape* shape, double temperature, bint may_idle
) noexcept nogil:
    """Begin with minus the charge for the horizon, under the multipliers as they now stand."""
    cdef const TimeMultipliers* multipliers = soft.multipliers
    cdef int order = multipliers.size + 1, k
    cdef double share, busy, odds, curve
    soft.shape, soft.temperature, shape.order = shape, temperature, order
    memset(shape.gradient, 0, order * sizeof(double))
    memset(shape.curvature, 0, order * order * sizeof(double))
    for k in range(soft.end_count):
        soft.paid[k] = paid_in(multipliers, soft.pieces[k], soft.ends[k])
    shape.value = shape.hard_value = 0
    for k in range(multipliers.size):
        share, busy, odds = knot_share(multipliers, k) * multipliers.capacity[k], 1, 0
        if may_idle:  # The machine rather stands still than runs at a multiplier below 0.
            odds = (
                decay(fabs(multipliers.value[k]) / temperature)
                if fabs(multipliers.value[k]) < 20 * temperature else 0
            )
            busy = (1 if multipliers.value[k] > 0 else odds) / (1 + odds)
            shape.value -= share * temperature * logarithm(1 + odds)
        shape.hard_value -= (
            share * (max(multipliers.value[k], 0) if may_idle else multipliers.value[k])
        )
        shape.gradient[k] += busy * multipliers.capacity[k]
        shape.gradient[k + 1] -= busy * multipliers.capacity[k]
        curve = (
            multipliers.capacity[k] * busy * (1 - busy) / (knot_share(multipliers, k) * temperature)
        )
        shape.curvature[k * order + k] += curve
        shape.curvature[(k + 1) * order + k] -= curve
        shape.curvature[(k + 1) * order + k + 1] += curve
    shape.value += shape.hard_value


cdef int add_task(Softener* soft, const Task* task, double copies) noexcept nogil:
    """Add a job's soft minimum, and return the work."""
    cdef const TimeMultipliers* multipliers = soft.multipliers
    cdef double[MAX_ENDS + 3] ends, charges
    cdef double temperature = soft.temperature * task.length, least = INFINITY, total = 0, end
    cdef int count = 0, kept = 0, k
    if not temperature > 0:
        return 1
    for k in range(3):
        end = task.earliest if k == 0 else task.latest if k == 1 else task.due
        if k < 2 or task.earliest < end < task.latest:
            ends[count], charges[count] = end, paid_until(multipliers, end)
            count += 1
    for k in range(count):
        charges[k] += tardiness_cost(task, ends[k]) - paid_until(multipliers, ends[k] - task.length)
        least = min(least, charges[k])
    cdef double floor = task.length * multipliers.lowest - NEGLIGIBLE * temperature, late, start
    cdef int tail = piece_at(multipliers, task.earliest - task.length)
    for k in range(2 * piece_at(multipliers, task.earliest), soft.end_count):
        end = soft.ends[k]
        if end <= task.earliest:
            continue
        late, start = tardiness_cost(task, end), end - task.length
        if end >= task.latest or late + floor > least:  # No later end has any weight.
            break
        while multipliers.knot[tail + 1] < start:
            tail += 1
        ends[count], charges[count] = end, soft.paid[k] + (late - paid_in(multipliers, tail, start))
        least = min(least, charges[count])
        count += 1
    for k in range(count):
        ends[kept], charges[kept] = ends[k], charges[k] - least
        kept += charges[kept] < NEGLIGIBLE * temperature
    for k in range(kept):
        charges[k] = decay(charges[k] / temperature)
        total += charges[k]
    soft.shape.hard_value += copies * least
    soft.shape.value += copies * (least - temperature * logarithm(total))
    for k in range(kept):
        charges[k] /= total
    return 30 + 3 * count + add_derivatives(soft, task, ends, charges, kept, copies)


cdef inline void use_until(
    const Softener* soft, double time, double sign, Usage* usage, int first
) noexcept nogil:
    """What is paid until a time is a quadratic B-spline of three sums."""
    cdef int piece = piece_at(soft.multipliers, time), k
    cdef double along = (time - soft.multipliers.knot[piece]) * soft.per_width[piece]
    usage.amount[first] = sign * (1 - along) * (1 - along) * soft.lean[piece]
    usage.amount[first + 2] = sign * along * along * (1 - soft.lean[piece + 1])
    usage.amount[first + 1] = sign - usage.amount[first] - usage.amount[first + 2]
    for k in range(3):
        usage.index[first + k] = piece + k


cdef int add_derivatives(
    Softener* soft, const Task* task, const double* ends, const double* chances, int count,
    double copies,
) noexcept nogil:
    """The gradient is the mean usage over the ends, and the curvature its covariance."""
    cdef Shape* shape = soft.shape
    cdef double[MAX_KNOTS + 1] mean, amounts
    cdef int[MAX_KNOTS + 1] used
    cdef double scale = copies / (soft.temperature * task.length), factor
    cdef double* row
    cdef int order = shape.order, used_count = 0, k, one, two
    cdef Usage usage
    memset(mean, 0, order * sizeof(double))
    for k in range(count):
        use_until(soft, ends[k] - task.length, -1, &usage, 0)
        use_until(soft, ends[k], 1, &usage, 3)
        for one in range(6):
            mean[usage.index[one]] += chances[k] * usage.amount[one]
            row = shape.curvature + usage.index[one] * order
            factor = scale * chances[k] * usage.amount[one]
            for two in range(6 if count > 1 else 0):
                row[usage.index[two]] += factor * usage.amount[two]
    for k in range(order):
        used[used_count], amounts[used_count] = k, mean[k]
        used_count += mean[k] != 0
    for one in range(used_count):
        shape.gradient[used[one]] += copies * amounts[one]
        row = shape.curvature + used[one] * order
        factor = scale * amounts[one]
        for two in range(one + 1 if count > 1 else 0):
            row[used[two]] -= factor * amounts[two]
    return order + 50 * count + used_count * used_count // 2

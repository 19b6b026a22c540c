"""Dual ascent by Newton's method, for the bound of lagrangian.pyx.

The known schedule gives the knots and the first multipliers. Newton's method then climbs a smooth
version of the bound, which is cooled step by step towards the true one. A step takes O(n · knots +
knots³). Only `settle_lagrangian` reports a bound, from the exact charges.
"""

cdef enum:
    KNOTS = 140
    SLIDE_WORK = 5  # This is charged for each knot and job.

cdef extern from *:
    const double LARGEST "1e100"  # Within this, and its inverse, no charge overflows.

cdef enum:
    SAMPLE = 4000  # So many jobs, spread over the schedule, guide the multipliers.
    MAX_STEPS = 150

cdef struct NewtonAscent:
    TimeMultipliers* multipliers
    const double* rates
    Softener soft
    Shape here
    Shape trial
    double* matrix
    int sample_size
    double copies  # Each job in the sample stands for so many.
    double temperature
    double damping
    double promised  # This is the gain that the last step should have made.


cdef inline bint is_in_range(double horizon) noexcept nogil:
    return 1 / LARGEST < horizon < LARGEST


cdef Task task_of(const Proof* proof, int job) noexcept nogil:
    cdef const Jobs* jobs = proof.jobs
    return Task(
        jobs.least_time[job], jobs.w[job], jobs.d[job],
        proof.earliest_end[job], proof.latest_end[job],
    )


cdef double rounding_of(const Proof* proof, const TimeMultipliers* multipliers) noexcept nogil:
    """Return more than the error in a sum of all jobs' charges, less the horizon's.

    What is paid until a time has a few roundings for each knot, each below the horizon at the
    largest multiplier. Tardiness is never negative, so its rounding is relative to the cost.
    """
    cdef double dearest = 1e-150  # This covers any underflow.
    cdef int k
    for k in range(multipliers.size):
        dearest = max(dearest, fabs(multipliers.value[k]))
    cdef double largest = (multipliers.size + 16) * dearest * proof.jobs.horizon + proof.cost
    return 16 * (proof.n + 2.0) * DBL_EPSILON * largest


cdef void settle_lagrangian(Proof* proof, const TimeMultipliers* multipliers) noexcept nogil:
    """Raise the proof's bound to that of the multipliers."""
    cdef double bound = -multipliers.paid[multipliers.size - 1]
    cdef int k
    for k in range(multipliers.size if not is_plain(proof.jobs) else 0):
        # This time may go unused.
        bound += knot_share(multipliers, k) * min(multipliers.value[k], 0)
    for k in range(proof.n):
        bound += least_charge(multipliers, task_of(proof, k))
        if has_ended(proof, SLIDE_WORK * multipliers.size):
            return
    raise_bound(proof, bound - rounding_of(proof, multipliers))


cdef bint bound_by_dual_ascent(Proof* proof, TimeMultipliers* multipliers) noexcept nogil:
    """The proof's windows must be set. True if it goes on, with `multipliers` set."""
    if not is_in_range(proof.jobs.horizon):
        return False
    read_schedule(proof, multipliers)
    if not ascend_multipliers(proof, multipliers, NULL):
        return False
    settle_lagrangian(proof, multipliers)
    return not has_ended(proof, 0)


cdef bint ascend_multipliers(
    Proof* proof, TimeMultipliers* multipliers, const double* rates
) noexcept nogil:
    """Climb from the first multipliers. Return False if the budget cannot even settle them.

    `rates`, unless NULL, say which share of the capacity each job takes while it runs.
    """
    cdef NewtonAscent ascent
    if (
        not multipliers.value[0] < LARGEST
        or proof.work + settling_work(proof, multipliers) > proof.budget
    ):
        return False
    cdef int cells = (multipliers.size + 1) * (multipliers.size + 1)
    memset(&ascent, 0, sizeof(ascent))
    ascent.multipliers, ascent.rates = multipliers, rates
    ascent.matrix = <double*>take(&proof.arena, 3 * cells, sizeof(double))
    if ascent.matrix == NULL:
        proof.outcome = OUT_OF_MEMORY
        return False
    ascent.here.curvature, ascent.trial.curvature = ascent.matrix + cells, ascent.matrix + 2 * cells
    choose_ends(&ascent.soft, multipliers)
    choose_sample(proof, &ascent)
    cool(proof, &ascent)
    return True


cdef inline int64_t settling_work(
    const Proof* proof, const TimeMultipliers* multipliers
) noexcept nogil:
    return <int64_t>SLIDE_WORK * multipliers.size * proof.n


cdef void read_schedule(Proof* proof, TimeMultipliers* multipliers) noexcept nogil:
    """Put most knots where jobs are late or nearly so. The multiplier falls by each late weight."""
    cdef const Jobs* jobs = proof.jobs
    cdef const View* view = &jobs.machines[0].grid
    cdef Clock clock
    cdef double near = 2 * jobs.horizon / proof.n, apart = 1e-9 * jobs.horizon
    cdef double end, multiplier = 0, interest, spacing = INFINITY
    cdef int position, size = 1, _
    cdef job_t job
    for _ in range(2):  # The first lap only adds up.
        multipliers.knot[0], multipliers.value[0] = 0, -multiplier
        clock, multiplier, interest = start_clock(view), -multiplier, 0
        for position in range(proof.n):
            job = proof.best[position]
            end = append_job(view, &clock, job).end
            multiplier -= jobs.w[job] * (end > jobs.d[job])
            interest += 1 if end + near > jobs.d[job] else min(0.15, 20.0 / proof.n)
            if (
                interest >= spacing
                and multipliers.knot[size - 1] + apart < end < jobs.horizon - apart
            ):
                multipliers.knot[size], multipliers.value[size] = end, multiplier
                interest -= spacing
                size += size < MAX_KNOTS - 1
        spacing = max(interest / KNOTS, 2 if proof.is_rough else 1)
    multipliers.knot[size], multipliers.value[size] = jobs.horizon, 0
    multipliers.size = size + 1
    for position in range(multipliers.size):
        multipliers.capacity[position] = 1
    index_knots(multipliers)
    add_up_multipliers(multipliers)
    proof.work += 10 * proof.n + 2000


cdef inline job_t sampled(const Proof* proof, const NewtonAscent* ascent, int k) noexcept nogil:
    return proof.best[(2 * k + 1) * <int64_t>proof.n // (2 * ascent.sample_size)]


cdef void choose_sample(const Proof* proof, NewtonAscent* ascent) noexcept nogil:
    cdef double sampled_time = 0, total = 0
    cdef int k
    ascent.sample_size = min(proof.n, SAMPLE)
    for k in range(proof.n):
        total += proof.jobs.least_time[k]
    for k in range(ascent.sample_size):
        sampled_time += proof.jobs.least_time[sampled(proof, ascent, k)]
    ascent.copies = total / sampled_time if sampled_time > 0 else 1


cdef void measure_shape(Proof* proof, NewtonAscent* ascent, Shape* shape) noexcept nogil:
    cdef Task task
    cdef double rate
    cdef job_t job
    cdef int k
    add_up_multipliers(ascent.multipliers)
    open_shape(&ascent.soft, shape, ascent.temperature, not is_plain(proof.jobs))
    for k in range(ascent.sample_size):
        job = sampled(proof, ascent, k)
        task, rate = task_of(proof, job), 1 if ascent.rates == NULL else ascent.rates[job]
        task.weight /= rate
        if has_ended(proof, add_task(&ascent.soft, &task, ascent.copies * rate)):
            return


cdef inline double doubt(const Proof* proof, const NewtonAscent* ascent) noexcept nogil:
    """Return how far the bound may yet rise, in the unit of a multiplier."""
    cdef double cost = max(proof.cost - proof.jobs.offset, 1 / LARGEST)
    return min(max(cost - ascent.here.hard_value, 1e-4 * cost), cost) / proof.jobs.horizon


cdef inline bint is_cool(const Proof* proof, const NewtonAscent* ascent) noexcept nogil:
    """Where the schedule is poor, the doubt is mostly about it, so the bound's size counts too."""
    cdef double size = max(ascent.here.hard_value / proof.jobs.horizon, doubt(proof, ascent) / 10)
    cdef double leniency = 3 if proof.is_rough or proof.has_shortcuts else 1
    return ascent.temperature < leniency * min(0.3 * doubt(proof, ascent), 0.01 * size)


cdef void cool(Proof* proof, NewtonAscent* ascent) noexcept nogil:
    """Leave enough of the budget, or of the time, to settle."""
    cdef int64_t reserve = settling_work(proof, ascent.multipliers)
    cdef int64_t step_work = ascent.sample_size * (100 + 10 * ascent.multipliers.size), before
    cdef int _
    if proof.work + 4 * step_work + reserve > proof.budget:
        return
    ascent.temperature, ascent.damping = 1e-9 * doubt(proof, ascent), 0.1
    measure_shape(proof, ascent, &ascent.here)
    ascent.temperature = 0.3 * doubt(proof, ascent)
    measure_shape(proof, ascent, &ascent.here)
    for _ in range(MAX_STEPS):
        if has_ended(proof, 0) or proof.is_hurried:
            return
        if proof.work + 2 * step_work + reserve > proof.budget:
            return
        before = proof.work
        step(proof, ascent)
        step_work = proof.work - before
        if (
            ascent.promised
            < (0.3 if proof.is_rough else 0.03) * ascent.temperature * proof.jobs.horizon
        ):
            if is_cool(proof, ascent):
                return
            ascent.temperature /= 3
            measure_shape(proof, ascent, &ascent.here)


cdef void step(Proof* proof, NewtonAscent* ascent) noexcept nogil:
    """Try one step of Levenberg and Marquardt's method."""
    cdef TimeMultipliers* multipliers = ascent.multipliers
    cdef double[MAX_KNOTS + 1] change, before
    cdef int order = ascent.here.order, k
    cdef double gain = -INFINITY
    memcpy(ascent.matrix, ascent.here.curvature, order * order * sizeof(double))
    memcpy(change, ascent.here.gradient, order * sizeof(double))
    memcpy(before, multipliers.value, multipliers.size * sizeof(double))
    add_damping(ascent)
    proof.work += order * order * (order + 30) // 12
    ascent.promised = INFINITY
    if solve_definite(ascent.matrix, change, order):
        ascent.promised = 0
        for k in range(order):
            ascent.promised += change[k] * ascent.here.gradient[k] / 2
        for k in range(multipliers.size):
            multipliers.value[k] += (change[k + 1] - change[k]) / knot_share(multipliers, k)
            if not fabs(multipliers.value[k]) < LARGEST:
                ascent.promised = INFINITY
    if ascent.promised < INFINITY:
        measure_shape(proof, ascent, &ascent.trial)
        gain = ascent.trial.value - ascent.here.value
    if 0 < gain < INFINITY:
        ascent.here, ascent.trial = ascent.trial, ascent.here
        if gain > 0.7 * ascent.promised:
            ascent.damping = max(ascent.damping / 4, 1e-7)
    else:
        memcpy(multipliers.value, before, multipliers.size * sizeof(double))
        add_up_multipliers(multipliers)
        ascent.damping *= 8


cdef void add_damping(NewtonAscent* ascent) noexcept nogil:
    """Resist a change in the slope of the multiplier, and slightly one in the multiplier itself."""
    cdef const TimeMultipliers* multipliers = ascent.multipliers
    cdef int order = ascent.here.order, k, one, two
    cdef double[3] rise
    cdef double scale = ascent.damping / ascent.temperature, weight
    for k in range(multipliers.size):
        rise[0] = 1 / knot_share(multipliers, k)
        weight = 0.001 * scale * rise[0]
        # This also holds the first sum at 0.
        ascent.matrix[k * order + k] += weight * (1 + (k == 0))
        ascent.matrix[(k + 1) * order + k] -= weight
        ascent.matrix[(k + 1) * order + k + 1] += weight
        if k + 1 < multipliers.size:
            rise[2] = 1 / knot_share(multipliers, k + 1)
            rise[1] = -rise[0] - rise[2]
            weight = scale * (multipliers.knot[k + 1] - multipliers.knot[k])
            for one in range(3):
                for two in range(one + 1):
                    ascent.matrix[(k + one) * order + k + two] += weight * rise[one] * rise[two]

"""Find prices under which the bound of lagrangian.pxd is high.

The known schedule gives the knots and the first prices. Newton's method then climbs a smooth
version of the bound, which is cooled step by step towards the true one. Only `settle` reports
a bound, from the exact charges.
"""

cdef enum:
    KNOTS = 140
    SLIDE_WORK = 5  # for each knot and job

cdef extern from *:
    const double LARGEST "1e100"  # within this, and its inverse, no charge overflows

cdef enum:
    SAMPLE = 4000  # of the jobs, spread over the schedule, guide the prices
    MAX_STEPS = 150

cdef struct Climb:
    Prices* prices
    const double* rates
    Softener soft
    Shape here
    Shape trial
    double* matrix
    int sample_size
    double copies  # how many jobs each in the sample stands for
    double heat
    double damping
    double promised  # the gain that the last step should have made


cdef inline bint is_priceable(double horizon) noexcept nogil:
    return 1 / LARGEST < horizon < LARGEST


cdef Task task_of(const Proof* proof, int job) noexcept nogil:
    cdef const Jobs* jobs = proof.jobs
    return Task(
        jobs.least_time[job], jobs.w[job], jobs.d[job],
        proof.earliest_end[job], proof.latest_end[job],
    )


cdef double rounding_of(const Proof* proof, const Prices* prices) noexcept nogil:
    """More than a sum of one charge for each job, less the horizon's price, can be off by.

    What is paid until a time has a few roundings for each knot, each below the horizon at the
    dearest price. Tardiness is never negative, so its rounding is relative to the cost.
    """
    cdef double dearest = 1e-150  # which covers any underflow
    cdef int k
    for k in range(prices.size):
        dearest = max(dearest, fabs(prices.price[k]))
    cdef double largest = (prices.size + 16) * dearest * proof.jobs.horizon + proof.cost
    return 16 * (proof.n + 2.0) * DBL_EPSILON * largest


cdef void settle_lagrangian(Proof* proof, const Prices* prices) noexcept nogil:
    """Raise the proof's bound to that of the prices."""
    cdef double bound = -prices.paid[prices.size - 1]
    cdef int k
    for k in range(prices.size if not is_plain(proof.jobs) else 0):
        bound += knot_share(prices, k) * min(prices.price[k], 0)  # this time may go unused
    for k in range(proof.n):
        bound += least_charge(prices, task_of(proof, k))
        if has_ended(proof, SLIDE_WORK * prices.size):
            return
    raise_bound(proof, bound - rounding_of(proof, prices))


cdef bint bound_by_prices(Proof* proof, Prices* prices) noexcept nogil:
    """The proof's windows must be set. True if it goes on, with `prices` set."""
    if not is_priceable(proof.jobs.horizon):
        return False
    read_schedule(proof, prices)
    if not tune_prices(proof, prices, NULL):
        return False
    settle_lagrangian(proof, prices)
    return not has_ended(proof, 0)


cdef bint tune_prices(Proof* proof, Prices* prices, const double* rates) noexcept nogil:
    """From the knots and first prices. False if there is not the budget even to settle them.

    `rates`, unless NULL, say which share of the capacity each job takes while it runs.
    """
    cdef Climb climb
    if not prices.price[0] < LARGEST or proof.work + settling_work(proof, prices) > proof.budget:
        return False
    cdef int cells = (prices.size + 1) * (prices.size + 1)
    memset(&climb, 0, sizeof(climb))
    climb.prices, climb.rates = prices, rates
    climb.matrix = <double*>take(&proof.arena, 3 * cells, sizeof(double))
    if climb.matrix == NULL:
        proof.outcome = OUT_OF_MEMORY
        return False
    climb.here.curvature, climb.trial.curvature = climb.matrix + cells, climb.matrix + 2 * cells
    choose_ends(&climb.soft, prices)
    choose_sample(proof, &climb)
    cool(proof, &climb)
    return True


cdef inline int64_t settling_work(const Proof* proof, const Prices* prices) noexcept nogil:
    return <int64_t>SLIDE_WORK * prices.size * proof.n


cdef void read_schedule(Proof* proof, Prices* prices) noexcept nogil:
    """Put most knots where jobs are late or nearly so. The price falls by each late weight."""
    cdef const Jobs* jobs = proof.jobs
    cdef const View* view = &jobs.machines[0].grid
    cdef Clock clock
    cdef double near = 2 * jobs.horizon / proof.n, apart = 1e-9 * jobs.horizon
    cdef double end, price = 0, interest, spacing = INFINITY
    cdef int position, size = 1, _
    cdef job_t job
    for _ in range(2):  # the first lap only adds up
        prices.knot[0], prices.price[0] = 0, -price
        clock, price, interest = start_clock(view), -price, 0
        for position in range(proof.n):
            job = proof.best[position]
            end = append_job(view, &clock, job).end
            price -= jobs.w[job] * (end > jobs.d[job])
            interest += 1 if end + near > jobs.d[job] else min(0.15, 20.0 / proof.n)
            if interest >= spacing and prices.knot[size - 1] + apart < end < jobs.horizon - apart:
                prices.knot[size], prices.price[size] = end, price
                interest -= spacing
                size += size < MAX_KNOTS - 1
        spacing = max(interest / KNOTS, 2 if proof.is_rough else 1)
    prices.knot[size], prices.price[size] = jobs.horizon, 0
    prices.size = size + 1
    for position in range(prices.size):
        prices.capacity[position] = 1
    index_knots(prices)
    add_up_prices(prices)
    proof.work += 10 * proof.n + 2000


cdef inline job_t sampled(const Proof* proof, const Climb* climb, int k) noexcept nogil:
    return proof.best[(2 * k + 1) * <int64_t>proof.n // (2 * climb.sample_size)]


cdef void choose_sample(const Proof* proof, Climb* climb) noexcept nogil:
    cdef double sampled_time = 0, total = 0
    cdef int k
    climb.sample_size = min(proof.n, SAMPLE)
    for k in range(proof.n):
        total += proof.jobs.least_time[k]
    for k in range(climb.sample_size):
        sampled_time += proof.jobs.least_time[sampled(proof, climb, k)]
    climb.copies = total / sampled_time if sampled_time > 0 else 1


cdef void measure_shape(Proof* proof, Climb* climb, Shape* shape) noexcept nogil:
    cdef Task task
    cdef double rate
    cdef job_t job
    cdef int k
    add_up_prices(climb.prices)
    open_shape(&climb.soft, shape, climb.heat, not is_plain(proof.jobs))
    for k in range(climb.sample_size):
        job = sampled(proof, climb, k)
        task, rate = task_of(proof, job), 1 if climb.rates == NULL else climb.rates[job]
        task.weight /= rate
        if has_ended(proof, add_task(&climb.soft, &task, climb.copies * rate)):
            return


cdef inline double doubt(const Proof* proof, const Climb* climb) noexcept nogil:
    """How far the bound may yet rise, as a price."""
    cdef double cost = max(proof.cost - proof.jobs.offset, 1 / LARGEST)
    return min(max(cost - climb.here.hard_value, 1e-4 * cost), cost) / proof.jobs.horizon


cdef inline bint is_cool(const Proof* proof, const Climb* climb) noexcept nogil:
    """Where the schedule is poor, the doubt is mostly about it, so the bound's size counts too."""
    cdef double size = max(climb.here.hard_value / proof.jobs.horizon, doubt(proof, climb) / 10)
    cdef double leniency = 3 if proof.is_rough else 1
    return climb.heat < leniency * min(0.3 * doubt(proof, climb), 0.01 * size)


cdef void cool(Proof* proof, Climb* climb) noexcept nogil:
    """Leave enough of the budget, or of the time, to settle."""
    cdef int64_t reserve = settling_work(proof, climb.prices)
    cdef int64_t step_work = climb.sample_size * (100 + 10 * climb.prices.size), before
    cdef int _
    if proof.work + 4 * step_work + reserve > proof.budget:
        return
    climb.heat, climb.damping = 1e-9 * doubt(proof, climb), 0.1
    measure_shape(proof, climb, &climb.here)
    climb.heat = 0.3 * doubt(proof, climb)
    measure_shape(proof, climb, &climb.here)
    for _ in range(MAX_STEPS):
        if has_ended(proof, 0) or proof.is_hurried:
            return
        if proof.work + 2 * step_work + reserve > proof.budget:
            return
        before = proof.work
        step(proof, climb)
        step_work = proof.work - before
        if climb.promised < (0.3 if proof.is_rough else 0.03) * climb.heat * proof.jobs.horizon:
            if is_cool(proof, climb):
                return
            climb.heat /= 3
            measure_shape(proof, climb, &climb.here)


cdef void step(Proof* proof, Climb* climb) noexcept nogil:
    """Try one step of Levenberg and Marquardt's method."""
    cdef Prices* prices = climb.prices
    cdef double[MAX_KNOTS + 1] change, before
    cdef int order = climb.here.order, k
    cdef double gain = -INFINITY
    memcpy(climb.matrix, climb.here.curvature, order * order * sizeof(double))
    memcpy(change, climb.here.gradient, order * sizeof(double))
    memcpy(before, prices.price, prices.size * sizeof(double))
    add_damping(climb)
    proof.work += order * order * (order + 30) // 12
    climb.promised = INFINITY
    if solve_definite(climb.matrix, change, order):
        climb.promised = 0
        for k in range(order):
            climb.promised += change[k] * climb.here.gradient[k] / 2
        for k in range(prices.size):
            prices.price[k] += (change[k + 1] - change[k]) / knot_share(prices, k)
            if not fabs(prices.price[k]) < LARGEST:
                climb.promised = INFINITY
    if climb.promised < INFINITY:
        measure_shape(proof, climb, &climb.trial)
        gain = climb.trial.value - climb.here.value
    if 0 < gain < INFINITY:
        climb.here, climb.trial = climb.trial, climb.here
        if gain > 0.7 * climb.promised:
            climb.damping = max(climb.damping / 4, 1e-7)
    else:
        memcpy(prices.price, before, prices.size * sizeof(double))
        add_up_prices(prices)
        climb.damping *= 8


cdef void add_damping(Climb* climb) noexcept nogil:
    """Resist a change in the slope of the price, and slightly one in the price itself."""
    cdef const Prices* prices = climb.prices
    cdef int order = climb.here.order, k, one, two
    cdef double[3] rise
    cdef double scale = climb.damping / climb.heat, weight
    for k in range(prices.size):
        rise[0] = 1 / knot_share(prices, k)
        weight = 0.001 * scale * rise[0]
        climb.matrix[k * order + k] += weight * (1 + (k == 0))  # and hold the first sum at 0
        climb.matrix[(k + 1) * order + k] -= weight
        climb.matrix[(k + 1) * order + k + 1] += weight
        if k + 1 < prices.size:
            rise[2] = 1 / knot_share(prices, k + 1)
            rise[1] = -rise[0] - rise[2]
            weight = scale * (prices.knot[k + 1] - prices.knot[k])
            for one in range(3):
                for two in range(one + 1):
                    climb.matrix[(k + one) * order + k + two] += weight * rise[one] * rise[two]

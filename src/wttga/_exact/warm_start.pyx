"""First multipliers for the sublimation DP under any cost, in O(n · CELLS) a step.

A subgradient method climbs the Lagrangian relaxation of the machine's capacity, on a coarse grid of
time. The multiplier on time falls at the end of each cell by an amount of 0 or more, whose gradient
is how much more work is done by then than there is time for. No bound is taken from this.
"""

cdef enum:
    CELLS = 128
    WARM_STEPS = 300

cdef struct CellMultipliers:
    double[CELLS] falls
    double[CELLS] direction
    double[CELLS] rates     # This is the multiplier within each cell.
    double[CELLS + 1] paid  # All the time before each cell costs this much.

cdef struct Sample:  # This is a job, with its times in cells.
    double length
    double least         # It costs no less than this.
    double due           # It costs just that up to this end.
    double[CELLS] costs  # It costs this much at the end of each cell.
    double charge        # It paid this in the last step.


cdef inline double paid_by(const CellMultipliers* dual, double time) noexcept nogil:
    cdef int cell = min(<int>max(time, 0), CELLS - 1)
    return dual.paid[cell] + (time - cell) * dual.rates[cell]


cdef void guess_multipliers(Proof* proof) noexcept nogil:
    """Each job starts from the least that it can pay, for its end and for its time."""
    cdef CellMultipliers dual
    cdef double[CELLS] used
    cdef int n = proof.n, _
    cdef Sample* samples = <Sample*>take(&proof.arena, n, sizeof(Sample))
    cdef double best = -INFINITY, pace = 1, value
    cdef job_t job
    if samples == NULL:
        return
    memset(&dual, 0, sizeof(dual))
    for job in range(n):
        sample_costs(proof, job, samples + job)
    for _ in range(WARM_STEPS):
        memset(used, 0, sizeof(used))
        value = -dual.paid[CELLS]
        for job in range(n):
            value += place_cheapest(samples + job, &dual, used)
        for job in range(n if value > best else 0):
            set_multiplier(proof, job, samples[job].charge)
        best, pace = max(best, value), pace * (1.05 if value > best else 0.97)
        step_multipliers(&dual, used, 0.5 * min(pace, 1) * (proof.cost - best))
        if has_ended(proof, n * CELLS // 2):
            return


cdef void step_multipliers(CellMultipliers* dual, const double* used, double gain) noexcept nogil:
    """Take Polyak's step for this gain, along a moving average of the gradients."""
    cdef double excess = 0, norm = 1e-9, rate = 0
    cdef int cell
    for cell in range(CELLS):
        excess += used[cell] - 1
        dual.direction[cell] = 0.8 * dual.direction[cell] + 0.2 * excess
        if dual.falls[cell] > 0 or dual.direction[cell] > 0:
            norm += dual.direction[cell] * dual.direction[cell]
    for cell in range(CELLS - 1, -1, -1):
        dual.falls[cell] = max(dual.falls[cell] + gain / norm * dual.direction[cell], 0)
        dual.rates[cell] = rate = rate + dual.falls[cell]
    for cell in range(CELLS):
        dual.paid[cell + 1] = dual.paid[cell] + dual.rates[cell]


cdef void sample_costs(const Proof* proof, job_t job, Sample* sample) noexcept nogil:
    cdef int low = proof.length[job], high = proof.horizon, end, cell
    for cell in range(CELLS):
        end = <int>((cell + 1) * <int64_t>proof.horizon // CELLS)
        sample.costs[cell] = node_cost(proof, job, end) if end >= low else INFINITY
    sample.length, sample.least = low * <double>CELLS / high, node_cost(proof, job, low)
    while low < high:
        end = (low + high + 1) // 2
        if node_cost(proof, job, end) > sample.least:
            high = end - 1
        else:
            low = end
    sample.due = low * <double>CELLS / proof.horizon


cdef double place_cheapest(Sample* job, const CellMultipliers* dual, double* used) noexcept nogil:
    """Return the job's least charge, and add the time that it then takes to each cell's use."""
    cdef double end = job.due, own
    cdef double least = job.least + paid_by(dual, end) - paid_by(dual, end - job.length)
    cdef int cell
    for cell in range(<int>end, CELLS):
        if job.costs[cell] >= least:
            break
        own = job.costs[cell] + dual.paid[cell + 1] - paid_by(dual, cell + 1 - job.length)
        if own < least:
            least, end = own, cell + 1
    for cell in range(max(<int>(end - job.length), 0), min(<int>end + 1, CELLS)):
        used[cell] += min(end, cell + 1) - max(end - job.length, cell)
    job.charge = least
    return least

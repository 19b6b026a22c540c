"""The price of machine time, on several machines.

A moment of each machine costs the one price times its share of the total speed. No plan uses a
moment twice, so its cost is at least what each job would pay on its own best machine at its own
best time, less the price of all machines' time. The prices end a little after the known plan, and
later time is free. That holds for any prices of 0 or more.

Only the tuning simplifies: it keeps each job on its quickest machine.
"""

cdef struct Market:
    Jobs quickest  # each job as it is on its quickest machine, up to the end of the prices
    double* rates  # by job: that machine's share
    double speed   # of all machines
    Keyed* ends    # the jobs of the known plan, by their ends
    job_t* plan


cdef inline void bound_fleet(Proof* proof) noexcept nogil:
    cdef const Jobs* jobs = proof.jobs
    cdef int n = proof.n
    cdef Market market
    cdef Prices prices
    market.quickest = jobs[0]
    market.rates = <double*>take(&proof.arena, 4 * n, sizeof(double))
    market.ends = <Keyed*>take(&proof.arena, 2 * n, sizeof(Keyed))
    market.plan = <job_t*>take(&proof.arena, 2 * n, sizeof(job_t))
    cdef Clock* clocks = <Clock*>take(&proof.arena, jobs.m, sizeof(Clock))
    if proof.arena.failed:
        proof.outcome = OUT_OF_MEMORY
        return
    read_plan(proof, &market, clocks)
    if not is_priceable(market.quickest.horizon) or not describe_quickest(proof, &market):
        return
    choose_knots(proof, &market, &prices)
    proof.jobs = &market.quickest
    cdef bint is_tuned = tune_prices(proof, &prices, market.rates)
    cdef double rounding = (jobs.m + 4) * rounding_of(proof, &prices)
    proof.jobs = jobs
    if is_tuned:
        settle_fleet(proof, &market, &prices, rounding)


cdef inline void read_plan(Proof* proof, Market* market, Clock* clocks) noexcept nogil:
    cdef const Jobs* jobs = proof.jobs
    cdef double longest = 0
    cdef int n = proof.n, number, k
    cdef job_t job
    copy_plan(jobs, market.plan, proof.best)
    assign_machines(jobs, market.plan)
    market.speed = 0
    for number in range(jobs.m):
        clocks[number] = start_clock(&jobs.machines[number].grid)
        market.speed += jobs.machines[number].given.speed
    for k in range(n):
        job = market.plan[k]
        number = market.plan[n + job]
        append_job(&jobs.machines[number].grid, &clocks[number], job)
        market.ends[k], longest = Keyed(clocks[number].end, job), max(longest, jobs.p[job])
    sort_keyed(market.ends, n)
    market.quickest.horizon = min(market.ends[n - 1].key + longest, jobs.horizon)
    proof.work += n * (30 + 2 * jobs.m)


cdef inline bint describe_quickest(Proof* proof, Market* market) noexcept nogil:
    """False if the speeds are too far apart for their shares to be sure."""
    cdef const Jobs* jobs = proof.jobs
    cdef double horizon = market.quickest.horizon, least
    cdef int n = proof.n, machine, quickest
    cdef job_t job
    for machine in range(jobs.m):
        if not jobs.machines[machine].given.speed > 1e-30 * market.speed:
            return False
    market.quickest.least_time = market.rates + n
    proof.earliest_end, proof.latest_end = market.rates + 2 * n, market.rates + 3 * n
    for job in range(n):
        least, quickest = INFINITY, 0
        for machine in range(jobs.m):
            if duration(&jobs.machines[machine].grid, job) < least and may_run(jobs, machine, job):
                least, quickest = duration(&jobs.machines[machine].grid, job), machine
        market.rates[job] = jobs.machines[quickest].given.speed / market.speed
        market.quickest.least_time[job] = least = min(least + jobs.least_setup[job], horizon)
        proof.earliest_end[job] = min(max(proof.jobs.soonest_end[job], least), horizon)
        proof.latest_end[job] = horizon
        if has_ended(proof, 3 * jobs.m):
            return False
    return True


cdef inline void choose_knots(
    const Proof* proof, const Market* market, Prices* prices
) noexcept nogil:
    """At the ends of the known plan's jobs. The price falls by each late weight."""
    cdef const Jobs* jobs = proof.jobs
    cdef double horizon = market.quickest.horizon, price = 0, end
    cdef double apart = horizon / min(KNOTS, 2 * proof.n + 10)
    cdef int size = 1, machine, k
    for k in range(proof.n):
        price += jobs.w[market.ends[k].item] * (market.ends[k].key > jobs.d[market.ends[k].item])
    prices.knot[0], prices.price[0] = 0, price
    for k in range(proof.n):
        end = market.ends[k].key
        price -= jobs.w[market.ends[k].item] * (end > jobs.d[market.ends[k].item])
        if prices.knot[size - 1] + apart < end < horizon - apart and size < MAX_KNOTS - 1:
            prices.knot[size], prices.price[size] = end, price
            size += 1
    prices.knot[size], prices.price[size], prices.size = horizon, 0, size + 1
    for k in range(prices.size):
        prices.capacity[k] = 0
        for machine in range(jobs.m):
            if jobs.machines[machine].grid.start <= prices.knot[k]:
                prices.capacity[k] += jobs.machines[machine].given.speed / market.speed
    index_knots(prices)
    add_up_prices(prices)


cdef inline void settle_fleet(
    Proof* proof, const Market* market, Prices* prices, double rounding
) noexcept nogil:
    cdef const Jobs* jobs = proof.jobs
    cdef double horizon = market.quickest.horizon, bound = 0, least, charge, rate, best_rate = 0
    cdef int machine, k
    cdef job_t job
    cdef Task task, best
    cdef bint is_beaten
    for k in range(prices.size):
        prices.price[k] = max(prices.price[k], 0)
    add_up_prices(prices)
    for machine in range(jobs.m):
        least = paid_until(prices, min(jobs.machines[machine].grid.start, horizon))
        rate = jobs.machines[machine].given.speed / market.speed
        bound -= rate * (prices.paid[prices.size - 1] - least)
    for job in range(proof.n):
        least = best.length = best.earliest = INFINITY
        for machine in range(jobs.m):
            if jobs.machines[machine].full_class != machine:
                continue
            rate = jobs.machines[machine].given.speed / market.speed
            task.length = duration(&jobs.machines[machine].grid, job) + jobs.least_setup[job]
            task.earliest = earliest_end(jobs, machine, job)
            # A machine that is no quicker, sooner or cheaper than the best so far cannot beat it.
            is_beaten = task.length >= best.length and task.earliest >= best.earliest
            if (is_beaten and rate >= best_rate) or not may_run(jobs, machine, job):
                continue
            task = Task(task.length, jobs.w[job] / rate, jobs.d[job], task.earliest, horizon)
            charge = rate * tardiness_cost(&task, max(task.earliest, horizon))
            if task.earliest < horizon and rate * tardiness_cost(&task, task.earliest) < least:
                charge = min(charge, rate * least_charge(prices, task))
                proof.work += SLIDE_WORK * prices.size
            if charge <= least:
                least, best, best_rate = charge, task, rate
        bound += least
        if has_ended(proof, 5 * jobs.m):
            return
    raise_bound(proof, bound - rounding)

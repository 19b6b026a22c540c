"""The price of machine time, on several machines.

A moment of each machine costs the one price times its share of the total speed. No plan uses a
moment twice, so its cost is at least what each job would pay on its own best machine at its own
best time, less the price of all machines' time. The prices end a little after the known plan, and
later time is free. That holds for any prices of 0 or more.

Only the tuning simplifies: it keeps each job on its quickest machine.
"""

from libc.math cimport INFINITY

from wttga._base.arena cimport take
from wttga._model.machines cimport (
    Fleet, Machine, assign_machines, earliest_end, may_run, time_on,
)
from wttga._model.jobs cimport Jobs, copy_plan, job_t
from wttga._base.ordering cimport Keyed, sort_keyed
from wttga._model.setups cimport begin_after
from wttga._exact.price_bound cimport KNOTS, SLIDE_WORK, is_priceable, rounding_of, tune_prices
from wttga._exact.prices cimport (
    MAX_KNOTS, Prices, Task, add_up_prices, index_knots, least_charge, paid_until, tardiness_cost,
)
from wttga._exact.proof cimport OUT_OF_MEMORY, Proof, has_ended, raise_bound

cdef struct Market:
    Jobs quickest  # each job as it is on its quickest machine, up to the end of the prices
    double* rates  # by job: that machine's share
    double speed   # of all machines
    Keyed* ends    # the jobs of the known plan, by their ends
    job_t* plan


cdef inline void bound_fleet(Proof* proof) noexcept nogil:
    """No job may be frozen."""
    cdef const Jobs* jobs = proof.jobs
    cdef int n = proof.n
    cdef Market market
    cdef Prices prices
    market.quickest = jobs[0]
    market.rates = <double*>take(&proof.arena, 4 * n, sizeof(double))
    market.ends = <Keyed*>take(&proof.arena, 2 * n, sizeof(Keyed))
    market.plan = <job_t*>take(&proof.arena, 2 * n, sizeof(job_t))
    cdef Keyed* clocks = <Keyed*>take(&proof.arena, jobs.fleet.count, sizeof(Keyed))
    if proof.arena.failed:
        proof.outcome = OUT_OF_MEMORY
        return
    read_plan(proof, &market, clocks)
    if not is_priceable(market.quickest.horizon) or not describe_quickest(proof, &market):
        return
    choose_knots(proof, &market, &prices)
    proof.jobs = &market.quickest
    cdef bint is_tuned = tune_prices(proof, &prices, market.rates)
    cdef double rounding = (jobs.fleet.count + 4) * rounding_of(proof, &prices)
    proof.jobs = jobs
    if is_tuned:
        settle_fleet(proof, &market, &prices, rounding)


cdef inline void read_plan(Proof* proof, Market* market, Keyed* clocks) noexcept nogil:
    cdef const Jobs* jobs = proof.jobs
    cdef const Machine* machine
    cdef Keyed clock  # a machine's time, and its last job
    cdef double longest = 0
    cdef int n = proof.n, number, k
    cdef job_t job
    copy_plan(jobs, market.plan, proof.best)
    assign_machines(&jobs.fleet, market.plan, n)
    market.speed = 0
    for number in range(jobs.fleet.count):
        clocks[number] = Keyed(jobs.fleet.machines[number].ready, -1)
        market.speed += jobs.fleet.machines[number].speed
    for k in range(n):
        job = market.plan[k]
        number = market.plan[n + job]
        machine = &jobs.fleet.machines[number]
        clock = clocks[number]
        clock.key = begin_after(&machine.shop, &machine.shop.grid, clock.item, clock.key, job)
        clocks[number] = Keyed(clock.key + time_on(&jobs.fleet, number, job), job)
        market.ends[k], longest = clocks[number], max(longest, jobs.p[job])
    sort_keyed(market.ends, n)
    market.quickest.horizon = min(market.ends[n - 1].key + longest, jobs.horizon)
    proof.work += n * (30 + 2 * jobs.fleet.count)


cdef inline bint describe_quickest(Proof* proof, Market* market) noexcept nogil:
    """False if the speeds are too far apart for their shares to be sure."""
    cdef const Fleet* fleet = &proof.jobs.fleet
    cdef double horizon = market.quickest.horizon, least
    cdef int n = proof.n, machine, quickest
    cdef job_t job
    for machine in range(fleet.count):
        if not fleet.machines[machine].speed > 1e-30 * market.speed:
            return False
    market.quickest.least_time = market.rates + n
    proof.earliest_end, proof.latest_end = market.rates + 2 * n, market.rates + 3 * n
    for job in range(n):
        least, quickest = INFINITY, 0
        for machine in range(fleet.count):
            if time_on(fleet, machine, job) < least and may_run(fleet, machine, job):
                least, quickest = time_on(fleet, machine, job), machine
        market.rates[job] = fleet.machines[quickest].speed / market.speed
        market.quickest.least_time[job] = least = min(least + fleet.least_setup[job], horizon)
        proof.earliest_end[job] = min(max(proof.jobs.soonest_end[job], least), horizon)
        proof.latest_end[job] = horizon
        if has_ended(proof, 3 * fleet.count):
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
        for machine in range(jobs.fleet.count):
            if jobs.fleet.machines[machine].ready <= prices.knot[k]:
                prices.capacity[k] += jobs.fleet.machines[machine].speed / market.speed
    index_knots(prices)
    add_up_prices(prices)


cdef inline void settle_fleet(
    Proof* proof, const Market* market, Prices* prices, double rounding
) noexcept nogil:
    cdef const Jobs* jobs = proof.jobs
    cdef const Fleet* fleet = &jobs.fleet
    cdef double horizon = market.quickest.horizon, bound = 0, least, charge, rate, best_rate = 0
    cdef int machine, k
    cdef job_t job
    cdef Task task, best
    cdef bint is_beaten
    for k in range(prices.size):
        prices.price[k] = max(prices.price[k], 0)
    add_up_prices(prices)
    for machine in range(fleet.count):
        least = paid_until(prices, min(fleet.machines[machine].ready, horizon))
        rate = fleet.machines[machine].speed / market.speed
        bound -= rate * (prices.paid[prices.size - 1] - least)
    for job in range(proof.n):
        least = best.length = best.earliest = INFINITY
        for machine in range(fleet.count):
            if fleet.machines[machine].twin != machine:
                continue
            rate = fleet.machines[machine].speed / market.speed
            task.length = time_on(fleet, machine, job) + fleet.least_setup[job]
            task.earliest = earliest_end(fleet, machine, job)
            # A machine that is no quicker, sooner or cheaper than the best so far cannot beat it.
            is_beaten = task.length >= best.length and task.earliest >= best.earliest
            if (is_beaten and rate >= best_rate) or not may_run(fleet, machine, job):
                continue
            task = Task(task.length, jobs.w[job] / rate, jobs.d[job], task.earliest, horizon)
            charge = rate * tardiness_cost(&task, max(task.earliest, horizon))
            if task.earliest < horizon and rate * tardiness_cost(&task, task.earliest) < least:
                charge = min(charge, rate * least_charge(prices, task))
                proof.work += SLIDE_WORK * prices.size
            if charge <= least:
                least, best, best_rate = charge, task, rate
        bound += least
        if has_ended(proof, 5 * fleet.count):
            return
    raise_bound(proof, bound - rounding)

"""A start for large problems, from the price of machine time.

Among thousands of jobs, the hard choice is which to give up on, and single moves change
that choice very slowly. Seen as a fluid, time has a price that falls to 0 at the horizon,
at each moment as steeply as the w/p of the late jobs there. A job should be late at time t
only if w/p * (t - d) + price(t) <= price(d). Prices give a sequence and a sequence gives
prices; averaging them over some rounds comes close to the balance.
"""


cdef void make_pricing(Pricing* pricing, Run* run) noexcept nogil:
    pricing.run = run
    pricing.waiting = <Waiting*>take(&run.arena, run.jobs.n, sizeof(Waiting))


cdef bint fill_stretch(Pricing* pricing, job_t* sequence) noexcept nogil:
    """Fill one more stretch of time, in about O(n). True when `sequence` is complete."""
    if pricing.waiting_count == 0:
        open_round(pricing, sequence)
    cdef double until = pricing.end - (pricing.horizon - pricing.earliest) / STRETCHES
    cdef Keyed* chosen = pricing.run.starts.scratch + pricing.run.jobs.n
    cdef int chosen_count = choose_late_jobs(pricing, until, chosen)
    cdef Waiting* waiting = pricing.waiting
    cdef int latest = pricing.waiting_count - 1, position = latest, used = 0, index
    while position >= 0:
        while waiting[latest].job < 0:
            latest -= 1
        index = latest
        if waiting[latest].due < pricing.end:
            while used < chosen_count and waiting[chosen[used].item].job < 0:
                used += 1
            if used == chosen_count or pricing.end < until:
                break
            index = chosen[used].item
        sequence[position] = waiting[index].job
        pricing.end -= pricing.run.jobs.p[waiting[index].job]
        waiting[index].job = -1
        position -= 1

    pricing.run.work += 100 + 6 * pricing.waiting_count + 60 * chosen_count
    pricing.waiting_count = 0
    for index in range(latest + 1):
        if waiting[index].job >= 0:
            waiting[pricing.waiting_count] = waiting[index]
            pricing.waiting_count += 1
    if pricing.waiting_count == 0:
        learn_prices(pricing, sequence)
    return pricing.waiting_count == 0


cdef inline double stretch_of(const Pricing* pricing, double time) noexcept nogil:
    cdef double share = (time - pricing.earliest) / (pricing.horizon - pricing.earliest)
    return min(share * STRETCHES, STRETCHES - 1e-9) if share > 0 else 0


cdef inline double price_at(const Pricing* pricing, double time) noexcept nogil:
    cdef double stretch = stretch_of(pricing, time)
    cdef int k = <int>stretch
    return pricing.price[k] + (stretch - k) * (pricing.price[k + 1] - pricing.price[k])


cdef void open_round(Pricing* pricing, job_t* sequence) noexcept nogil:
    cdef const Jobs* jobs = pricing.run.jobs
    cdef double noise
    cdef int k
    cdef job_t job
    copy_sequence(sequence, pricing.run.starts.by_due_date, jobs.n)
    pricing.waiting_count = pricing.run.starts.contested
    pricing.earliest, pricing.end = jobs.d[sequence[0]], 0
    for k in range(pricing.waiting_count):
        pricing.end += jobs.p[sequence[k]]
    pricing.horizon = pricing.end
    for k in range(pricing.waiting_count):
        job = sequence[k]
        noise = 1 + pricing.noise * (uniform(&pricing.run.random) - 0.5)
        pricing.waiting[k] = Waiting(
            min(jobs.w[job] * noise / jobs.p[job], 1e150) if jobs.p[job] > 0 else 1e150,
            jobs.d[job],
            jobs.d[job] - jobs.p[job] / 2,
            price_at(pricing, jobs.d[job]) if pricing.rounds else INFINITY,
            job,
        )


cdef int choose_late_jobs(Pricing* pricing, double until, Keyed* chosen) noexcept nogil:
    """Choose enough to fill the room that on-time jobs leave, and sort them by w/p.

    Those that the prices let be late come first, by w/p; then those that miss by least.
    """
    cdef const double* p = pricing.run.jobs.p
    cdef Keyed* heap = pricing.run.starts.scratch
    cdef double middle = (pricing.end + until) / 2, room = pricing.end - until, lateness, loss
    cdef double price = price_at(pricing, middle), tie_break = 1e-6 / pricing.horizon
    cdef int heap_size = pricing.waiting_count, count = 0, index
    cdef const Waiting* job
    for index in range(heap_size):
        job = pricing.waiting + index
        lateness = max(middle - job.midpoint, (pricing.end - job.midpoint) / 2)
        loss = job.ratio * lateness + price - job.due_price
        if loss <= 0:  # among equal ratios, the least late goes last
            loss = (lateness * tie_break - 1) / job.ratio
        heap[index] = Keyed(loss, index)
        if job.due > until:
            room -= p[job.job]
    make_heap(heap, heap_size)
    # The least number keeps the count of calls bounded; the most leaves room for the sort.
    cdef int least = 2 + pricing.run.jobs.n // (32 * STRETCHES)
    cdef int most = max(pricing.run.jobs.n // 2, 1)
    while heap_size > 0 and count < most and (count < least or room > 0):
        index = pop_least(heap, &heap_size)
        chosen[count] = Keyed(pricing.waiting[index].ratio, index)
        room -= p[pricing.waiting[index].job]
        count += 1
    sort_keyed(chosen, count)
    return count


cdef void learn_prices(Pricing* pricing, const job_t* sequence) noexcept nogil:
    cdef const Jobs* jobs = pricing.run.jobs
    cdef double[STRETCHES] late_p, late_w
    cdef double end = 0, price = 0, width = (pricing.horizon - pricing.earliest) / STRETCHES
    cdef int k, stretch
    for stretch in range(STRETCHES):
        late_p[stretch] = late_w[stretch] = 0
    for k in range(pricing.run.starts.contested):
        end += jobs.p[sequence[k]]
        if end > jobs.d[sequence[k]]:
            stretch = <int>stretch_of(pricing, end)
            late_p[stretch] += jobs.p[sequence[k]]
            late_w[stretch] += jobs.w[sequence[k]]
    pricing.rounds += 1
    for stretch in range(STRETCHES - 1, -1, -1):
        if late_p[stretch] > 0:
            price += late_w[stretch] / late_p[stretch] * width
        pricing.price[stretch] += (price - pricing.price[stretch]) / pricing.rounds

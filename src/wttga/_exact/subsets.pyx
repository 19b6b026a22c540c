"""Held and Karp's (1962) DP over subsets of jobs, in O(n · 2^n) time and 2^n doubles."""

cdef enum:
    MAX_SUBSET_JOBS = 26


cdef inline double subset_end(const Jobs* jobs, const job_t* items, unsigned subset) noexcept nogil:
    cdef double end = 0
    while subset:
        end += jobs.p[items[lowest_bit(subset)]]
        subset &= subset - 1
    return end


cdef inline void fill_subsets(
    const Jobs* jobs, const job_t* items, int size, double* least, unsigned first, unsigned stop
) noexcept nogil:
    """Set `least[s]`, the least cost of doing subset s of `items` first, for first <= s < stop."""
    cdef double[MAX_SUBSET_JOBS] step, w, d
    cdef double end = subset_end(jobs, items, first - 1) if first else 0, below = 0, cost, due
    cdef unsigned subset, rest
    cdef int bit
    for bit in range(size):
        step[bit] = jobs.p[items[bit]] - below  # Counting up sets a bit and clears those below.
        below += jobs.p[items[bit]]
        w[bit] = jobs.w[items[bit]]
        d[bit] = jobs.d[items[bit]]
    least[0] = 0
    for subset in range(max(first, 1), stop):
        end += step[lowest_bit(subset)]
        cost = INFINITY
        rest = subset
        while rest:
            bit = lowest_bit(rest)
            rest &= rest - 1
            due = d[bit]
            cost = min(cost, least[subset ^ (1U << bit)] + w[bit] * (max(end, due) - due))
        least[subset] = cost


cdef inline void trace_subsets(
    const Jobs* jobs, const job_t* items, int size, const double* least, job_t* sequence
) noexcept nogil:
    """Read an optimal order of `items` from the full table."""
    cdef unsigned subset = (1U << size) - 1
    cdef int position, bit, last = 0
    cdef double end, cost, last_cost
    for position in range(size - 1, -1, -1):
        end = subset_end(jobs, items, subset)
        last_cost = INFINITY
        for bit in range(size):
            if subset >> bit & 1:
                cost = least[subset ^ (1U << bit)] + cost_at(jobs, items[bit], end)
                if cost <= last_cost:
                    last, last_cost = bit, cost
        sequence[position] = items[last]
        subset ^= 1U << last

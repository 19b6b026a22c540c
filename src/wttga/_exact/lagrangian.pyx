"""A price for machine time, and the least that each job can pay under it.

Charge each job its tardiness and the price of the time that it takes. The jobs of a schedule
pay for no moment twice. So its cost is at least the sum of what each job would pay at its own
best time, less the price of the whole horizon. That holds for any prices and any numbers.
"""


cdef inline void index_knots(Prices* prices) noexcept nogil:
    cdef int piece = 0, place
    prices.bins_per_time = BINS / prices.knot[prices.size - 1]
    for place in range(BINS + 1):
        while piece + 2 < prices.size and prices.knot[piece + 1] * prices.bins_per_time < place:
            piece += 1
        prices.first_piece[place] = piece


cdef inline void add_up_prices(Prices* prices) noexcept nogil:
    """Call this after a change of `price`."""
    cdef double width
    cdef int k
    prices.paid[0], prices.lowest = 0, prices.price[0]
    for k in range(prices.size - 1):
        width = prices.knot[k + 1] - prices.knot[k]
        prices.lowest = min(prices.lowest, prices.price[k + 1])
        prices.bend[k] = (prices.price[k + 1] - prices.price[k]) / (2 * width)
        prices.paid[k + 1] = prices.paid[k] + width * (prices.price[k] + prices.price[k + 1]) / 2


cdef inline double knot_share(const Prices* prices, int k) noexcept nogil:
    """How much of the horizon the price at a knot stands for."""
    return (prices.knot[min(k + 1, prices.size - 1)] - prices.knot[max(k - 1, 0)]) / 2


cdef inline int piece_at(const Prices* prices, double time) noexcept nogil:
    """`time` must be within the horizon."""
    cdef int piece = prices.first_piece[<int>(time * prices.bins_per_time)]
    while prices.knot[piece + 1] < time:
        piece += 1
    return piece


cdef inline double paid_in(const Prices* prices, int piece, double time) noexcept nogil:
    time -= prices.knot[piece]
    return prices.paid[piece] + time * (prices.price[piece] + time * prices.bend[piece])


cdef inline double paid_until(const Prices* prices, double time) noexcept nogil:
    return paid_in(prices, piece_at(prices, time), time)


cdef inline double price_in(const Prices* prices, int piece, double time) noexcept nogil:
    return prices.price[piece] + 2 * (time - prices.knot[piece]) * prices.bend[piece]


cdef inline double tardiness_cost(const Task* task, double end) noexcept nogil:
    return task.weight * (max(end, task.due) - task.due)


cdef inline double charge(const Prices* prices, const Task* task, const Slide* at) noexcept nogil:
    cdef double time = paid_in(prices, at.head, at.end)
    return tardiness_cost(task, at.end) + (time - paid_in(prices, at.tail, at.end - task.length))


cdef inline Slide begin_slide(const Prices* prices, const Task* task) noexcept nogil:
    cdef double end = task.earliest
    cdef Slide slide = Slide(
        end, INFINITY, piece_at(prices, end), piece_at(prices, end - task.length)
    )
    slide.least = charge(prices, task, &slide)
    return slide


cdef inline void slide_to(
    const Prices* prices, const Task* task, Slide* slide, double until
) noexcept nogil:
    """The charge is a parabola until either end of the task meets a knot, or it turns late."""
    cdef double stop, slope, curve, head_stop, tail_stop
    cdef int last = prices.size - 2
    until = min(until, task.latest)
    while slide.end < until:
        if tardiness_cost(task, slide.end) + task.length * prices.lowest >= slide.least:
            return  # no later end can be cheaper
        head_stop = prices.knot[slide.head + 1] if slide.head < last else INFINITY
        tail_stop = prices.knot[slide.tail + 1] + task.length if slide.tail < last else INFINITY
        stop = min(until, head_stop, tail_stop, task.due if slide.end < task.due else until)
        curve = prices.bend[slide.head] - prices.bend[slide.tail]
        slope = price_in(prices, slide.head, slide.end) + task.weight * (slide.end >= task.due)
        slope -= price_in(prices, slide.tail, slide.end - task.length)
        if slope < 0 < slope + 2 * curve * (stop - slide.end):  # the lowest point lies within
            slide.least = min(slide.least, charge(prices, task, slide) - slope / curve * slope / 4)
        slide.end = stop
        slide.least = min(slide.least, charge(prices, task, slide))
        slide.head += stop >= head_stop
        slide.tail += stop >= tail_stop


cdef inline double least_charge(const Prices* prices, Task task) noexcept nogil:
    cdef Slide slide = begin_slide(prices, &task)
    slide_to(prices, &task, &slide, INFINITY)
    return slide.least

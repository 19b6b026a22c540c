"""Lagrangian relaxation of the machine's capacity (Fisher, 1976), in O(knots) for each job.

Charge each job its tardiness, and a multiplier for each moment that it runs. The jobs of a schedule
pay for no moment twice. So its cost is at least the sum of what each job would pay at its own best
time, less the charge for the whole horizon. That holds for any multipliers and any numbers.
"""


cdef inline void index_knots(TimeMultipliers* multipliers) noexcept nogil:
    cdef int piece = 0, place
    multipliers.bins_per_time = BINS / multipliers.knot[multipliers.size - 1]
    for place in range(BINS + 1):
        while (
            piece + 2 < multipliers.size
            and multipliers.knot[piece + 1] * multipliers.bins_per_time < place
        ):
            piece += 1
        multipliers.first_piece[place] = piece


cdef inline void add_up_multipliers(TimeMultipliers* multipliers) noexcept nogil:
    """Call this after a change of `multiplier`."""
    cdef double width
    cdef int k
    multipliers.paid[0], multipliers.lowest = 0, multipliers.value[0]
    for k in range(multipliers.size - 1):
        width = multipliers.knot[k + 1] - multipliers.knot[k]
        multipliers.lowest = min(multipliers.lowest, multipliers.value[k + 1])
        multipliers.bend[k] = (
            (multipliers.value[k + 1] - multipliers.value[k]) / (2 * width)
        )
        multipliers.paid[k + 1] = (
            multipliers.paid[k] + width * (multipliers.value[k] + multipliers.value[k + 1]) / 2
        )


cdef inline double knot_share(const TimeMultipliers* multipliers, int k) noexcept nogil:
    """Return how much of the horizon the multiplier at a knot stands for."""
    return (
        (multipliers.knot[min(k + 1, multipliers.size - 1)] - multipliers.knot[max(k - 1, 0)]) / 2
    )


cdef inline int piece_at(const TimeMultipliers* multipliers, double time) noexcept nogil:
    """`time` must be within the horizon."""
    cdef int piece = multipliers.first_piece[<int>(time * multipliers.bins_per_time)]
    while multipliers.knot[piece + 1] < time:
        piece += 1
    return piece


cdef inline double paid_in(
    const TimeMultipliers* multipliers, int piece, double time
) noexcept nogil:
    time -= multipliers.knot[piece]
    return (
        multipliers.paid[piece] + time * (multipliers.value[piece] + time * multipliers.bend[piece])
    )


cdef inline double paid_until(const TimeMultipliers* multipliers, double time) noexcept nogil:
    return paid_in(multipliers, piece_at(multipliers, time), time)


cdef inline double multiplier_in(
    const TimeMultipliers* multipliers, int piece, double time
) noexcept nogil:
    return multipliers.value[piece] + 2 * (time - multipliers.knot[piece]) * multipliers.bend[piece]


cdef inline double tardiness_cost(const Task* task, double end) noexcept nogil:
    return task.weight * (max(end, task.due) - task.due)


cdef inline double charge(
    const TimeMultipliers* multipliers, const Task* task, const Slide* at
) noexcept nogil:
    cdef double time = paid_in(multipliers, at.head, at.end)
    return (
        tardiness_cost(task, at.end) + (time - paid_in(multipliers, at.tail, at.end - task.length))
    )


cdef inline Slide begin_slide(const TimeMultipliers* multipliers, const Task* task) noexcept nogil:
    cdef double end = task.earliest
    cdef Slide slide = Slide(
        end, INFINITY, piece_at(multipliers, end), piece_at(multipliers, end - task.length)
    )
    slide.least = charge(multipliers, task, &slide)
    return slide


cdef inline void slide_to(
    const TimeMultipliers* multipliers, const Task* task, Slide* slide, double until
) noexcept nogil:
    """The charge is a parabola until either end of the task meets a knot, or it turns late."""
    cdef double stop, slope, curve, head_stop, tail_stop
    cdef int last = multipliers.size - 2
    until = min(until, task.latest)
    while slide.end < until:
        if tardiness_cost(task, slide.end) + task.length * multipliers.lowest >= slide.least:
            return  # No later end can be cheaper.
        head_stop = multipliers.knot[slide.head + 1] if slide.head < last else INFINITY
        tail_stop = (
            multipliers.knot[slide.tail + 1] + task.length if slide.tail < last else INFINITY
        )
        stop = min(until, head_stop, tail_stop, task.due if slide.end < task.due else until)
        curve = multipliers.bend[slide.head] - multipliers.bend[slide.tail]
        slope = (
            multiplier_in(multipliers, slide.head, slide.end)
            + task.weight * (slide.end >= task.due)
        )
        slope -= multiplier_in(multipliers, slide.tail, slide.end - task.length)
        if slope < 0 < slope + 2 * curve * (stop - slide.end):  # The lowest point lies within.
            slide.least = min(
                slide.least, charge(multipliers, task, slide) - slope / curve * slope / 4
            )
        slide.end = stop
        slide.least = min(slide.least, charge(multipliers, task, slide))
        slide.head += stop >= head_stop
        slide.tail += stop >= tail_stop


cdef inline double least_charge(const TimeMultipliers* multipliers, Task task) noexcept nogil:
    cdef Slide slide = begin_slide(multipliers, &task)
    slide_to(multipliers, &task, &slide, INFINITY)
    return slide.least

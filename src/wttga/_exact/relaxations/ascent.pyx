"""Dual ascent by L-BFGS (Liu and Nocedal, 1989), in O(multipliers) a step.

It climbs a smooth function, which is cooled towards the true one. This only chooses multipliers, so
nothing here affects soundness.
"""


cdef inline void make_ascent(Ascent* a, SmoothFunction function, Arena* arena) noexcept nogil:
    """The caller checks the arena, and sets the point."""
    cdef size_t size = function.size
    cdef double* block = <double*>take(arena, ASCENT_ARRAYS * size, sizeof(double))
    cdef int k
    if block == NULL:
        return
    a.function, a.point, a.slope, a.trial = function, block, block + size, block + 2 * size
    a.trial_slope, a.direction, a.is_free = block + 3 * size, block + 4 * size, block + 5 * size
    a.spare = block + 6 * size
    for k in range(MEMORY):
        a.steps[k] = AscentStep(block + (7 + 2 * k) * size, block + (8 + 2 * k) * size, 0)


cdef inline void ascend(
    Proof* proof, Ascent* a, double temperature, int stages, int64_t work, int most_steps
) noexcept nogil:
    """Halve the temperature from stage to stage.

    Each gets an equal share of the work that is left.
    """
    cdef int64_t stop = proof.work + work, pause
    cdef int stage, steps
    for stage in range(stages):
        pause, steps = proof.work + (stop - proof.work) // (stages - stage), 0
        a.temperature, a.stride, a.remembered = temperature, 0.1 * temperature, 0
        a.value = a.function.measure(a.function.model, a.point, temperature, a.slope)
        a.function.recentre(a.function.model)
        while proof.work < pause and steps < most_steps:
            if has_ended(proof, <int64_t>ASCENT_WORK * a.function.size) or proof.is_hurried:
                return
            choose_direction(a)
            steps += try_direction(a)
        temperature /= 2


cdef inline void add_multiple(double* to, double times, const double* of, int size) noexcept nogil:
    cdef int k
    for k in range(size):
        to[k] += times * of[k]


cdef inline void keep_free(const Ascent* a, double* values) noexcept nogil:
    cdef const double* is_free = a.is_free
    cdef int k
    for k in range(a.function.size):
        values[k] *= is_free[k]


cdef inline void precondition_free(const Ascent* a, double* values) noexcept nogil:
    keep_free(a, values)
    a.function.precondition(a.function.model, values)
    keep_free(a, values)


cdef inline void choose_direction(Ascent* a) noexcept nogil:
    cdef double[MEMORY] along
    cdef int size = a.function.size, k
    for k in range(size):
        a.is_free[k] = (k < a.function.unbounded) | (a.point[k] > 0) | (a.slope[k] > 0)
        a.direction[k] = a.slope[k] * a.is_free[k]
    for k in range(a.remembered):
        along[k] = dot(a.steps[k].move, a.direction, size) / a.steps[k].curvature
        add_multiple(a.direction, -along[k], a.steps[k].bend, size)
    precondition_free(a, a.direction)
    for k in range(size):
        a.direction[k] *= a.stride
    for k in range(a.remembered - 1, -1, -1):
        along[k] -= dot(a.steps[k].bend, a.direction, size) / a.steps[k].curvature
        add_multiple(a.direction, along[k], a.steps[k].move, size)
    keep_free(a, a.direction)


cdef inline bint place_trial(Ascent* a, double length) noexcept nogil:
    """Write the move to `spare`. False if it goes out of range."""
    cdef bint is_in_range = True
    cdef double place
    cdef int k
    for k in range(a.function.size):
        place = a.point[k] + length * a.direction[k]
        is_in_range &= fabs(place) < LARGEST
        a.trial[k] = place if k < a.function.unbounded else max(place, 0)
        a.spare[k] = a.trial[k] - a.point[k]
    return is_in_range


cdef inline int try_direction(Ascent* a) noexcept nogil:
    """Shorten the step until it gains, and return how many were tried."""
    cdef double length = 1, value, promised
    cdef int tries
    for tries in range(1, 6):
        if not place_trial(a, length):
            break
        promised = dot(a.spare, a.slope, a.function.size)
        value = a.function.measure(a.function.model, a.trial, a.temperature, a.trial_slope)
        if a.value + 1e-4 * max(promised, 0) < value < INFINITY:
            accept(a, value)
            return tries
        length *= min(max(0.5 * promised / (promised - (value - a.value)), 0.1), 0.5)
    a.remembered, a.stride = 0, 0.1 * a.stride
    return tries


cdef inline void accept(Ascent* a, double value) noexcept nogil:
    cdef int size = a.function.size, k
    a.point, a.trial, a.slope, a.trial_slope = a.trial, a.point, a.trial_slope, a.slope
    a.value = value
    cdef double* move = a.spare
    cdef double* bend = a.trial_slope
    add_multiple(bend, -1, a.slope, size)
    cdef double curvature = dot(move, bend, size)
    if not curvature > 0:
        return
    a.spare, a.trial_slope = a.steps[MEMORY - 1].move, a.steps[MEMORY - 1].bend
    for k in range(MEMORY - 1, 0, -1):
        a.steps[k] = a.steps[k - 1]
    a.steps[0] = AscentStep(move, bend, curvature)
    a.remembered = min(a.remembered + 1, MEMORY)
    memcpy(a.spare, bend, size * sizeof(double))
    precondition_free(a, a.spare)
    cdef double stretched = dot(bend, a.spare, size)
    if stretched > 0:
        a.stride = curvature / stretched


cdef inline void stay(void* model) noexcept nogil:
    """This is `recentre` for a model that has no centre."""

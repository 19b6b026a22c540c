"""A maximum with a rounded corner, and a blur. They make a dual function smooth enough to climb."""


cdef inline Corner corner_of(double width) noexcept nogil:
    return Corner(width, 0.5 / width)


cdef inline double soft_max(double held, double new, Corner corner, double* share) noexcept nogil:
    """The result is never below the maximum. `share` is its derivative by `new`."""
    cdef double overlap = max(corner.width - max(held - new, new - held), 0)
    share[0] = min(max((new - held + corner.width) * corner.scale, 0), 1)
    return max(held, new) + overlap * overlap * (0.5 * corner.scale)


cdef inline void blur(double* values, int size, double reach, double* spare) noexcept nogil:
    """Average over about `reach` places either way, with weights that fall geometrically."""
    cdef double keep = reach / (1 + reach), scale = (1 - keep) / (1 + keep), ahead = 0, behind = 0
    cdef int k
    memcpy(spare, values, size * sizeof(double))
    for k in range(size):
        values[k] = ahead = keep * ahead + spare[k]
    for k in range(size - 1, -1, -1):
        values[k] = scale * (values[k] + keep * behind)
        behind = keep * behind + spare[k]

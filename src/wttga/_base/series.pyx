"""exp and log to about eight digits. Unlike the C library's, they round alike everywhere."""


cdef inline double decay(double x) noexcept nogil:
    """Return exp(-x), for x from 0 to 20."""
    x /= 32
    x = 1 - x * (1 - x * (1 / 2.0 - x * (1 / 6.0 - x * (1 / 24.0 - x * (1 / 120.0 - x / 720)))))
    x *= x
    x *= x
    x *= x
    x *= x
    return x * x


cdef inline double logarithm(double x) noexcept nogil:
    cdef int exponent
    x = frexp(x, &exponent) * 1.4142135623730951
    x = (x - 1) / (x + 1)
    cdef double square = x * x
    x *= 2 + square * (2 / 3.0 + square * (2 / 5.0 + square * (2 / 7.0 + square * (2 / 9.0))))
    return x + (exponent - 0.5) * 0.6931471805599453

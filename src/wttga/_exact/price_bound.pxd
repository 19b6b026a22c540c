"""Find prices under which the bound of prices.pxd is high. See price_bound.pyx."""

from wttga._exact.proof cimport Proof
from wttga._exact.prices cimport Prices, Task


cdef enum:
    KNOTS = 140
    SLIDE_WORK = 5  # for each knot and job

cdef extern from *:
    const double LARGEST "1e100"  # within this, and its inverse, no charge overflows


cdef Task task_of(const Proof* proof, int job) noexcept nogil
cdef double rounding_of(const Proof* proof, const Prices* prices) noexcept nogil
cdef bint bound_by_prices(Proof* proof, Prices* prices) noexcept nogil
cdef bint tune_prices(Proof* proof, Prices* prices, const double* rates) noexcept nogil


cdef inline bint is_priceable(double horizon) noexcept nogil:
    return 1 / LARGEST < horizon < LARGEST

"""Find prices under which the bound of prices.pxd is high. See price_bound.pyx."""

from wttga._exact.proof cimport Proof
from wttga._exact.prices cimport Prices, Task


cdef Task task_of(const Proof* proof, int job) noexcept nogil
cdef double rounding_of(const Proof* proof, const Prices* prices) noexcept nogil
cdef bint bound_by_prices(Proof* proof, Prices* prices) noexcept nogil

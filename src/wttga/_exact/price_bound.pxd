"""Find prices under which the bound of tariff.pxd is high. See price_bound.pyx."""

from wttga._exact.proof cimport Proof
from wttga._exact.tariff cimport Tariff, Task


cdef Task task_of(const Proof* proof, int job) noexcept nogil
cdef double rounding_of(const Proof* proof, const Tariff* tariff) noexcept nogil
cdef bint bound_by_prices(Proof* proof, Tariff* tariff) noexcept nogil

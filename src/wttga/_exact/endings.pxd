"""The exact dynamic program under prices, for any numbers. See endings.pyx."""

from libc.stdint cimport int64_t

from wttga._exact.proof cimport Proof
from wttga._exact.prices cimport Prices


cdef void prove_by_endings(Proof* proof, const Prices* prices, int64_t work) noexcept nogil

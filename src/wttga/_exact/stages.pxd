"""A proof from start to end."""

from wttga._exact.proof cimport Proof


cdef void prove_by_paths(Proof* proof) noexcept nogil
cdef void prove_by_subsets(Proof* proof) noexcept nogil
cdef void prove_on_machines(Proof* proof, bint by_prices_alone) noexcept nogil
cdef void bound_shop(Proof* proof) noexcept nogil
cdef void prove_by_prices(Proof* proof, bint with_endings) noexcept nogil

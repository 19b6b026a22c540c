"""A proof from start to end."""

from libc.stdint cimport int64_t

from wttga._exact.multipliers cimport Bundle, Heuristic
from wttga._exact.proof cimport Proof


cdef void bound_by_multipliers(Proof* proof) noexcept nogil
cdef void bound_general(Proof* proof, bint with_multipliers) noexcept nogil

# The rest takes only plain problems.
cdef void prove_in_passes(Proof* proof, int64_t work) noexcept nogil
cdef void prove_by_subsets(Proof* proof) noexcept nogil
cdef void prove_by_paths(Proof* proof) noexcept nogil
cdef bint prepare_paths(Proof* proof, Bundle* bundle) noexcept nogil
cdef void sublimate(Proof* proof, Bundle* bundle, int patience, Heuristic heuristic) noexcept nogil

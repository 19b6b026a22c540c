"""Stage 3: enforce "exactly once" for a few more jobs, as bits in the state."""

from wttga._exact.network cimport Network
from wttga._exact.proof cimport Proof


cdef void enforce_more_jobs(Proof* proof, Network* network) noexcept nogil

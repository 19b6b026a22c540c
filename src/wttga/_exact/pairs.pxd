"""Stage 2: a job may follow another only where swapping the two would not be better."""

from wttga._exact.network cimport Network
from wttga._exact.proof cimport Proof
from wttga._exact.timeline cimport Timeline


cdef void connect_pairs(Proof* proof, const Timeline* timeline, Network* network) noexcept nogil

"""Bound a shop or several machines more tightly than the price of machine time does alone."""

from wttga._exact.proof cimport Proof
from wttga._model.jobs cimport Jobs


cdef bint bound_precedence(Proof* proof) noexcept nogil
cdef void bound_batches(Proof* proof) noexcept nogil
cdef bint may_gain(const Jobs* jobs) noexcept nogil

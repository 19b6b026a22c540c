"""Bound a shop or several machines more tightly than the price of machine time does alone."""

from wttga._exact.proof cimport Proof


cdef bint bound_precedence(Proof* proof) noexcept nogil
cdef void bound_batches(Proof* proof) noexcept nogil

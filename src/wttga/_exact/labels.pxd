"""The exact dynamic program for a shop, or for numbers of any sizes. See labels.pyx."""

from wttga._exact.proof cimport Proof


cdef enum:
    MAX_LABEL_JOBS = 24


cdef void prove_by_labels(Proof* proof) noexcept nogil

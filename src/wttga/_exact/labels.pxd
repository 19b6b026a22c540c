"""The exact dynamic program for a shop, or for numbers of any sizes. See labels.pyx."""

from libc.stdint cimport uint32_t

from wttga._exact.proof cimport Proof
from wttga._model.timing cimport job_t

cdef enum:
    MAX_LABEL_JOBS = 24


cdef void prove_by_labels(Proof* proof) noexcept nogil
cdef void price_subsets(
    Proof* proof, int machine, double* least, uint32_t wanted, job_t* order_end
) noexcept nogil

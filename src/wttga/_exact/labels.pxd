"""The exact dynamic program for a shop, or for numbers of any sizes. See labels.pyx."""

from libc.stdint cimport uint32_t

from wttga._model.jobs cimport Jobs, job_t
from wttga._exact.proof cimport Proof


cdef enum:
    MAX_LABEL_JOBS = 24


cdef void prove_by_labels(Proof* proof) noexcept nogil
cdef void price_subsets(
    Proof* proof, const Jobs* machine, double* least, uint32_t wanted, job_t* order_end
) noexcept nogil

"""The exact dynamic program for a shop, or for numbers of any sizes. See labels.pyx."""

from libc.stdint cimport uint32_t

from wttga._exact.proof cimport Proof
from wttga._model.features cimport FORBIDDEN_ARCS, PARALLEL, PRECEDENCE, RELEASES, SETUPS
from wttga._model.timing cimport job_t

cdef enum:
    MAX_LABEL_JOBS = 24
    # Under these features, a set of jobs matters to the others only by its end and its last
    # family, and a later end delays each of them by no more than the difference.
    LABEL_FEATURES = RELEASES | SETUPS | FORBIDDEN_ARCS | PRECEDENCE | PARALLEL

cdef struct Score:
    double cost
    double setups  # It stays 0 unless the proof breaks ties.


cdef void label_one_machine(Proof* proof) noexcept nogil
cdef void price_subsets(
    Proof* proof, int machine, Score* least, uint32_t wanted, job_t* order_end
) noexcept nogil


cdef inline bint is_lower(Score one, Score other) noexcept nogil:
    return one.cost <= other.cost and (one.cost < other.cost or one.setups < other.setups)


cdef inline bint beats_known(const Proof* proof, Score score) noexcept nogil:
    """In breaking ties, a rounding error in the cost is not worth a setup."""
    if not proof.breaks_ties:
        return score.cost < proof.cost
    if score.cost < proof.cost * (1 - 1e-12):
        return True
    return score.cost <= proof.cost and score.setups < proof.setups

"""Emmons' dominance rules, in Rinnooy Kan, Lageweg and Lenstra's weighted form."""

from wttga._base.jobs cimport job_t
from wttga._exact.proof cimport Proof, has_ended


cdef inline bint comes_first(const Proof* proof, job_t i, job_t j) noexcept nogil:
    """Whether the optimum cannot have j before i, given the time windows so far."""
    cdef const double* p = proof.jobs.p
    cdef const double* w = proof.jobs.w
    cdef const double* d = proof.jobs.d
    cdef double earliest = proof.earliest_end[j] * proof.tick
    cdef double most_late = proof.latest_end[i] * proof.tick - d[j]  # j, right after i
    if i > j:  # swapping them must lower the cost
        return (
            p[i] <= p[j] and w[i] >= w[j] and d[i] < earliest and (p[i] < p[j] or w[i] > w[j])
        )
    if most_late <= 0:  # moving j behind i is free
        return True
    if w[i] < w[j]:
        return False
    if p[i] <= p[j] and d[i] <= max(d[j], earliest):  # swapping them does not cost
        return True
    return d[i] <= d[j] and w[j] * most_late < w[i] * p[j]  # nor does moving j behind i


cdef inline void find_precedences(Proof* proof) noexcept nogil:
    """Fill in `precedes` and the time windows, which strengthen each other."""
    cdef int n = proof.n
    cdef job_t i, j
    cdef bint changed = True
    for i in range(n):
        proof.earliest_end[i] = proof.length[i]
        proof.latest_end[i] = proof.horizon
    while changed:
        changed = False
        for i in range(n):
            if has_ended(proof, 2 * n):
                return
            for j in range(n):
                if i != j and not proof.precedes[i * n + j] and comes_first(proof, i, j):
                    proof.precedes[i * n + j] = changed = True
                    proof.earliest_end[j] += proof.length[i]
                    proof.latest_end[i] -= proof.length[j]

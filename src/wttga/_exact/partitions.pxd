"""The exact dynamic program for several machines.

Labels give the least cost of every subset of the jobs on each machine. The machines then take
their shares in turn, in O(3^n) each. Both steps add as an evaluation does, and rounding is
monotone, so no plan evaluates to less than the result.
"""

from libc.math cimport INFINITY
from libc.stdint cimport uint32_t

from wttga._base.bits cimport lowest_bit
from wttga._exact.labels cimport price_subsets
from wttga._exact.proof cimport PROVED, TOO_LARGE, Block, Proof, discard, has_ended, resize
from wttga._model.jobs cimport Jobs
from wttga._model.timing cimport job_t

cdef enum:
    MAX_PARTITION_JOBS = 18


cdef inline bint is_needed(const Jobs* jobs, int machine) noexcept nogil:
    """n twins are enough for any plan."""
    cdef int earlier = 0, k
    for k in range(machine):
        earlier += jobs.machines[k].full_class == jobs.machines[machine].full_class
    return earlier < jobs.n


cdef inline double work_of_partitions(const Jobs* jobs) noexcept nogil:
    """A guess; infinite if there are too many jobs."""
    cdef double subsets = 1, splits = 1, work = 0
    cdef int k, _
    if jobs.n > MAX_PARTITION_JOBS:
        return INFINITY
    for _ in range(jobs.n):
        subsets, splits = 2 * subsets, 3 * splits
    for k in range(jobs.m):
        if is_needed(jobs, k):
            work += splits / 2 + (jobs.machines[k].full_class == k) * 20 * jobs.n * subsets
    return work


cdef inline uint32_t best_share(
    const double* before, const double* own, uint32_t done, double* least
) noexcept nogil:
    """Of the jobs that are `done` once a machine has had its turn, those that it should take."""
    cdef uint32_t share = done, best = 0
    least[0] = before[done]
    while share:
        if before[done ^ share] + own[share] < least[0]:
            least[0], best = before[done ^ share] + own[share], share
        share = (share - 1) & done
    return best


cdef inline void prove_by_partitions(Proof* proof) noexcept nogil:
    """No job may be frozen."""
    cdef const Jobs* jobs = proof.jobs
    cdef Block table = Block(NULL, 0)
    cdef size_t size = 1U << min(proof.n, MAX_PARTITION_JOBS)
    cdef int turns = 0, priced = -1, machine
    cdef uint32_t done
    for machine in range(jobs.m):
        turns += is_needed(jobs, machine)
    if proof.n > MAX_PARTITION_JOBS:
        proof.outcome = TOO_LARGE
    if has_ended(proof, 0) or not resize(proof, &table, (turns + 2) * size, sizeof(double)):
        return
    cdef double* own = <double*>table.data
    cdef double* least = own + size  # a row before each machine's turn, and after the last
    for done in range(size):
        least[done] = INFINITY if done else 0
    for machine in range(jobs.m):
        if has_ended(proof, 0) or not is_needed(jobs, machine):
            continue
        if jobs.machines[machine].full_class != priced:
            priced = jobs.machines[machine].full_class
            price_subsets(proof, machine, own, 0, NULL)
        turns -= 1
        for done in range(size - 1 if turns == 0 else 0, size):  # the last must finish them all
            if has_ended(proof, 1LL << bit_count(done) >> 1):
                break
            best_share(least, own, done, least + size + done)
        least += size
    if not has_ended(proof, 0) and least[size - 1] < proof.cost:
        trace_shares(proof, own, least)
    if not has_ended(proof, 0):
        proof.outcome, proof.bound = PROVED, proof.cost
    discard(proof, &table)


cdef inline int bit_count(uint32_t bits) noexcept nogil:
    cdef int count = 0
    while bits:
        bits, count = bits & (bits - 1), count + 1
    return count


cdef inline void trace_shares(Proof* proof, double* own, const double* least) noexcept nogil:
    """Back from the last row. The plan is taken only once it is whole."""
    cdef const Jobs* jobs = proof.jobs
    cdef job_t[2 * MAX_PARTITION_JOBS] plan
    cdef size_t size = 1U << proof.n
    cdef uint32_t done = size - 1, share
    cdef double total = least[done], cost
    cdef int machine, k
    for machine in range(proof.jobs.m - 1, -1, -1):
        if not is_needed(jobs, machine):
            continue
        least -= size
        if least[done] == least[size + done]:  # it can stay empty
            continue
        price_subsets(proof, machine, own, 0, NULL)
        share = best_share(least, own, done, &cost)
        price_subsets(proof, machine, own, share, plan + bit_count(done))
        if has_ended(proof, 0):
            return
        done ^= share
        while share:
            plan[proof.n + lowest_bit(share)], share = machine, share & (share - 1)
    proof.cost = total
    for k in range(2 * proof.n):
        proof.best[k] = plan[k]

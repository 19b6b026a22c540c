"""The exact dynamic program for several machines.

Labels give the least cost of every subset of the jobs on each machine. The machines then take
their shares in turn, in O(3^n) each. Both steps add as an evaluation does, and rounding is
monotone, so no plan evaluates to less than the result.
"""

from libc.math cimport INFINITY
from libc.stdint cimport uint32_t

from wttga._base.bits cimport lowest_bit
from wttga._model.machines cimport Fleet, given_time, may_run
from wttga._model.jobs cimport Jobs, job_t
from wttga._exact.labels cimport price_subsets
from wttga._exact.proof cimport PROVED, TOO_LARGE, Block, Proof, discard, has_ended, resize

cdef enum:
    MAX_PARTITION_JOBS = 18


cdef inline bint is_needed(const Fleet* fleet, int machine, int n) noexcept nogil:
    """n twins are enough for any plan."""
    cdef int earlier = 0, k
    for k in range(machine):
        earlier += fleet.machines[k].twin == fleet.machines[machine].twin
    return earlier < n


cdef inline double work_of_partitions(const Jobs* jobs) noexcept nogil:
    """A guess; infinite if there are too many jobs."""
    cdef double subsets = 1, splits = 1, work = 0
    cdef int k, _
    if jobs.n > MAX_PARTITION_JOBS:
        return INFINITY
    for _ in range(jobs.n):
        subsets, splits = 2 * subsets, 3 * splits
    for k in range(jobs.fleet.count):
        if is_needed(&jobs.fleet, k, jobs.n):
            work += splits / 2 + (jobs.fleet.machines[k].twin == k) * 20 * jobs.n * subsets
    return work


cdef inline void price_machine(
    Proof* proof, int machine, double* least, uint32_t wanted, job_t* order_end
) noexcept nogil:
    cdef const Fleet* fleet = &proof.jobs.fleet
    cdef Jobs alone = proof.jobs[0]
    cdef double[MAX_PARTITION_JOBS] p
    cdef job_t job
    for job in range(proof.n):
        p[job] = given_time(fleet, machine, job) if may_run(fleet, machine, job) else INFINITY
    alone.shop, alone.start = fleet.machines[machine].shop, fleet.machines[machine].start
    alone.real.p = p
    price_subsets(proof, &alone, least, wanted, order_end)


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
    cdef const Fleet* fleet = &proof.jobs.fleet
    cdef Block table = Block(NULL, 0)
    cdef size_t size = 1U << min(proof.n, MAX_PARTITION_JOBS)
    cdef int turns = 0, priced = -1, machine
    cdef uint32_t done
    for machine in range(fleet.count):
        turns += is_needed(fleet, machine, proof.n)
    if proof.n > MAX_PARTITION_JOBS:
        proof.outcome = TOO_LARGE
    if has_ended(proof, 0) or not resize(proof, &table, (turns + 2) * size, sizeof(double)):
        return
    cdef double* own = <double*>table.data
    cdef double* least = own + size  # a row before each machine's turn, and after the last
    for done in range(size):
        least[done] = INFINITY if done else 0
    for machine in range(fleet.count):
        if has_ended(proof, 0) or not is_needed(fleet, machine, proof.n):
            continue
        if fleet.machines[machine].twin != priced:
            priced = fleet.machines[machine].twin
            price_machine(proof, machine, own, 0, NULL)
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
    cdef job_t[2 * MAX_PARTITION_JOBS] plan
    cdef size_t size = 1U << proof.n
    cdef uint32_t done = size - 1, share
    cdef double total = least[done], cost
    cdef int machine, k
    for machine in range(proof.jobs.fleet.count - 1, -1, -1):
        if not is_needed(&proof.jobs.fleet, machine, proof.n):
            continue
        least -= size
        if least[done] == least[size + done]:  # it can stay empty
            continue
        price_machine(proof, machine, own, 0, NULL)
        share = best_share(least, own, done, &cost)
        price_machine(proof, machine, own, share, plan + bit_count(done))
        if has_ended(proof, 0):
            return
        done ^= share
        while share:
            plan[proof.n + lowest_bit(share)], share = machine, share & (share - 1)
    proof.cost = total
    for k in range(2 * proof.n):
        proof.best[k] = plan[k]

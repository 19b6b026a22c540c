"""A proof as Python sees it."""

cimport cython
from libc.stdint cimport int64_t

from wttga._base.arena cimport release
from wttga._bindings.buffers cimport Permutations, pack_jobs
from wttga._bindings.job_arrays cimport JobArrays
from wttga._core cimport evaluate
from wttga._exact.labels cimport prove_by_labels
from wttga._exact.proof cimport Proof
from wttga._exact.stages cimport prove_by_paths, prove_by_prices, prove_by_subsets

# By Outcome in proof.pxd.
OUTCOMES = ("unfinished", "optimal", "stopped", "memory_limit", "too_large", "unfinished")
HURRY = "hurry"


@cython.final
cdef class _Caller:
    cdef Proof proof
    cdef object report
    cdef object error

    cdef bint tell(self) except -1:
        answer = self.report(self.proof.bound, pack_jobs(self.proof.best, self.proof.n))
        self.proof.is_hurried |= answer is HURRY
        return answer is not HURRY and bool(answer)


cdef bint poll(void* pointer) noexcept nogil:
    with gil:
        try:
            return (<_Caller>pointer).tell()
        except BaseException as error:  # raised again once the proof has freed its memory
            (<_Caller>pointer).error = error
            return True


cdef enum Way:
    PRICES
    ENDINGS
    PATHS
    SUBSETS
    LABELS

WAYS = ("prices", "endings", "paths", "subsets", "labels")


def prove(
    JobArrays arrays not None, sequence, str way, double memory_limit, int64_t budget, report,
    bint unaided=False,
):
    """Prove `sequence` optimal or find a better one, and return the outcome's name and the work.

    `way` is one of WAYS. Prices only bound, and take any problem. Labels are for a shop. Paths
    and subsets need a plain problem that starts at 0, with no negative due date.
    `report(bound, sequence_bytes)` is called every few milliseconds, and at the end. A true
    value stops the proof, but HURRY only ends the tuning of the prices.
    For `unaided`, see proof.pxd.
    """
    cdef Permutations best = arrays.feasible(sequence)
    cdef Way chosen = WAYS.index(way)
    cdef bint is_shop = arrays.jobs.shop.is_active
    cdef bint is_from_zero = not is_shop and arrays.jobs.start == arrays.jobs.offset == 0
    cdef bint fits = is_shop if chosen == LABELS else is_from_zero or chosen <= ENDINGS
    if best.count != 1 or best.n == 0 or budget < 0 or not fits:
        raise ValueError("the problem is not in the form that a proof needs")
    cdef _Caller caller = _Caller()
    cdef Proof* proof = &caller.proof
    caller.report = report
    proof.jobs, proof.n, proof.best = &arrays.jobs, best.n, best.jobs
    proof.cost = evaluate(proof.jobs, proof.best)
    proof.unaided = unaided
    proof.memory_left, proof.budget = memory_limit, budget
    proof.poll, proof.caller = poll, <void*>caller
    with nogil:
        if chosen == LABELS:
            prove_by_labels(proof)
        elif chosen == SUBSETS:
            prove_by_subsets(proof)
        elif chosen == PATHS:
            prove_by_paths(proof)
        else:
            prove_by_prices(proof, chosen == ENDINGS)
        release(&proof.arena)
    if caller.error is not None:
        raise caller.error
    if OUTCOMES[proof.outcome] == "optimal":
        proof.bound = evaluate(proof.jobs, proof.best)
    caller.tell()
    return OUTCOMES[proof.outcome], proof.work

"""A proof as Python sees it."""

cimport cython

from wttga._base.arena cimport release
from wttga._bindings.buffers cimport Permutations, pack_jobs
from wttga._bindings.job_arrays cimport JobArrays
from wttga._core cimport evaluate
from wttga._exact.labels cimport prove_by_labels
from wttga._exact.proof cimport Proof
from wttga._exact.stages cimport prove_by_paths, prove_by_subsets

# By Outcome in proof.pxd.
OUTCOMES = ("unfinished", "optimal", "stopped", "memory_limit", "too_large")


@cython.final
cdef class _Caller:
    cdef Proof proof
    cdef object report
    cdef object error

    cdef bint tell(self) except -1:
        return bool(self.report(self.proof.bound, pack_jobs(self.proof.best, self.proof.n)))


cdef bint poll(void* pointer) noexcept nogil:
    with gil:
        try:
            return (<_Caller>pointer).tell()
        except BaseException as error:  # raised again once the proof has freed its memory
            (<_Caller>pointer).error = error
            return True


def prove(JobArrays arrays not None, sequence, str way, double memory_limit, report):
    """Prove `sequence` optimal or find a better one, and return the outcome's name.

    `way` is "subsets", "paths", "unaided" (see proof.pxd), or "bound" for the stages of
    polynomial cost alone.
    `report(bound, sequence_bytes)` is called every few milliseconds, when a true value stops
    the proof, and at the end. A plain problem must start at 0, with no negative due date.
    A shop has one way only.
    """
    cdef Permutations best = arrays.feasible(sequence)
    cdef bint by_labels = arrays.jobs.shop.is_active
    cdef bint is_from_zero = arrays.jobs.start == 0 and arrays.jobs.offset == 0
    if best.count != 1 or best.n == 0 or not (by_labels or is_from_zero):
        raise ValueError("the problem is not in the form that a proof needs")
    cdef bint by_subsets = way == "subsets", to_the_end = way != "bound"
    cdef _Caller caller = _Caller()
    cdef Proof* proof = &caller.proof
    caller.report = report
    proof.jobs, proof.n, proof.best = &arrays.jobs, best.n, best.jobs
    proof.cost = evaluate(proof.jobs, proof.best)
    proof.unaided = way == "unaided"
    proof.memory_left = memory_limit
    proof.poll, proof.caller = poll, <void*>caller
    with nogil:
        if by_labels:
            prove_by_labels(proof)
        elif by_subsets:
            prove_by_subsets(proof)
        else:
            prove_by_paths(proof, to_the_end)
        release(&proof.arena)
    if caller.error is not None:
        raise caller.error
    if OUTCOMES[proof.outcome] == "optimal":
        proof.bound = evaluate(proof.jobs, proof.best)
    caller.tell()
    return OUTCOMES[proof.outcome]

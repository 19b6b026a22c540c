"""A proof as Python sees it."""

cimport cython
from libc.math cimport INFINITY
from libc.stdint cimport int64_t

from wttga._base.arena cimport release
from wttga._bindings.buffers cimport Permutations, pack_jobs
from wttga._bindings.job_arrays cimport JobArrays
from wttga._core cimport evaluate
from wttga._exact.labels cimport MAX_LABEL_JOBS, prove_by_labels
from wttga._exact.levels cimport MAX_ENDING_JOBS
from wttga._exact.partitions cimport MAX_PARTITION_JOBS, work_of_partitions
from wttga._exact.proof cimport Proof
from wttga._exact.stages cimport (
    bound_shop, prove_by_paths, prove_by_prices, prove_by_subsets, prove_on_machines,
)
from wttga._exact.subsets cimport MAX_SUBSET_JOBS
from wttga._model.jobs cimport Jobs, is_plain

# By Outcome in proof.pxd.
OUTCOMES = ("unfinished", "optimal", "stopped", "memory_limit", "too_large", "unfinished")
HURRY = "hurry"
MOST_JOBS = {
    "endings": MAX_ENDING_JOBS, "subsets": MAX_SUBSET_JOBS, "labels": MAX_LABEL_JOBS,
    "partitions": MAX_PARTITION_JOBS,
}


@cython.final
cdef class _Caller:
    cdef Proof proof
    cdef object report
    cdef object error

    cdef bint tell(self) except -1:
        cdef double bound = self.proof.bound
        bound = bound if bound < self.proof.jobs.forbidden else INFINITY
        answer = self.report(bound, pack_jobs(self.proof.best, self.proof.jobs.genes))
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
    PARTITIONS
    RELAXATIONS
    FEW_ENDINGS

WAYS = (
    "prices", "endings", "paths", "subsets", "labels", "partitions", "relaxations", "few endings",
)


cdef bint suits(Way way, const Jobs* jobs) noexcept:
    if way == RELAXATIONS:
        return not is_plain(jobs) and jobs.frozen_on == NULL
    if jobs.m > 1 or way == PARTITIONS:
        return jobs.m > 1 and way in (PRICES, PARTITIONS) and jobs.frozen_on == NULL
    if way == LABELS:
        return True
    if way == PATHS:
        return is_plain(jobs) and jobs.start == jobs.offset == 0
    return is_plain(jobs) or way != SUBSETS


def partitions_work(JobArrays arrays not None):
    """About what that way would take."""
    return work_of_partitions(&arrays.jobs)


def prove(
    JobArrays arrays not None, sequence, str way, double memory_limit, int64_t budget, report,
    bint unaided=False,
):
    """Prove `sequence` optimal or find a better one, and return the outcome's name and the work.

    `way` is one of WAYS. Prices only bound, and take any problem; relaxations bound all but a
    plain one more tightly. Labels are for a shop, or for numbers that round. Subsets need a plain
    problem, and paths one that starts at 0, with no negative due date. Partitions are for several
    machines. Few endings give up where endings would go on for a bound.
    "optimal" means that a way has done all that it can: with numbers that
    round, the last bound tells whether that is a proof.
    `report(bound, sequence_bytes)` is called every few milliseconds, and at the end. A true
    value stops the proof, but HURRY only ends the tuning of the prices.
    For `unaided`, see proof.pxd.
    """
    cdef Permutations best = arrays.one_in_order(sequence)
    cdef Way chosen = WAYS.index(way)
    if best.n == 0 or budget < 0 or not suits(chosen, &arrays.jobs):
        raise ValueError("the problem is not in the form that a proof needs")
    cdef _Caller caller = _Caller()
    cdef Proof* proof = &caller.proof
    caller.report = report
    proof.jobs, proof.n, proof.best = &arrays.jobs, best.n, best.jobs
    proof.cost = evaluate(proof.jobs, proof.best)
    proof.unaided, proof.is_impatient = unaided, chosen == FEW_ENDINGS
    proof.memory_left, proof.budget = memory_limit, budget
    proof.poll, proof.caller = poll, <void*>caller
    with nogil:
        if chosen == RELAXATIONS:
            bound_shop(proof)
        elif proof.jobs.m > 1:
            prove_on_machines(proof, chosen == PRICES)
        elif chosen == LABELS:
            prove_by_labels(proof)
        elif chosen == SUBSETS:
            prove_by_subsets(proof)
        elif chosen == PATHS:
            prove_by_paths(proof)
        else:
            prove_by_prices(proof, chosen in (ENDINGS, FEW_ENDINGS))
        release(&proof.arena)
    if caller.error is not None:
        raise caller.error
    caller.tell()
    return OUTCOMES[proof.outcome], proof.work

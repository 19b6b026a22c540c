"""A proof as Python sees it."""

# These names follow the order of Outcome in proof.pxd.
OUTCOMES = (
    "unfinished", "optimal", "stopped", "memory_limit", "too_large", "unfinished", "too_large",
)
HURRY = "hurry"

MOST_JOBS = {
    "backward DP": MAX_BACKWARD_JOBS, "subsets": MAX_SUBSET_JOBS, "labels": MAX_LABEL_JOBS,
    "closed sets": MAX_SPARSE_JOBS,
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
        except BaseException as error:  # It is raised again once the proof has freed its memory.
            (<_Caller>pointer).error = error
            return True


cdef void by_backward_dp(Proof* proof) noexcept nogil:
    prove_in_passes(proof, FIRST_PASS)


cdef void by_relaxations(Proof* proof) noexcept nogil:
    bound_general(proof, True)


cdef void by_other_relaxations(Proof* proof) noexcept nogil:
    bound_general(proof, False)


cdef void by_least_setups(Proof* proof) noexcept nogil:
    proof.breaks_ties, proof.setups = True, total_setup_time(proof.jobs, proof.best)
    prove_by_labels(proof)


cdef bint can_sublimate(const Jobs* jobs) noexcept:
    if is_plain(jobs):
        return jobs.start == jobs.offset == 0
    return has_only(jobs, SUBLIMATION_FEATURES)


cdef Part part_for(str way, const Jobs* jobs) except NULL:
    if way == "multipliers":
        return bound_by_multipliers
    if way == "closed sets" and not is_plain(jobs):
        return prove_by_closed_sets
    if way in ("labels", "least setups"):
        return prove_by_labels if way == "labels" else by_least_setups
    if way in ("relaxations", "other relaxations") and not is_plain(jobs):
        return by_relaxations if way == "relaxations" else by_other_relaxations
    if way == "backward DP" and is_plain(jobs):
        return by_backward_dp
    if way == "subsets" and is_plain(jobs):
        return prove_by_subsets
    if way == "sublimation DP" and can_sublimate(jobs):
        return prove_by_sublimation
    raise ValueError("the problem is not in the form that a proof needs")


def labels_work(JobArrays arrays not None):
    """Return about what the labels would take, which is infinite if they cannot."""
    return work_of_labels(&arrays.jobs)


def ticks_to_sublimate(JobArrays arrays not None):
    """Return the sublimation DP's horizon, which is infinite if it cannot take the problem."""
    return sublimation_ticks(&arrays.jobs)


def labels_reach(JobArrays arrays not None):
    """Return how many jobs the labels could take."""
    return most_label_jobs(&arrays.jobs)


def reduce(JobArrays arrays not None):
    """Return a plain problem's jobs as bytes, and where the unfixed ones begin and end."""
    cdef const Jobs* jobs = &arrays.jobs
    cdef int k
    if not is_plain(jobs):
        raise ValueError("the problem is not plain")
    room = bytearray(2 * jobs.n * sizeof(job_t))
    cdef job_t* order = <job_t*><char*>room
    for k in range(jobs.n):
        order[k] = k
    cdef int first = sort_for_proof(jobs, order, jobs.n, order + jobs.n)
    return (
        pack_jobs(order, jobs.n), first, first + count_unfixed(jobs, order + first, jobs.n - first)
    )


def prove(
    JobArrays arrays not None, sequence, str way, double memory_limit, int64_t budget, report
):
    """Prove `sequence` optimal or find a better one, and return the outcome's name and the work.

    "multipliers" only bounds. "relaxations" bounds a problem that is not plain more tightly, and
    "other relaxations" leaves the multipliers out. "labels" proves few jobs, and "least setups"
    also breaks ties. "closed sets" proves more jobs on one machine, if it reaches few sets.
    "backward DP" and "subsets" need a plain problem. "sublimation DP" needs one
    that starts at 0 with no negative due date, or one of SUBLIMATION_FEATURES.

    "optimal" means that a way has done all that it can: with numbers that round, the last bound
    tells whether that is a proof. `report(bound, sequence_bytes)` is called every few milliseconds,
    and at the end. A true value stops the proof, but HURRY only ends the dual ascent.
    """
    return run_part(arrays, sequence, part_for(way, &arrays.jobs), memory_limit, budget, report)


cdef tuple run_part(
    JobArrays arrays, sequence, Part part, double memory_limit, int64_t budget, report
):
    cdef Permutations best = arrays.one_in_order(sequence)
    if best.n == 0 or budget < 0:
        raise ValueError("the problem is not in the form that a proof needs")
    cdef _Caller caller = _Caller()
    cdef Proof* proof = &caller.proof
    caller.report = report
    proof.jobs, proof.n, proof.best = &arrays.jobs, best.n, best.jobs
    proof.cost = evaluate(proof.jobs, proof.best)
    proof.memory_left, proof.budget = memory_limit, budget
    proof.poll, proof.caller = poll, <void*>caller
    with nogil:
        part(proof)
        release(&proof.arena)
    if caller.error is not None:
        raise caller.error
    caller.tell()
    return OUTCOMES[proof.outcome], proof.work

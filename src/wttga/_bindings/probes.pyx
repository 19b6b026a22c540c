"""Parts of the methods and the proofs, on their own, for the tests."""


def roulette(int scaling, costs, int spins, uint64_t seed):
    """Return each member's fitness, and the members that `spins` draws choose."""
    cdef Numbers numbers = numbers_of(costs)
    if numbers.size == 0:
        raise ValueError("expected at least one cost")
    cdef Arena arena = Arena(NULL, False)
    cdef Roulette wheel
    cdef Random random
    seed_stream(&random, seed, 0)
    make_roulette(&wheel, <Scaling>scaling, numbers.size, &arena)
    try:
        if arena.failed:
            raise MemoryError
        scale(wheel.scaling, numbers.values, numbers.size, wheel.edges)
        fitness = [wheel.edges[k] for k in range(numbers.size)]
        prepare(&wheel, numbers.values)
        return fitness, [spin(&wheel, &random) for _ in range(spins)]
    finally:
        release(&arena)


def decode_bits(JobArrays arrays not None, bits):
    """Return the binary method's sequence for a string, as the bytes of an int64 array."""
    cdef int n = arrays.jobs.n, k
    cdef Numbers numbers = numbers_of(bits, n)
    cdef Run run
    memset(&run, 0, sizeof(run))
    open_run(&run, &arrays.jobs, evaluate, 0, 0)
    cdef job_t* string = <job_t*>take(&run.arena, n, sizeof(job_t))
    try:
        if run.arena.failed:
            raise MemoryError
        for k in range(n):
            string[k] = numbers.values[k] != 0
        survey(&run)
        decode(&run, string, run.best)
        return pack_jobs(run.best, n)
    finally:
        release(&run.arena)


cdef void by_narrow_backward_dp(Proof* proof) noexcept nogil:
    prove_in_passes(proof, 100)


cdef void by_bare_sublimation(Proof* proof) noexcept nogil:
    cdef Bundle bundle
    if prepare_sublimation(proof, &bundle):
        sublimate(proof, &bundle, NULL, 1, NULL)


cdef void by_shortcut(Proof* proof, int stage) noexcept nogil:
    cdef Shortcuts shortcuts
    cdef Bundle bundle
    if prepare_sublimation(proof, &bundle):
        open_shortcuts(proof, &shortcuts)
        shortcuts.work[:] = [0, 0, 0]
        shortcuts.work[stage] = 1LL << 50
        sublimate(proof, &bundle, &shortcuts, 1, NULL)


cdef void by_early_shortcut(Proof* proof) noexcept nogil:
    by_shortcut(proof, 1)


cdef void by_late_shortcut(Proof* proof) noexcept nogil:
    by_shortcut(proof, 2)


cdef void by_every_relaxation(Proof* proof) noexcept nogil:
    bound_precedence(proof)
    if not has_ended(proof, 0):
        bound_by_multipliers(proof)
    if not has_ended(proof, 0):
        bound_by_table(proof, min(proof.budget, 1000000))
    if not has_ended(proof, 0):
        bound_batches(proof, NULL)


def prove_in_stages(
    JobArrays arrays not None, sequence, str way, double memory_limit, int64_t budget, report
):
    """Run a way as `prove` does, but so that small problems reach each of its stages.

    The backward DP begins narrow. The sublimation DP gets hardly any dual ascent, and no heuristic,
    which would hide a false deletion by finding the optimum anyway. A shortcut lets the backward DP
    end it after the first stage or the second. Each relaxation runs, even if it can gain nothing.
    """
    cdef const Jobs* jobs = &arrays.jobs
    cdef Part part = by_every_relaxation
    if way == "backward DP" and is_plain(jobs):
        part = by_narrow_backward_dp
    elif way == "sublimation DP" and can_sublimate(jobs):
        part = by_bare_sublimation
    elif way in ("early shortcut", "late shortcut") and is_plain(jobs) and can_sublimate(jobs):
        part = by_early_shortcut if way == "early shortcut" else by_late_shortcut
    elif way != "relaxations" or is_plain(jobs):
        raise ValueError("the problem is not in the form that a proof needs")
    return run_part(arrays, sequence, part, memory_limit, budget, report)

"""The dispatching rules as Python sees them."""


def dispatch(p, base, latest, scale):
    """Return the sequence, as the bytes of an int64 array."""
    cdef Numbers times = numbers_of(p)
    cdef int n = times.size
    cdef Numbers bases = numbers_of(base, n), lasts = numbers_of(latest, n)
    cdef Numbers scales = numbers_of(scale, n)
    cdef Arena arena = Arena(NULL, False)
    cdef Tournament t
    memset(&t, 0, sizeof(t))
    t.n, t.p, t.base, t.latest, t.scale = n, times.values, bases.values, lasts.values, scales.values
    make_matches(&t, &arena)
    cdef job_t* sequence = <job_t*>take(&arena, n, sizeof(job_t))
    try:
        if arena.failed:
            raise MemoryError
        with nogil:
            play(&t, sequence, n)
        return pack_jobs(sequence, n)
    finally:
        release(&arena)


def dispatch_general(
    JobArrays arrays not None, bint is_wmdd, double k=1, double k_setup=1, double k_release=1
):
    """Return WMDD's or ATC's sequence, as the bytes of an int64 array."""
    if is_plain(&arrays.jobs):
        raise ValueError("the problem is plain")
    refuse_frozen(&arrays.jobs)
    cdef int n = arrays.jobs.n, job
    cdef int64_t work
    cdef Arena arena = Arena(NULL, False)
    cdef Rule rule = atc_rule(&arrays.jobs, k, k_setup, k_release)
    cdef Dispatcher dispatcher
    rule.is_wmdd = is_wmdd
    make_dispatcher(&dispatcher, &arrays.jobs, &arena)
    cdef job_t* solution = take_solutions(&arrays.jobs, 1, &arena)
    try:
        if arena.failed:
            raise MemoryError
        for job in range(n):
            solution[job] = job
        begin_dispatch(&dispatcher, rule, solution, n)
        while dispatcher.placed < n:
            with nogil:
                work = 0
                while dispatcher.placed < n and work < SLICE:
                    work += dispatch_next(&dispatcher, solution)
            PyErr_CheckSignals()
        return pack_jobs(solution, n)
    finally:
        release(&arena)


def hold_back(JobArrays arrays not None, sequence):
    """Return as bytes the order that takes the first job whose predecessors are done, in turn."""
    cdef Permutations rows = Permutations(sequence, arrays.jobs.n)
    cdef Arena arena = Arena(NULL, False)
    cdef Repair sorter
    make_repair(&sorter, &arrays.jobs, &arena)
    try:
        if arena.failed:
            raise MemoryError
        if rows.count != 1:
            raise ValueError("expected one sequence")
        repair(&sorter, rows.jobs, rows.n, False)
        return pack_jobs(rows.jobs, rows.n)
    finally:
        release(&arena)

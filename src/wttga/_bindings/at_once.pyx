"""Check small plain problems, prove them in generation 0, and make their results.

Only copying the numbers and making the results need the GIL, so threads share the rest.
"""

cdef enum:
    AT_ONCE_JOBS = 20  # Up to here, that hardly ever fails, so little work is done twice.

cdef struct Attempt:
    const Jobs* jobs  # A Problem has these. A tuple has `given` instead, and all else has neither.
    GivenJobs given
    bint is_proved
    job_t[AT_ONCE_JOBS] sequence
    Record record

cdef object new_object = object.__new__, perf_counter = time.perf_counter


cdef void prove_at_once(Attempt* attempt, const Jobs* jobs, Toolkit kit) noexcept nogil:
    """Generation 0 draws no random number, and its proof goes on past any target."""
    cdef Run run
    memset(&run, 0, sizeof(run))
    open_run(&run, jobs, evaluate, 0, 0)
    kit.run, kit.child = &run, attempt.sequence
    if not run.arena.failed:
        survey(&run)
        offer(&run, run.starts.by_due_date, cost_of(&run, run.starts.by_due_date))
        offer(&run, run.starts.by_ratio, cost_of(&run, run.starts.by_ratio))
        prove_if_few(&kit)
    if run.best_cost <= run.bound:
        attempt.is_proved = not attempt.given.is_integer or run.best_cost < jobs.exact_below
        attempt.record = summarise(&run, NULL, 0)
        copy_sequence(attempt.sequence, run.best, jobs.n)
    release(&run.arena)


cdef void check_and_prove(Attempt* attempt, Toolkit kit) noexcept nogil:
    cdef Jobs jobs
    if attempt.jobs != NULL:
        prove_at_once(attempt, attempt.jobs, kit)
    elif attempt.given.n > 0:
        memset(&jobs, 0, sizeof(jobs))
        if load_given(&jobs, attempt.given) == NO_FAULT:
            prove_at_once(attempt, &jobs, kit)
        release(&jobs.arena)


cdef tuple open_attempt(Attempt* attempt, item, problem_type, int most):
    """Return the result's problem and what holds its numbers, or None if this is not for us.

    For a tuple, the problem is only a recipe: the class, the three columns, and the start.
    """
    cdef tuple columns, fields
    cdef JobArrays arrays
    if type(item) is tuple or type(item) is list:
        fields = tuple(item)  # Another thread may change a list.
        if not 3 <= len(fields) <= 4:
            return None
        start = fields[3] if len(fields) == 4 else 0
        columns = read_jobs(&attempt.given, fields[0], fields[1], fields[2], start, most)
        return None if columns is None else ((problem_type, columns, start), columns)
    if not (isinstance(item, problem_type) and hasattr(item, "_jobs")):
        return None
    arrays = <JobArrays?>item._jobs.arrays
    if arrays is None or not (is_plain(&arrays.jobs) and 0 < arrays.jobs.n <= most):
        return None
    attempt.jobs = &arrays.jobs
    attempt.given.n, attempt.given.is_integer = arrays.jobs.n, arrays.integer_costs
    return item, arrays


cdef object make_result(result_type, problem, const Attempt* attempt, seed, runtime):
    """A dict of the fields would be one more object for the garbage collector to visit."""
    cdef double best = attempt.record.best
    cost = <object>(<int64_t>best) if attempt.given.is_integer else <object>best
    sequence = frombuffer(pack_jobs(attempt.sequence, attempt.given.n), INT64)
    history = PyBytes_FromStringAndSize(<char*>&attempt.record, sizeof(Record))
    result = new_object(result_type)
    PyObject_GenericSetAttr(result, "sequence", sequence)
    PyObject_GenericSetAttr(result, "cost", cost)
    PyObject_GenericSetAttr(result, "lower_bound", cost)
    PyObject_GenericSetAttr(result, "stop_reason", "optimal")
    PyObject_GenericSetAttr(result, "generations", 0)
    PyObject_GenericSetAttr(result, "runtime", runtime)
    PyObject_GenericSetAttr(result, "seed", seed)
    PyObject_GenericSetAttr(result, "_history", history)
    PyObject_GenericSetAttr(result, "_problem", problem)
    return result


def solve_at_once(tuple items not None, options, double began, problem_type, result_type):
    """Return each item's result, or None if it needs the checks in Python or a search.

    An item is a problem, or else `(p, w, d)` with or without a start. They share the time.
    """
    cdef Py_ssize_t count = len(items), k
    cdef Toolkit kit
    memset(&kit, 0, sizeof(kit))
    kit.seeks_proof, kit.memory_limit = options.seeks_proof, options.memory_limit
    cdef int most = AT_ONCE_JOBS if kit.seeks_proof else SURE_JOBS
    cdef list opened = [None] * count, results = [None] * count
    cdef bint has_work = False
    cdef Attempt* attempts = <Attempt*>calloc(count + 1, sizeof(Attempt))
    if attempts == NULL:
        raise MemoryError
    try:
        for k in range(count):
            opened[k] = open_attempt(attempts + k, items[k], problem_type, most)
            has_work |= opened[k] is not None
        if not has_work:
            return results
        with nogil:
            for k in range(count):
                check_and_prove(attempts + k, kit)
        seed, runtime = options.seed, (<double>perf_counter() - began) / count
        for k in range(count):
            if attempts[k].is_proved:
                results[k] = make_result(result_type, opened[k][0], attempts + k, seed, runtime)
        return results
    finally:
        free(attempts)

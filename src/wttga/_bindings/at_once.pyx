"""Prove small plain problems in generation 0, with no Python object between the steps."""

cdef enum:
    AT_ONCE_JOBS = 20  # Up to here, that hardly ever fails, so little work is done twice.

cdef struct Answer:
    const Jobs* jobs  # It is NULL for a problem that is left to the driver.
    job_t[AT_ONCE_JOBS] sequence
    Record record


cdef void answer_at_once(Answer* answer, MemeticSettings settings) noexcept nogil:
    """Generation 0 draws no random number, and its proof goes on past any target."""
    cdef Run run
    cdef Memetic memetic
    memset(&run, 0, sizeof(run))
    memset(&memetic, 0, sizeof(memetic))
    open_run(&run, answer.jobs, evaluate, 0, 0)
    make_memetic(&memetic, &run, settings)
    if not run.arena.failed:
        start_from_rules(&memetic)
    if run.best_cost <= run.bound:
        copy_sequence(answer.sequence, run.best, run.jobs.n)
        memcpy(&answer.record, &run.history[0], sizeof(Record))
    else:
        answer.jobs = NULL
    release(&run.arena)


cdef dict outcome_of(JobArrays arrays, const Answer* answer, seed):
    cost = arrays.as_cost(answer.record.best)
    return {
        "sequence": frombuffer(pack_jobs(answer.sequence, arrays.jobs.n), INT64),
        "cost": cost,
        "lower_bound": cost,
        "stop_reason": "optimal",
        "generations": 0,
        "seed": seed,
        "history": PyBytes_FromStringAndSize(<char*>&answer.record, sizeof(Record)),
    }


def solve_at_once(tuple problems not None, MemeticSettings settings, seed):
    """Return for each JobArrays the `Outcome` without its runtime, or None if it needs a search."""
    cdef Py_ssize_t count = len(problems), k
    cdef int most = AT_ONCE_JOBS if settings.seeks_proof else SURE_JOBS
    cdef bint has_work = False
    cdef const Jobs* jobs
    cdef Answer* answers = <Answer*>calloc(count + 1, sizeof(Answer))
    if answers == NULL:
        raise MemoryError
    settings.population_size = 0  # Generation 0 has no population.
    try:
        for k in range(count):
            if type(problems[k]) is not JobArrays:
                raise TypeError("expected JobArrays")
            jobs = &(<JobArrays>problems[k]).jobs
            if is_plain(jobs) and 0 < jobs.n <= most:
                answers[k].jobs, has_work = jobs, True
        if has_work:
            with nogil:
                for k in range(count):
                    if answers[k].jobs != NULL:
                        answer_at_once(answers + k, settings)
        return [
            outcome_of(problems[k], answers + k, seed) if answers[k].jobs != NULL else None
            for k in range(count)
        ]
    finally:
        free(answers)

"""The core's operators, on one sequence or on each row of a batch.

Both functions return None unless their arguments are valid, and in a form that rows.pyx takes.
"""

cdef enum:
    DRAWS = 3  # A row needs so many random draws at most.

cdef struct Call:
    int kind
    uint64_t seed
    Rows rows
    Rows mates     # Only a crossover has these.
    Given where    # This has the cuts, the fragment, or the job's position.
    Given to
    Arena arena
    uint8_t* seen
    job_t* narrow  # This is room for rows as the core has them.
    Workspace space
    int64_t work

ctypedef bint (*RowTask)(Call* call, Py_ssize_t row) noexcept nogil


def crossover(int kind, one, two, cuts, uint64_t seed):
    """Both children, in the parents' shape."""
    cdef Call call
    memset(&call, 0, sizeof(call))
    call.kind, call.seed = kind, seed
    try:
        children = open_rows(&call.rows, one), open_rows(&call.mates, two)
        if not PMX <= kind <= CX or children[0] is None or children[1] is None:
            return None
        if call.rows.view.ndim != call.mates.view.ndim or call.rows.n != call.mates.n:
            return None
        if call.rows.count != call.mates.count or not read_given(&call.where, cuts, 2, &call.rows):
            return None
        call.narrow = <job_t*>take(&call.arena, 5 * call.rows.n, sizeof(job_t))
        return children if do_rows(&call, cross_row) else None
    finally:
        close(&call)


def mutation(int kind, JobArrays arrays, sequences, where, to, uint64_t seed):
    """Return the mutants, in the sequences' shape. Only the improving kinds need `arrays`."""
    cdef Call call
    memset(&call, 0, sizeof(call))
    call.kind, call.seed = kind, seed
    try:
        mutants = open_rows(&call.rows, sequences)
        if mutants is None or not 0 <= kind <= CHEAPEST_JOB or kind == MUTATION_COUNT:
            return None
        if not read_given(&call.where, where, 1 if takes_one_job(kind) else 2, &call.rows):
            return None
        if not read_given(&call.to, to, 1, &call.rows):
            return None
        if kind >= IMPROVING_INVERSION:
            if arrays is None or arrays.jobs.n != call.rows.n:
                return None
            if kind == CHEAPEST_JOB and arrays.jobs.m > 1:
                return None
            call.narrow = <job_t*>take(&call.arena, call.rows.n, sizeof(job_t))
            make_workspace(&call.space, &arrays.jobs, &call.work, &call.arena)
        return mutants if do_rows(&call, mutate_row) else None
    finally:
        close(&call)


cdef void close(Call* call) noexcept:
    PyBuffer_Release(&call.rows.source)
    PyBuffer_Release(&call.rows.view)
    PyBuffer_Release(&call.mates.source)
    PyBuffer_Release(&call.mates.view)
    PyBuffer_Release(&call.where.view)
    PyBuffer_Release(&call.to.view)
    release(&call.arena)


cdef bint do_rows(Call* call, RowTask task) except -1:
    """Return False if a row or a position is not valid."""
    cdef uint8_t[FEW_JOBS] few_seen
    cdef Py_ssize_t row = 0
    cdef bint is_valid = True
    call.seen = few_seen
    if call.rows.n > FEW_JOBS:
        call.seen = <uint8_t*>take(&call.arena, call.rows.n, sizeof(uint8_t))
    if call.arena.failed:
        raise MemoryError
    if call.rows.count == 1 and call.rows.n <= FEW_JOBS:
        return task(call, 0)
    while is_valid and row < call.rows.count:
        with nogil:
            call.work = 0
            while is_valid and row < call.rows.count and call.work < SLICE:
                is_valid = task(call, row)
                call.work += 10 + call.rows.n
                row += 1
        PyErr_CheckSignals()
    return is_valid


cdef inline bint takes_one_job(int kind) noexcept nogil:
    return kind in (INSERTION, EXCHANGE, BEST_EXCHANGE, CHEAPEST_JOB)


cdef inline void to_narrow(job_t* narrow, const int64_t* wide, int n) noexcept nogil:
    cdef int k
    for k in range(n):
        narrow[k] = <job_t>wide[k]


cdef inline void to_wide(int64_t* wide, const job_t* narrow, int n) noexcept nogil:
    cdef int k
    for k in range(n):
        wide[k] = narrow[k]


cdef bint cross_row(Call* call, Py_ssize_t row) noexcept nogil:
    cdef int n = call.rows.n, first, stop
    cdef int64_t* one = take_row(&call.rows, row, call.seen)
    cdef int64_t* two = take_row(&call.mates, row, call.seen)
    cdef job_t* room = call.narrow
    cdef Dice dice = Dice(call.seed, <unsigned>row * DRAWS)
    if one == NULL or two == NULL:
        return False
    if not span_for(&call.where, row, &dice, n, &first, &stop):
        return False
    to_narrow(room, one, n)
    to_narrow(room + n, two, n)
    cross(
        <Crossover>call.kind, room, room + n, room + 2 * n, room + 3 * n, n, first, stop,
        <int*>room + 4 * n,
    )
    to_wide(one, room + 2 * n, n)
    to_wide(two, room + 3 * n, n)
    return True


cdef bint mutate_row(Call* call, Py_ssize_t row) noexcept nogil:
    cdef int n = call.rows.n, first, stop, to = 0
    cdef int64_t* sequence = take_row(&call.rows, row, call.seen)
    cdef const Jobs* jobs = call.space.jobs
    cdef Dice dice = Dice(call.seed, <unsigned>row * DRAWS)
    if sequence == NULL:
        return False
    if takes_one_job(call.kind):
        first = place_for(&call.where, row, &dice, n, -1)
        stop = min(first + 1, n)
    elif not span_for(&call.where, row, &dice, n, &first, &stop):
        return False
    if call.kind in (INSERTION, EXCHANGE):
        to = place_for(&call.to, row, &dice, n, first)
    elif call.kind == DISPLACEMENT:
        to = place_for(&call.to, row, &dice, n - (stop - first) + 1, first)
    if first < 0 or to < 0:
        return False
    if jobs != NULL and (has(jobs, PRECEDENCE | FROZEN) or jobs.forbidden < INFINITY):
        if not 0 <= evaluate_checked(jobs, sequence, call.seen) < jobs.forbidden:
            return False
    if first < stop and jobs == NULL:
        mutate_blindly(<Mutation>call.kind, sequence, first, stop, to)
    elif first < stop:
        to_narrow(call.narrow, sequence, n)
        mutate(<Mutation>call.kind, call.narrow, first, stop, to, &call.space)
        to_wide(sequence, call.narrow, n)
    return True

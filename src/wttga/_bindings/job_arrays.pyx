"""A problem's C arrays, with evaluation and the local search."""

cdef enum:
    FEW_JOBS = 4096  # Up to here, releasing the GIL costs more than it gives.

LIMITS = {
    "jobs": MAX_JOBS, "families": MAX_FAMILIES, "pairs": MAX_ARCS, "machines": MAX_MACHINES,
    "pairings": MAX_PAIRINGS, "cells": MAX_CELLS, "breaks": MAX_BREAKS,
    "jobs with jumps": MAX_JUMPING_JOBS,
}

FEATURES = {
    "releases": RELEASES, "setups": SETUPS, "forbidden arcs": FORBIDDEN_ARCS,
    "precedence": PRECEDENCE, "parallel": PARALLEL, "frozen": FROZEN, "calendars": CALENDARS,
    "deadlines": DEADLINES, "other costs": OTHER_COSTS, "earliness": EARLINESS,
    "prefix costs": PREFIX_COSTS,
}

cdef struct Batch:
    const Jobs* jobs
    const void* sequences  # Each row is a sequence that is not yet checked.
    bint is_wide           # The sequences are int64, and not int32.
    Py_ssize_t count
    void* costs
    bint integer_costs     # The costs are int64, and not double.

cdef struct GivenJobs:  # The caller keeps the columns alive.
    int n
    RealColumns columns
    double start
    bint is_integer


cdef Fault load_given(Jobs* jobs, GivenJobs given) noexcept nogil:
    """Among integers, a plain problem's clock starts at 0, and costs must be exact."""
    cdef double* due = given.columns.d
    cdef int job
    if given.is_integer and given.start != 0 and jobs.machines == NULL:
        due = <double*>take(&jobs.arena, given.n, sizeof(double))
        if due == NULL:
            return NO_MEMORY
        for job in range(given.n):
            due[job] = given.columns.d[job] - given.start
        given.start = 0
    cdef Fault fault = load_jobs(jobs, given.n, given.columns.p, given.columns.w, due, given.start)
    if fault == NO_FAULT and given.is_integer and not jobs.exact_below > 0:
        return OUT_OF_RANGE
    return fault


cdef inline refuse_frozen(const Jobs* jobs):
    """Only evaluation knows of frozen jobs.

    For all else, the caller takes them out of the problem.
    """
    if jobs.frozen_on != NULL:
        raise ValueError("some jobs are frozen")


cdef bint evaluate_rows(const Batch* batch, uint8_t* seen) noexcept nogil:
    cdef Py_ssize_t row, n = batch.jobs.n
    cdef double cost
    for row in range(batch.count):
        if batch.is_wide:
            cost = evaluate_checked(batch.jobs, <const int64_t*>batch.sequences + row * n, seen)
        else:
            cost = evaluate_checked(batch.jobs, <const int32_t*>batch.sequences + row * n, seen)
        if not 0 <= cost < batch.jobs.forbidden:
            return False
        if batch.integer_costs:
            if cost >= batch.jobs.exact_below:
                return False
            (<int64_t*>batch.costs)[row] = <int64_t>cost
        else:
            (<double*>batch.costs)[row] = cost
    return True


cdef bint evaluate_batch(const Batch* batch) except -1:
    """Fill in the costs. False if a row is no allowed permutation, or an integer is not exact."""
    cdef uint8_t[FEW_JOBS] few_seen
    if batch.count <= FEW_JOBS and batch.count * batch.jobs.n <= FEW_JOBS and batch.count > 0:
        return evaluate_rows(batch, few_seen)
    cdef uint8_t* seen = <uint8_t*>malloc(batch.jobs.n + 1)
    cdef bint valid
    if seen == NULL:
        raise MemoryError
    with nogil:
        valid = evaluate_rows(batch, seen)
    free(seen)
    return valid


@cython.final
cdef class JobArrays:
    cdef Jobs jobs
    cdef readonly bint integer_costs
    cdef list columns  # This keeps the model's sources alive.

    def __cinit__(
        self, p, w, d, double start, bint integer_costs, tuple machines=None, dict side=None
    ):
        """Raise ValueError for a bad number, and OverflowError past the range.

        A problem that is not plain has both `machines` and `side`; see model_arrays.pyx.
        """
        cdef Numbers times = numbers_of(p)
        cdef Numbers weights = numbers_of(w, times.size), due = numbers_of(d, times.size)
        if machines is not None:
            self.columns, self.jobs.sources.due = [due], due.values
            take_machines(&self.jobs, self.columns, times.size, machines)
            take_side_constraints(&self.jobs, self.columns, times.size, start, dict(side))
        cdef RealColumns columns = RealColumns(times.values, weights.values, due.values)
        fault = load_given(&self.jobs, GivenJobs(times.size, columns, start, integer_costs))
        if fault == NO_MEMORY:
            raise MemoryError
        if fault == BAD_VALUE:
            raise ValueError("a number is NaN, negative or infinite")
        if fault == TOO_MANY_JOBS:
            raise ValueError(
                f"earliness_weight can go with breaks or late_penalty up to {MAX_JUMPING_JOBS:,} "
                "jobs; plan a part of the orders at a time"
            )
        if fault != NO_FAULT:
            raise OverflowError("costs may be out of range")
        self.integer_costs = integer_costs

    def __dealloc__(self):
        release(&self.jobs.arena)

    def __len__(self):
        return self.jobs.n

    cdef Permutations in_order(self, sequences):
        """Return a copy of the rows, if each keeps precedence and has its machines.

        Machines that were open are settled.
        """
        cdef Permutations rows = Permutations(sequences, self.jobs.n, self.jobs.m)
        cdef int row, k
        cdef job_t job
        cdef uint8_t* done
        for row in range(rows.count if has(&self.jobs, PRECEDENCE) else 0):
            flags = bytearray(rows.n)
            done = flags
            for k in range(rows.n):
                job = rows.jobs[<size_t>row * rows.n + k]
                if not is_ready(&self.jobs, job, done):
                    raise ValueError("a sequence breaks precedence")
                done[job] = True
        for row in range(rows.count):
            if assign_machines(&self.jobs, row_of(rows, row)) < rows.n:
                raise ValueError("a plan puts a job where it may not run")
        return rows

    cdef object as_cost(self, double cost):
        """Return infinity for a solution that is not allowed, and a float for an inexact integer.
        """
        if cost >= self.jobs.forbidden:
            return INFINITY
        if self.integer_costs and cost < self.jobs.exact_below:
            return <int64_t>cost
        return cost

    cdef object as_evaluation(self, double cost):
        if not 0 <= cost < self.jobs.forbidden:
            return None
        if self.integer_costs and cost >= self.jobs.exact_below:
            return None
        return self.as_cost(cost)

    @property
    def is_exact(self):
        return self.jobs.exact

    @property
    def exact_below(self):
        return self.jobs.exact_below

    @property
    def times_are_whole(self):
        """Only a problem with earliness knows this."""
        return self.jobs.machines[0].given.tick == 1

    @property
    def features(self):
        return self.jobs.features

    @property
    def least_fixed_cost(self):
        """Machines and setups cost at least this much, but for the rounding of this sum."""
        return self.jobs.least_fixed_cost

    @property
    def forbidden_from(self):
        """The search shuns setups from this on. It is None if there are none to shun."""
        return self.jobs.forbidden_from if has(&self.jobs, FORBIDDEN_ARCS) else None

    def cost(self, sequence):
        """Return the cost of one solution that keeps precedence, as `as_cost` gives it."""
        cdef Permutations rows = self.one_in_order(sequence)
        return self.as_cost(evaluate(&self.jobs, rows.jobs))

    def costs(self, solutions):
        """Return each row's cost as a float, which is infinite if the solution is not allowed."""
        cdef Permutations rows = Permutations(solutions, self.jobs.n, self.jobs.m)
        costs, flags = numpy.empty(rows.count), bytearray(rows.n + 1)
        cdef uint8_t* seen = flags
        cdef Py_buffer out
        cdef double cost
        cdef int row
        PyObject_GetBuffer(costs, &out, PyBUF_WRITABLE)
        with nogil:
            for row in range(rows.count):
                if has(&self.jobs, PRECEDENCE):
                    cost = evaluate_checked(&self.jobs, row_of(rows, row), seen)
                else:
                    cost = evaluate(&self.jobs, row_of(rows, row))
                (<double*>out.buf)[row] = cost if 0 <= cost < self.jobs.forbidden else INFINITY
        PyBuffer_Release(&out)
        return costs

    def settle(self, solution):
        """Return how many jobs could be placed, and the solution with their machines, as bytes."""
        cdef Permutations rows = Permutations(solution, self.jobs.n, self.jobs.m)
        if rows.count != 1:
            raise ValueError("expected one solution")
        return assign_machines(&self.jobs, rows.jobs), pack_jobs(rows.jobs, rows.width)

    def timetable(self, solution, int count, bint with_costs=False):
        """Return the rows of `fill_timetable` for the first jobs, as doubles."""
        cdef Permutations rows = Permutations(solution, self.jobs.n, self.jobs.m)
        if rows.count != 1 or not 0 <= count <= rows.n:
            raise ValueError("expected one solution")
        columns = bytearray((9 if with_costs else 3) * rows.n * sizeof(double))
        cdef double* out = <double*><char*>columns
        if not fill_timetable(&self.jobs, rows.jobs, count, out, with_costs):
            raise ValueError("a solution puts a job where it may not run")
        if has(&self.jobs, EARLINESS):
            if time_with_waits(&self.jobs, rows.jobs, count, out, with_costs) == INFINITY:
                raise MemoryError("there is not enough memory to time this plan")
        return columns

    def prefix_costs(self, int machine, prefix):
        """Return what a machine's first jobs cost if they must end by a time, as `Segment` rows."""
        cdef Numbers order = numbers_of(prefix, -1, self.jobs.n)
        cdef Arena arena = Arena(NULL, False)
        cdef Timer timer
        cdef int k
        if not (0 <= machine < self.jobs.m and has(&self.jobs, EARLINESS)):
            raise ValueError("a setting is out of range")
        cdef const View* view = &self.jobs.machines[machine].given
        make_timer(&timer, &self.jobs, &arena)
        try:
            for k in range(0 if arena.failed else order.size):
                if not 0 <= order.values[k] < self.jobs.n:
                    raise ValueError("an index is out of range")
                timer.slots[k].job = <job_t>order.values[k]
                if not may_run(&self.jobs, machine, timer.slots[k].job):
                    raise ValueError("a plan puts a job where it may not run")
            if arena.failed or not price_prefix(&timer, view, order.size):
                raise MemoryError
            return PyBytes_FromStringAndSize(
                <char*>timer.pieces.items, timer.pieces.size * sizeof(Segment)
            )
        finally:
            release(&arena)

    def misses_alone(self, bint with_deadlines):
        """Return a flag for each job. Without deadlines, only the machines' closings count."""
        flags = bytearray(self.jobs.n)
        cdef uint8_t* misses = flags
        cdef job_t job
        with nogil:
            for job in range(self.jobs.n):
                misses[job] = not can_end_in_time(&self.jobs, job, with_deadlines)
        return flags

    def is_proved(self, sequence, double bound):
        """Return whether the bound is within the rounding of this sequence's cost."""
        cdef Permutations rows = self.one_in_order(sequence)
        return meets(&self.jobs, rows.jobs, evaluate(&self.jobs, rows.jobs), bound)

    cdef Permutations one_in_order(self, sequence):
        cdef Permutations rows = self.in_order(sequence)
        if rows.count != 1:
            raise ValueError("expected one sequence")
        return rows

    def evaluate(self, sequences):
        """The cost or costs, or None.

        It takes allowed permutations, in a list or a plain integer array, whose costs are in range.
        """
        cdef Py_buffer view
        if type(sequences) is list:
            return self.evaluate_list(sequences)
        if type(sequences) is not ndarray:
            return None
        try:
            PyObject_GetBuffer(sequences, &view, PyBUF_STRIDES | PyBUF_FORMAT)
        except (ValueError, BufferError):
            return None
        try:
            return self.evaluate_view(&view)
        finally:
            PyBuffer_Release(&view)

    cdef object evaluate_list(self, list sequence):
        cdef int64_t[FEW_JOBS] order
        cdef uint8_t[FEW_JOBS] seen
        cdef int k, overflow
        if len(sequence) != self.jobs.n or self.jobs.n > FEW_JOBS:
            return None
        for k in range(self.jobs.n):
            with cython.boundscheck(True):  # Another thread may shorten the list.
                job = sequence[k]
            if not PyLong_CheckExact(job):
                return None
            # A number that is too large gives -1.
            order[k] = PyLong_AsLongLongAndOverflow(job, &overflow)
        return self.as_evaluation(evaluate_checked(&self.jobs, &order[0], &seen[0]))

    cdef object evaluate_view(self, const Py_buffer* view):
        cdef char code = item_type(view)
        if code not in b"iq" or not 1 <= view.ndim <= 2 or not PyBuffer_IsContiguous(view, b"C"):
            return None
        if view.shape[view.ndim - 1] != self.jobs.n:
            return None
        cdef double cost = 0
        cdef Batch batch = Batch(&self.jobs, view.buf, code == b"q", 1, &cost, False)
        if view.ndim == 1:
            return self.as_evaluation(cost) if evaluate_batch(&batch) else None

        cdef Py_buffer out
        costs = numpy.empty(view.shape[0], "i8" if self.integer_costs else "f8")
        PyObject_GetBuffer(costs, &out, PyBUF_WRITABLE)
        batch.count, batch.costs, batch.integer_costs = view.shape[0], out.buf, self.integer_costs
        try:
            return costs if evaluate_batch(&batch) else None
        finally:
            PyBuffer_Release(&out)

    def improve_in_turn(self, sequences):
        """Descend by the improving mutations, from sequences whose machines stay open."""
        cdef Permutations rows = Permutations(sequences, self.jobs.n)
        if self.jobs.m == 1:
            return self.improve(sequences)
        cdef Arena arena = Arena(NULL, False)
        cdef Workspace space
        cdef int64_t work = 0
        cdef int row, position, idle
        cdef double before
        cdef job_t* jobs
        cdef uint8_t* seen = <uint8_t*>take(&arena, rows.n, sizeof(uint8_t))
        make_workspace(&space, &self.jobs, &work, &arena)
        try:
            if arena.failed:
                raise MemoryError
            for row in range(rows.count):
                jobs, position, idle = row_of(rows, row), 0, 0
                while idle < rows.n:
                    with nogil:
                        before = evaluate_checked(&self.jobs, jobs, seen)
                        mutate(BEST_EXCHANGE, jobs, position, position + 1, 0, &space)
                        mutate(BEST_DISPLACEMENT, jobs, position, position + 1, 0, &space)
                        idle = 0 if evaluate_checked(&self.jobs, jobs, seen) < before else idle + 1
                    position = (position + 1) % rows.n
                    PyErr_CheckSignals()
        finally:
            release(&arena)
        return pack_jobs(rows.jobs, <Py_ssize_t>rows.count * rows.n)

    def improve(self, sequences):
        """Descend from each row, and return the rows as the bytes of an int64 array."""
        cdef Permutations rows = self.in_order(sequences)
        cdef Arena arena = Arena(NULL, False)
        cdef int64_t work = 0
        cdef int done = 0
        cdef bint loaded = False
        cdef job_t* row
        refuse_frozen(&self.jobs)
        cdef job_t* found = take_solutions(&self.jobs, 1, &arena)
        cdef Schedule* schedule = kind_of(&self.jobs).make_schedule(&self.jobs, &work, &arena)
        try:
            if arena.failed:
                raise MemoryError
            while done < rows.count and rows.n > 0:
                with nogil:
                    work = 0
                    while done < rows.count and work < SLICE:
                        row = row_of(rows, done)
                        if not loaded:
                            schedule.local_search.load(schedule, row, 0, rows.n)
                        loaded = not descend_fully(schedule, SLICE)
                        if not loaded:
                            schedule.local_search.store(schedule, found, True)
                            keep_unless_worse(&self.jobs, row, found)
                            done += 1
                PyErr_CheckSignals()
        finally:
            release(&arena)
        return pack_jobs(rows.jobs, <Py_ssize_t>rows.count * rows.width)

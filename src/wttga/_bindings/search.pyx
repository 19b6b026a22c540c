"""One run of a method, as an object that advances by a bounded amount of work."""

INSTRUCTION_SET = "avx2" if uses_avx2() else "baseline"

cdef enum Method:
    MEMETIC
    GENETIC
    BINARY

cdef union AnyMethod:
    Memetic memetic
    Genetic genetic
    Binary binary

cdef struct State:
    Run run
    Method kind
    AnyMethod method
    bint surveyed


cdef void advance_state(State* state) noexcept nogil:
    if state.kind == MEMETIC:
        advance_memetic(&state.method.memetic)
        return
    if not state.surveyed:
        survey(&state.run)
        state.surveyed = True
    if state.kind == GENETIC:
        advance_genetic(&state.method.genetic)
    else:
        advance_binary(&state.method.binary)


cdef class Search:
    """Only one thread at a time may use a Search."""

    cdef State state
    cdef Run* run
    cdef const Population* population
    cdef JobArrays arrays
    cdef Permutations arrivals
    cdef readonly bytearray records

    def __cinit__(
        self, JobArrays arrays not None, str method, dict settings, uint64_t seed, int stream,
        double target,
    ):
        refuse_frozen(&arrays.jobs)
        self.arrays = arrays
        self.records = bytearray()
        self.run = &self.state.run
        open_run(self.run, &arrays.jobs, evaluate, seed, stream)
        self.run.target = min(target, 0.75 * arrays.jobs.forbidden)
        if method == "memetic":
            self.choose_memetic(settings)
        elif method == "genetic":
            self.choose_genetic(settings)
        else:
            self.choose_binary(settings)
        if self.run.arena.failed:
            raise MemoryError("there is not enough memory for a population of this size")

    def __dealloc__(self):
        release(&self.state.run.arena)

    cdef choose_memetic(self, MemeticSettings settings):
        if not (0 <= settings.population_size <= 1000000 and 0 <= settings.kicks <= 1000):
            raise ValueError("a setting is out of range")
        self.state.kind = MEMETIC
        self.population = &self.state.method.memetic.population
        make_memetic(&self.state.method.memetic, self.run, settings)

    cdef choose_genetic(self, GeneticSettings settings):
        if not (
            2 <= settings.population_size <= 1000000
            and 0 <= settings.elite < settings.population_size
            and 1 <= settings.block_length <= 1000000
            and NO_CROSSOVER <= settings.crossover <= CX
            and all([0 <= chance <= 1 for chance in settings.mutation_probability])
        ):
            raise ValueError("a setting is out of range")
        if settings.exchanges_by_job and self.run.jobs.m > 1:
            raise ValueError("best_exchange_by='job' is for one machine; use 'sequence'")
        self.state.kind = GENETIC
        self.population = &self.state.method.genetic.parents
        make_genetic(&self.state.method.genetic, self.run, settings)

    cdef choose_binary(self, BinarySettings settings):
        if not is_plain(self.run.jobs):
            raise ValueError("the binary method is for plain problems")
        if not (
            2 <= settings.population_size <= 1000000 and 0 <= settings.mutation_probability <= 1
        ):
            raise ValueError("a setting is out of range")
        self.state.kind = BINARY
        self.population = &self.state.method.binary.parents
        make_binary(&self.state.method.binary, self.run, settings)

    cdef Record shown(self, Record row) noexcept:
        """An order that is not allowed has no finite cost."""
        cdef double forbidden = self.run.jobs.forbidden
        if row.worst >= forbidden:
            row.best = row.best if row.best < forbidden else INFINITY
            row.mean = row.worst = INFINITY
        return row

    cdef collect_records(self):
        cdef int k
        for k in range(self.run.recorded):
            self.run.history[k] = self.shown(self.run.history[k])
        if self.run.recorded:
            self.records += PyBytes_FromStringAndSize(
                <char*>self.run.history, self.run.recorded * sizeof(Record)
            )
            self.run.recorded = 0

    def advance(self, int64_t work_limit, int64_t generation_limit):
        """Go on until either total is reached, the run is over, or a little earlier."""
        self.run.work_limit, self.run.generation_limit = work_limit, generation_limit
        if self.run.generation >= 0 and not may_go_on(self.run):
            return  # This spares giving up the GIL.
        with nogil:
            advance_state(&self.state)
        self.collect_records()

    def start_from(self, sequences):
        """Take in sequences: as the best so far, and in due course as members."""
        cdef Permutations rows = self.arrays.in_order(sequences)
        cdef const job_t* row
        cdef int index
        for index in range(rows.count):
            row = row_of(rows, index)
            offer(self.run, row, evaluate(self.run.jobs, row))
        if self.run.arrival_count == 0:
            self.arrivals = rows
            self.run.arrivals, self.run.arrival_count = rows.jobs, rows.count

    def prefer(self, solution):
        """Make this the best solution, unless it costs more."""
        cdef Permutations rows = self.arrays.one_in_order(solution)
        cdef double cost = evaluate(self.run.jobs, rows.jobs)
        if cost <= self.run.best_cost:
            copy_solution(self.run.jobs, self.run.best, rows.jobs)
            self.run.best_cost = cost

    def accept(self, double gap_factor, double slack):
        """Stop at `gap_factor` times the sum of the bound and `slack`."""
        if not (1 <= gap_factor < INFINITY and 0 <= slack < INFINITY):
            raise ValueError("a setting is out of range")
        self.run.gap_factor, self.run.slack = gap_factor, slack

    def take_bound(self, double bound):
        """Stop at this cost, which no sequence beats."""
        self.run.bound = max(self.run.bound, bound)

    def learn_from(self, Search other not None):
        """Take what is better in another island's best sequence."""
        if other.arrays is not self.arrays:
            raise ValueError("islands must share their problem")
        if other.run.best_cost == INFINITY:
            return
        if self.state.kind == MEMETIC:
            merge_into_best(&self.state.method.memetic, other.run.best)
        elif other.run.best_cost < self.run.best_cost:
            self.start_from(memoryview(pack_jobs(other.run.best, self.run.jobs.genes)).cast("q"))

    def best(self):
        """Return the least cost so far, and its sequence as the bytes of an int64 array."""
        cdef const job_t* sequence = self.run.best
        cdef double cost = self.run.best_cost
        if cost == INFINITY:
            raise RuntimeError("the search has not begun")
        if self.state.kind == MEMETIC:
            sequence = peek_best(&self.state.method.memetic, &cost)
        return self.arrays.as_cost(cost), pack_jobs(sequence, self.run.jobs.genes)

    def summary(self):
        """Return the population's mean and worst cost."""
        cdef Record row = summarise(self.run, self.population.cost, self.population.size)
        row = self.shown(row)
        return row.mean, row.worst

    @property
    def has_begun(self):
        return self.run.best_cost < INFINITY

    @property
    def is_over(self):
        return is_over(self.run)

    @property
    def is_solved(self):
        return is_solved(self.run)

    @property
    def goal(self):
        """The cost that would end the run."""
        return goal_of(self.run)

    @property
    def hears_bound(self):
        """Whether its own rule stops it sooner when it is near the bound."""
        return self.state.kind == MEMETIC and self.state.method.memetic.tuning.hears_bound

    @property
    def was_gaining(self):
        """Whether its restarts disagreed, or its work ran out with a gain in the last third."""
        cdef const Memetic* m = &self.state.method.memetic
        if self.state.kind != MEMETIC:
            return False
        is_spent = self.run.work >= work_allowance(&m.tuning, m.settings.effort)
        return restarts_disagree(m) or (is_spent and 3 * m.idle <= self.run.generation)

    @property
    def generation(self):
        return self.run.generation

    @property
    def unfixed(self):
        """How many jobs' places are in doubt, once the search has begun."""
        return self.run.starts.unfixed

    @property
    def work(self):
        return self.run.work

    @property
    def bound(self):
        return self.arrays.as_cost(self.run.bound)


def advance_together(list searches not None, int64_t work_limit, int64_t generation_limit):
    """Advance several searches with one release of the GIL, which is dear beside a small one."""
    cdef tuple held = tuple(searches)
    cdef Py_ssize_t count = len(held), index
    cdef State** states = <State**>malloc((count + 1) * sizeof(State*))
    if states == NULL:
        raise MemoryError
    try:
        for index in range(count):
            states[index] = &(<Search?>held[index]).state
        with nogil:
            for index in range(count):
                states[index].run.work_limit = work_limit
                states[index].run.generation_limit = generation_limit
                advance_state(states[index])
    finally:
        free(states)
    for index in range(count):
        (<Search>held[index]).collect_records()

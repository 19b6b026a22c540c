"""The breaking of ties by setup time, as an object that advances by a bounded amount of work."""

FEATURES_FOR_TIES = TIE_FEATURES


@cython.final
cdef class TieBreaker:
    """Only one thread at a time may use one."""

    cdef Breaker breaker
    cdef Arena arena
    cdef JobArrays arrays

    def __cinit__(self, JobArrays arrays not None, solution, uint64_t seed):
        cdef Permutations rows = arrays.one_in_order(solution)
        if not has(&arrays.jobs, SETUPS):
            raise ValueError("the problem has no setups")
        if not has_only(&arrays.jobs, TIE_FEATURES):
            raise ValueError("the problem has a feature that tie-breaking does not support")
        if arrays.as_cost(evaluate(&arrays.jobs, rows.jobs)) == INFINITY:
            raise ValueError("the plan is not allowed")
        self.arrays = arrays
        with nogil:
            make_breaker(&self.breaker, &arrays.jobs, rows.jobs, seed, &self.arena)
        if self.arena.failed:
            raise MemoryError

    def __dealloc__(self):
        free_interleaving(&self.breaker.interleaving)
        release(&self.arena)

    def advance(self, int64_t work_limit, int patience):
        """Work up to this total.

        Return False once it is exact, or so many long rounds gain nothing.
        """
        with nogil:
            advance_breaker(&self.breaker, work_limit, patience)
        return not self.breaker.is_exact and self.breaker.idle_rounds < patience

    def finish(self, int work):
        """Sort the batches, and return the solution as the bytes of an int64 array."""
        with nogil:
            sort_batches(&self.breaker, work)
        return pack_jobs(self.breaker.best, self.arrays.jobs.genes)

    @property
    def is_exact(self):
        """Whether no solution could have less setup time."""
        return self.breaker.is_exact

    @property
    def longest_round(self):
        return self.breaker.longest_round

    @property
    def work(self):
        return self.breaker.chains.work

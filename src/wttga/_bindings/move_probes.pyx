"""The general search's filters and exact pricing, on their own, for the tests."""


@cython.final
cdef class Moves:
    """This holds one solution. A block is given as (machine, first cut, last cut)."""

    cdef GeneralSchedule* s
    cdef JobArrays arrays
    cdef Arena arena
    cdef int64_t work

    def __cinit__(self, JobArrays arrays not None, solution):
        cdef Permutations rows = arrays.one_in_order(solution)
        refuse_frozen(&arrays.jobs)
        if is_plain(&arrays.jobs):
            raise ValueError("the problem is plain")
        self.arrays = arrays
        self.s = <GeneralSchedule*>make_general_schedule(&arrays.jobs, &self.work, &self.arena)
        if self.arena.failed:
            raise MemoryError
        self.s.base.local_search.load(&self.s.base, rows.jobs, 0, rows.n)

    def __dealloc__(self):
        release(&self.arena)

    cdef JobBlock block(self, given) except *:
        cdef int machine, first, stop
        machine, first, stop = given
        if not (0 <= machine < self.s.count and 0 <= first <= stop):
            raise ValueError("a block is out of range")
        if stop > self.s.sequences[machine].c.size:
            raise ValueError("a block is out of range")
        return JobBlock(&self.s.sequences[machine], first, stop)

    def price(self, one, other, double limit=INFINITY):
        """Return the change in cost if two blocks change places, or None if that is no move."""
        cdef BlockExchange move = BlockExchange(self.block(one), self.block(other))
        if move.one.first == move.one.stop or not normalise(self.s, &move):
            return None
        return price_move(self.s, move, limit)

    def bounds_within(self, int kind, given, int reach):
        """Return the filter's bound on each move of one kind, by its two blocks."""
        cdef JobBlock block = self.block(given)
        cdef int size = block.sequence.c.size, low = block.first, high = block.stop, index, k
        cdef BlockExchange move
        if not (BLOCK_FORWARD <= kind <= SWAP_BACKWARD and 0 < reach <= MAX_JOBS and low < high):
            raise ValueError("a setting is out of range")
        if (kind >= SWAP_FORWARD and high > low + 1) or (kind == BLOCK_TURNED and high == size):
            return []
        first, stop = [
            (high + 1, min(high + reach, size) + 1), (max(low - reach, 0), low), (low + 1, high),
            (high + 1, min(high + reach, size)), (max(low - reach, 0), low - 1),
        ][kind]
        prepare_scans(self.s, block.sequence, high if kind == BLOCK_TURNED else low, size)
        bounds = []
        if first < stop:
            count = filter_within(self.s, <WithinKind>kind, block, first, stop, INFINITY)
            for index in range(count):
                k = self.s.scratch.found[index]
                move = move_of(<WithinKind>kind, block, k)
                bounds.append(
                    (described(move.one), described(move.other), self.s.scratch.bounds[k])
                )
        return bounds

    def bounds_between(self, given, int machine, int taken):
        """Return the filter's bound on each exchange of a block for `taken` jobs of a machine."""
        cdef JobBlock block = self.block(given), cuts = self.block((machine, 0, 0))
        cdef Exchanges exchanges
        cdef int index, k
        if not (0 < block.stop - block.first <= MOST_MOVED and 0 <= taken <= 2):
            raise ValueError("a setting is out of range")
        if cuts.sequence == block.sequence:
            raise ValueError("expected another machine")
        cdef Removal removal = removal_of(self.s, block)
        cuts.stop, bounds = cuts.sequence.c.size + 1, []
        describe_exchanges(self.s, &exchanges, &removal, cuts, taken)
        for index in range(filter_between(self.s, &exchanges, &removal, cuts, taken, INFINITY)):
            k = self.s.scratch.found[index]
            bounds.append((given, (machine, k, k + taken), self.s.scratch.bounds[k]))
        return bounds


cdef tuple described(JobBlock block):
    return block.sequence.number, block.first, block.stop

"""SplitMix64 (Steele, Lea and Flood, 2014): random numbers in O(1), the same on every platform."""


cdef inline uint64_t next_bits(Random* random) noexcept nogil:
    random.state += 0x9E3779B97F4A7C15ULL
    cdef uint64_t bits = random.state
    bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9ULL
    bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EBULL
    return bits ^ (bits >> 31)


cdef inline void seed_stream(Random* random, uint64_t seed, int stream) noexcept nogil:
    random.state = seed
    random.state = next_bits(random) + <uint64_t>stream
    random.state = next_bits(random)


cdef inline int below(Random* random, int bound) noexcept nogil:
    """Draw from 0 to bound - 1."""
    return <int>(((next_bits(random) >> 32) * <uint64_t>bound) >> 32)


cdef inline double uniform(Random* random) noexcept nogil:
    """Draw from [0, 1)."""
    return <double>(next_bits(random) >> 11) / 9007199254740992.0


cdef inline void shuffle(Random* random, int32_t* sequence, int size) noexcept nogil:
    cdef int last, other
    for last in range(size - 1, 0, -1):
        other = below(random, last + 1)
        sequence[last], sequence[other] = sequence[other], sequence[last]


cdef inline int other_than(Random* random, int bound, int taken) noexcept nogil:
    """Draw from 0 to bound - 1, but not `taken` unless there is nothing else."""
    if bound < 2:
        return taken
    cdef int drawn = below(random, bound - 1)
    return drawn + (drawn >= taken)


cdef inline int nearby(Random* random, int bound, int position, int radius) noexcept nogil:
    """Draw a position within `radius` of `position`, other than that one."""
    cdef int low = max(position - radius, 0), high = min(position + radius, bound - 1)
    return low + other_than(random, high + 1 - low, position - low)


cdef inline int64_t gap_to_hit(Random* random, double probability) noexcept nogil:
    """Draw how many positions pass before one is hit, each with this probability."""
    if probability <= 0:
        return <int64_t>1e15
    return <int64_t>min(log(1 - uniform(random)) / log1p(-probability), 1e15)

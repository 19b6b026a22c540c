"""The backward DP's suffixes of one length, in a hash table by their set of jobs."""


cdef inline void flip(JobSet* jobs, unsigned job) noexcept nogil:
    jobs.words[job // 64] ^= <uint64_t>1 << job % 64


cdef inline void flip_if(JobSet* jobs, unsigned job, uint8_t flag) noexcept nogil:
    jobs.words[job // 64] ^= <uint64_t>flag << job % 64


cdef inline bint overlap(const JobSet* one, const JobSet* two) noexcept nogil:
    cdef uint64_t shared = 0
    cdef int word
    for word in range(WORDS):
        shared |= one.words[word] & two.words[word]
    return shared != 0


cdef inline Suffix* suffix_at(const Level* level, int index) noexcept nogil:
    return <Suffix*>level.suffixes.data + index


cdef inline uint32_t* slot_of(const Level* level, const JobSet* waiting) noexcept nogil:
    """Return where the suffix of the same jobs is listed, or else a free slot."""
    cdef uint32_t* slots = <uint32_t*>level.slots.data
    cdef uint64_t mixed = 0
    cdef int word
    for word in range(WORDS):
        mixed = (mixed ^ mixed >> 29 ^ waiting.words[word]) * 0x9E3779B97F4A7C15ULL
    cdef uint32_t place = (mixed ^ mixed >> 29) * 0xBF58476D1CE4E5B9ULL >> 32 & level.slot_mask
    while slots[place] and memcmp(
        &suffix_at(level, slots[place] - 1).waiting, waiting, sizeof(JobSet)
    ):
        place = (place + 1) & level.slot_mask
    return slots + place


cdef inline bint rehash(Proof* proof, Level* level, size_t count) noexcept nogil:
    """Make a table with room for `count` suffixes. Return False if there is no memory."""
    cdef size_t slots = 64
    cdef int index
    while slots < 2 * count:
        slots *= 2
    if not reserve(proof, &level.slots, slots, sizeof(uint32_t)):
        return False
    level.slot_mask = slots - 1
    memset(level.slots.data, 0, slots * sizeof(uint32_t))
    for index in range(level.size):
        slot_of(level, &suffix_at(level, index).waiting)[0] = index + 1
    return True


cdef inline bint keep_cheaper(Proof* proof, Level* level, const Suffix* suffix) noexcept nogil:
    """Add a suffix, unless one of the same jobs costs no more. Return False if there is no room."""
    cdef uint32_t* slot = slot_of(level, &suffix.waiting)
    if slot[0]:
        if suffix.cost < suffix_at(level, slot[0] - 1).cost:
            suffix_at(level, slot[0] - 1)[0] = suffix[0]
        return True
    if not reserve(proof, &level.suffixes, level.size + 1, sizeof(Suffix)):
        return False
    suffix_at(level, level.size)[0] = suffix[0]
    level.size += 1
    slot[0] = level.size
    return 2U * level.size <= level.slot_mask or rehash(proof, level, 2 * level.size)

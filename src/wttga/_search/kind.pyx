"""All that the search knows of a kind of problem. Each kind's folder fills this in."""


cdef inline int pair_off(uint8_t* unpaired, job_t one, job_t other) noexcept nogil:
    """Note a job of each sequence, and return the change in how many only one of them has had."""
    unpaired[one] ^= 1
    cdef int change = 2 * unpaired[one] - 1
    unpaired[other] ^= 1
    return change + 2 * unpaired[other] - 1

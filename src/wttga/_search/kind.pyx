"""The interface through which the memetic algorithm uses the plain or the general search."""


cdef inline int pair_off(uint8_t* unpaired, job_t one, job_t other) noexcept nogil:
    """Note a job of each sequence, and return the change in how many only one of them has had."""
    unpaired[one] ^= 1
    cdef int change = 2 * unpaired[one] - 1
    unpaired[other] ^= 1
    return change + 2 * unpaired[other] - 1

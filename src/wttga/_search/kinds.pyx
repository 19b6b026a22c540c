"""The choice between the plain fast path and the general search."""


cdef inline const Kind* kind_of(const Jobs* jobs) noexcept nogil:
    return plain_kind() if is_plain(jobs) else general_kind()

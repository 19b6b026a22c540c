from wttga._search.kind cimport Kind


cdef const Kind* machines_kind() noexcept nogil

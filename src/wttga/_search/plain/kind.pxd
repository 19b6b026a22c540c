from wttga._search.kind cimport Kind


cdef const Kind* plain_kind() noexcept nogil

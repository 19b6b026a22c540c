from wttga._search.kind cimport Kind


cdef const Kind* general_kind() noexcept nogil

from wttga._search.kind cimport Kind


cdef const Kind* shop_kind() noexcept nogil

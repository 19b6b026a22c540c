"""The choice between the plain fast path and the general search."""

from wttga._model.jobs cimport Jobs, is_plain
from wttga._search.general.kind cimport general_kind
from wttga._search.kind cimport Kind
from wttga._search.plain.kind cimport plain_kind


cdef inline const Kind* kind_of(const Jobs* jobs) noexcept nogil:
    return plain_kind() if is_plain(jobs) else general_kind()

"""The one place that knows every kind."""

from wttga._model.jobs cimport Jobs, is_plain
from wttga._search.kind cimport Kind
from wttga._search.general.kind cimport machines_kind
from wttga._search.plain.kind cimport plain_kind
from wttga._search.general.single cimport shop_kind


cdef inline const Kind* kind_of(const Jobs* jobs) noexcept nogil:
    return plain_kind() if is_plain(jobs) else shop_kind() if jobs.m == 1 else machines_kind()

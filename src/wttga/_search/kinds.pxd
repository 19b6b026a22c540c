"""The one place that knows every kind."""

from wttga._model.jobs cimport KIND_COUNT, Jobs
from wttga._search.kind cimport Kind
from wttga._search.machines.kind cimport machines_kind
from wttga._search.plain.kind cimport plain_kind
from wttga._search.shop.kind cimport shop_kind


cdef inline const Kind* kind_of(const Jobs* jobs) noexcept nogil:
    cdef const Kind* kinds[<int>KIND_COUNT]
    kinds[:] = [plain_kind(), shop_kind(), machines_kind()]
    return kinds[<int>jobs.kind]

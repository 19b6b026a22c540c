"""First sequences, each in O(n log n)."""

from wttga._base.arena cimport Arena
from wttga._base.ordering cimport Keyed
from wttga._base.random cimport Random
from wttga._model.jobs cimport Jobs
from wttga._model.timing cimport job_t


cdef struct Starts:
    const Jobs* jobs
    job_t* by_due_date  # EDD; after a run's survey, both keep precedence
    job_t* by_ratio     # WSPT: by p / w
    # The jobs after this many in `by_due_date` are on time there whatever comes before,
    # so some optimal sequence ends with them and the search leaves them alone.
    int contested
    Keyed* scratch


cdef void make_starts(Starts* starts, const Jobs* jobs, Arena* arena) noexcept nogil
cdef void sort_by_due_date(Starts* starts) noexcept nogil
cdef void sort_by_ratio(Starts* starts) noexcept nogil
cdef void fill_from_back(
    Starts* starts, job_t* sequence, double patience, double noise, Random* random
) noexcept nogil
cdef void copy_contested_first(Starts* starts, job_t* sequence, const job_t* source) noexcept nogil

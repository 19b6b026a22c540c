"""The genetic algorithm over C arrays. Nothing here checks its input, unless it says so.

Fragments and cuts are half-open: positions `first` to `stop - 1`.
"""

from libc.stdint cimport int32_t, int64_t, uint8_t

from wttga._model.jobs cimport Jobs
from wttga._model.timing cimport job_t
from wttga._search.genetic cimport Crossover, Genetic, Mutation, Workspace
from wttga._search.memetic cimport Memetic

ctypedef fused index_t:
    int32_t
    int64_t


cdef double evaluate(const Jobs* jobs, const job_t* sequence) noexcept nogil
cdef double evaluate_checked(
    const Jobs* jobs, const index_t* sequence, uint8_t* seen
) noexcept nogil
cdef void keep_unless_worse(const Jobs* jobs, job_t* sequence, const job_t* other) noexcept nogil

cdef void cross(
    Crossover kind, const job_t* one, const job_t* two, job_t* first_child, job_t* second_child,
    int size, int first, int stop, int* table,
) noexcept nogil

cdef void mutate_blindly(
    Mutation kind, index_t* sequence, int first, int stop, int to
) noexcept nogil
cdef void mutate(
    Mutation kind, job_t* sequence, int first, int stop, int to, Workspace* space
) noexcept nogil

cdef void advance_genetic(Genetic* g) noexcept nogil
cdef void advance_memetic(Memetic* m) noexcept nogil

cimport cython

from wttga._model.jobs cimport Jobs
from wttga._bindings.buffers cimport Permutations


cdef enum:
    FEW_JOBS = 4096  # up to here, releasing the GIL costs more than it gives


@cython.final
cdef class JobArrays:
    cdef Jobs jobs
    cdef bint integer_costs
    cdef list columns  # This keeps the model's sources alive.

    cdef Permutations in_order(self, sequences)
    cdef Permutations one_in_order(self, sequence)
    cdef object as_cost(self, double cost)
    cdef object as_evaluation(self, double cost)
    cdef object evaluate_list(self, list sequence)
    cdef object evaluate_view(self, const Py_buffer* view)


cdef inline refuse_frozen(const Jobs* jobs):
    """Only evaluation knows of them. For all else, the caller takes them out of the problem."""
    if jobs.frozen_on != NULL:
        raise ValueError("some jobs are frozen")

cimport cython

from wttga._base.jobs cimport Jobs


@cython.final
cdef class JobArrays:
    cdef Jobs jobs
    cdef bint integer_costs

    cdef object as_cost(self, double cost)
    cdef object evaluate_list(self, list sequence)
    cdef object evaluate_view(self, const Py_buffer* view)

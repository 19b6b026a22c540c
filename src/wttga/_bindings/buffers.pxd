"""Checked copies between Python's arrays and C's, without NumPy's C API."""

from wttga._model.timing cimport job_t


cdef class Numbers:  # a copy of a 1-D int64 or float64 array
    cdef double* values
    cdef int size

cdef class Permutations:  # a copy of an int64 array whose rows are permutations of 0 to n - 1
    cdef job_t* jobs
    cdef int n
    cdef int width  # of a row: with `machines`, it is a plan
    cdef int count


cdef char item_type(const Py_buffer* view) noexcept
cdef bytes pack_jobs(const job_t* jobs, Py_ssize_t size)


cdef inline job_t* row_of(Permutations rows, int row) noexcept nogil:
    return rows.jobs + <size_t>row * rows.width

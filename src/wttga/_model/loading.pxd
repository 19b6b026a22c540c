from wttga._model.jobs cimport Jobs


cdef enum Fault:
    NO_FAULT
    BAD_VALUE     # A number is NaN, or negative or infinite where it must not be.
    OUT_OF_RANGE  # Some schedule's cost would overflow.
    NO_MEMORY


cdef Fault load_jobs(
    Jobs* jobs, int n, const double* p, const double* w, const double* d, double start
) noexcept nogil

from libc.stdint cimport int64_t

from wttga._bindings.job_arrays cimport JobArrays
from wttga._exact.proof cimport Part


cdef tuple run_part(
    JobArrays arrays, sequence, Part part, double memory_limit, int64_t budget, report
)

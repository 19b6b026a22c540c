"""wttga for other Cython code: ``from wttga cimport capi``. These signatures never change.

Every function may be called without the GIL, from many threads at once, and keeps nothing. `p`, `w`
and `d` each point to `n` doubles, which must not change during the call, and `sequence` to `n`
integers. The values are checked. The return value is 0, or an error code; then nothing has been
written. Costs are exact for whole numbers below 2^53.
"""

from libc.stdint cimport int64_t, uint64_t


cdef enum:
    WTTGA_OK = 0
    # A pointer is null, n is outside 0 to 1,000,000, or max_generations < 0.
    WTTGA_BAD_ARGUMENT = 1
    WTTGA_BAD_JOB = 2  # A number is NaN or too large, p or w is negative or infinite, or d is -inf.
    WTTGA_BAD_SEQUENCE = 3  # The sequence is no permutation of 0 to n - 1.
    WTTGA_NO_MEMORY = 4


# Write the total weighted tardiness of `sequence` to `cost`.
cdef int evaluate(
    int64_t n, const double* p, const double* w, const double* d, double start,
    const int64_t* sequence, double* cost,
) noexcept nogil

# Change `sequence` until no swap or insertion lowers its cost, and write that cost.
cdef int improve(
    int64_t n, const double* p, const double* w, const double* d, double start,
    int64_t* sequence, double* cost,
) noexcept nogil

# Write the sequence and cost that wttga.solve gives with this max_generations and seed.
cdef int solve(
    int64_t n, const double* p, const double* w, const double* d, double start,
    int64_t max_generations, uint64_t seed, int64_t* sequence, double* cost,
) noexcept nogil

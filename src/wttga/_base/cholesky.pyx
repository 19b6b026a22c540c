"""Cholesky decomposition in O(n³), for code that runs without the GIL and so without NumPy."""


cdef inline double dot(const double* one, const double* two, int size) noexcept nogil:
    """In four sums, which the processor can add side by side."""
    cdef double[4] sums = [0, 0, 0, 0]
    cdef int k, lane
    for k in range(size // 4):
        for lane in range(4):
            sums[lane] += one[4 * k + lane] * two[4 * k + lane]
    for k in range(size - size % 4, size):
        sums[0] += one[k] * two[k]
    return (sums[0] + sums[1]) + (sums[2] + sums[3])


cdef inline bint solve_definite(double* matrix, double* vector, int order) noexcept nogil:
    """Replace `vector` by the solution, and the lower half of `matrix` by its Cholesky factor.

    False if the matrix is not positive definite.
    """
    cdef double* row
    cdef double* below
    cdef double pivot
    cdef int i, k
    for i in range(order):  # By columns, no product need wait for the one before it.
        row = matrix + i * order
        pivot = row[i] - dot(row, row, i)
        if not pivot > 0:
            return False
        row[i] = pivot = 1 / sqrt(pivot)
        vector[i] = (vector[i] - dot(row, vector, i)) * pivot
        for k in range(i + 1, order):
            below = matrix + k * order
            below[i] = (below[i] - dot(below, row, i)) * pivot
    for i in range(order - 1, -1, -1):
        row = matrix + i * order
        vector[i] *= row[i]
        for k in range(i):
            vector[k] -= row[k] * vector[i]
    return True

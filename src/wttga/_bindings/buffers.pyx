"""Checked copies between Python's arrays and C's, without NumPy's C API."""

cdef object ndarray = numpy.ndarray, frombuffer = numpy.frombuffer, int64 = numpy.int64
cdef object INT64 = numpy.dtype(int64), FLOAT64 = numpy.dtype(numpy.float64)


cdef inline job_t* row_of(Permutations rows, int row) noexcept nogil:
    return rows.jobs + <size_t>row * rows.width


cdef char item_type(const Py_buffer* view) noexcept:
    """Return 'd' for native float64, 'q' for int64, 'i' for int32, and 0 for all else."""
    cdef char code = view.format[0]
    if code == 0 or view.format[1] != 0 or <size_t>view.buf % view.itemsize:
        return 0
    if code in b"ilq" and view.itemsize >= 4:
        return b"q" if view.itemsize == 8 else b"i"
    return code if code == b"d" else 0


@cython.final
cdef class Numbers:
    """Only C fills these. They become a NumPy array if someone asks for it."""

    cdef double* values
    cdef int size
    cdef bint is_integer

    def __dealloc__(self):
        free(self.values)

    cpdef array(self):
        """Return a read-only array of int64 or float64."""
        cdef bytes packed = PyBytes_FromStringAndSize(NULL, self.size * sizeof(double))
        cdef char* items = PyBytes_AsString(packed)
        cdef int k
        for k in range(self.size):
            if self.is_integer:
                (<int64_t*>items)[k] = <int64_t>self.values[k]
            else:
                (<double*>items)[k] = self.values[k]
        return frombuffer(packed, INT64 if self.is_integer else FLOAT64)


cdef Numbers new_numbers(int size, bint is_integer):
    """The caller sets the values."""
    cdef Numbers numbers = Numbers.__new__(Numbers)
    numbers.values = <double*>malloc((<size_t>size + 1) * sizeof(double))
    if numbers.values == NULL:
        raise MemoryError
    numbers.size, numbers.is_integer = size, is_integer
    return numbers


cdef inline check_size(Py_ssize_t size, Py_ssize_t expected, int most):
    if size > most or (expected != -1 and expected != size):
        raise ValueError("expected one number for each job")


cdef Numbers numbers_of(array, Py_ssize_t size=-1, int most=MAX_JOBS):
    """Return the values of an array, which must have that size unless it is -1."""
    cdef Py_buffer view
    cdef Numbers numbers
    cdef int k
    if type(array) is Numbers:
        check_size((<Numbers>array).size, size, most)
        return array
    PyObject_GetBuffer(array, &view, PyBUF_C_CONTIGUOUS | PyBUF_FORMAT)
    cdef char code = item_type(&view)
    try:
        if view.ndim != 1 or code not in b"dq":
            raise TypeError("expected a 1-D int64 or float64 array")
        check_size(view.shape[0], size, most)
        numbers = new_numbers(view.shape[0], code == b"q")
        for k in range(numbers.size):
            numbers.values[k] = (<double*>view.buf)[k] if code == b"d" else (<int64_t*>view.buf)[k]
        return numbers
    finally:
        PyBuffer_Release(&view)


cdef class Permutations:
    cdef job_t* jobs
    cdef int n
    cdef int width  # A row has so many numbers. With several machines, it is a whole solution.
    cdef int count

    def __cinit__(self, array, int n, int machines=0):
        cdef Py_buffer view
        # This has for each job the last row that held it, counted from 1.
        cdef int* last_row = NULL
        cdef int row, k, width = 2 * min(n, MAX_JOBS) if machines > 1 else n
        cdef int64_t job
        PyObject_GetBuffer(array, &view, PyBUF_C_CONTIGUOUS | PyBUF_FORMAT)
        try:
            if not 1 <= view.ndim <= 2 or item_type(&view) != b"q":
                raise TypeError("expected a 1-D or 2-D int64 array")
            if view.shape[view.ndim - 1] != width or n > MAX_JOBS or view.shape[0] >= INT32_MAX:
                raise ValueError("expected one position for each job")
            self.n, self.width = n, width
            self.count = <int>view.shape[0] if view.ndim == 2 else 1
            self.jobs = <job_t*>malloc((<size_t>self.count * width + 1) * sizeof(job_t))
            last_row = <int*>calloc(n + 1, sizeof(int))
            if self.jobs == NULL or last_row == NULL:
                raise MemoryError
            for row in range(self.count):
                for k in range(width):
                    job = (<int64_t*>view.buf)[<size_t>row * width + k]
                    if k >= n:
                        if not OPEN <= job < machines:
                            raise ValueError("expected a machine for each job")
                    elif not 0 <= job < n or last_row[job] > row:
                        raise ValueError("expected a permutation")
                    else:
                        last_row[job] = row + 1
                    self.jobs[<size_t>row * width + k] = <job_t>job
        finally:
            free(last_row)
            PyBuffer_Release(&view)

    def __dealloc__(self):
        free(self.jobs)


cdef bytes pack_jobs(const job_t* jobs, Py_ssize_t size):
    """Return the jobs as the bytes of an int64 array."""
    cdef bytes packed = PyBytes_FromStringAndSize(NULL, size * sizeof(int64_t))
    cdef int64_t* values = <int64_t*>PyBytes_AsString(packed)
    cdef Py_ssize_t k
    for k in range(size):
        values[k] = jobs[k]
    return packed

"""An operator's sequences and positions, as the caller gave them.

This is the quick way through the checks. It takes only the plain forms, and only says no: the
validation in Python then converts the arguments, or says what is wrong with them.
"""

cdef extern from "job_bits.h" nogil:
    bint avx2_sets_all_bits(const int64_t* row, int n)

cdef object empty = numpy.empty
cdef bint has_avx2 = uses_avx2()


cdef bint scan_plain_job(array, Py_buffer* view) except -1:
    """Take a view of an int64 array, or of a C-ordered copy of it. False for anything else."""
    if type(array) is not ndarray or not (array.dtype is INT64 or array.dtype == INT64):
        return False
    PyObject_GetBuffer(array, view, PyBUF_STRIDES)
    if not PyBuffer_IsContiguous(view, b"C") or <size_t>view.buf % sizeof(int64_t):
        PyBuffer_Release(view)
        if array.size > INT32_MAX:  # A broadcast array may be far larger than memory.
            return False
        PyObject_GetBuffer(array.copy(), view, PyBUF_STRIDES)
    return True


cdef object open_rows(Rows* rows, sequences):
    """Return an array of the same shape for `take_row` to fill, or None."""
    cdef const Py_buffer* source = &rows.source
    if not scan_plain_job(sequences, &rows.source):
        return None
    if not 1 <= source.ndim <= 2 or source.shape[source.ndim - 1] > MAX_JOBS:
        return None
    rows.n = <int>source.shape[source.ndim - 1]
    rows.count = source.shape[0] if source.ndim == 2 else 1
    made = empty((rows.count, rows.n), INT64) if source.ndim == 2 else empty(rows.n, INT64)
    PyObject_GetBuffer(made, &rows.view, PyBUF_ND | PyBUF_WRITABLE)
    return made


cdef int64_t* take_row(const Rows* rows, Py_ssize_t index, uint8_t* seen) noexcept nogil:
    """Copy a row, then check the copy, which no other thread can change. NULL if it is wrong."""
    cdef int64_t* row = <int64_t*>rows.view.buf + index * rows.n
    memcpy(row, <int64_t*>rows.source.buf + index * rows.n, rows.n * sizeof(int64_t))
    return row if is_permutation(row, rows.n, seen) else NULL


cdef inline bint is_permutation(const int64_t* row, int n, uint8_t* seen) noexcept nogil:
    cdef int k
    if has_avx2 and 8 <= n <= 256:
        return avx2_sets_all_bits(row, n)
    memset(seen, 0, n)
    for k in range(n):
        if <uint64_t>row[k] >= <uint64_t>n:
            return False
        seen[row[k]] = 1
    return memchr(seen, 0, n) == NULL


cdef bint read_number(number, int64_t* value) except -1:
    cdef int overflow
    if type(number) is not int and type(number) is not int64:
        return False
    # A number that is too large gives -1.
    value[0] = PyLong_AsLongLongAndOverflow(number, &overflow)
    return True


cdef bint read_given(Given* given, argument, int width, const Rows* rows) except -1:
    """Take None, `width` numbers for all rows, or an array of as many for each."""
    if argument is None:
        return True
    given.values = given.shared
    if width == 1 and read_number(argument, given.shared):
        return True
    if width == 2 and type(argument) is tuple and len(<tuple>argument) == 2:
        first, stop = <tuple>argument
        return read_number(first, given.shared) and read_number(stop, given.shared + 1)
    if rows.view.ndim != 2 or not scan_plain_job(argument, &given.view):
        return False
    given.values, given.stride = <int64_t*>given.view.buf, width
    if given.view.ndim != width or given.view.shape[0] != rows.count:
        return False
    return width == 1 or given.view.shape[1] == 2


cdef inline int draw(Dice* dice, int count, int avoid) noexcept nogil:
    cdef Random random
    if count < 2:
        return 0
    dice.stream += 1
    seed_stream(&random, dice.seed, dice.stream & 0x7FFFFFFF)
    return below(&random, count) if avoid < 0 else other_than(&random, count, avoid)


cdef int place_for(
    const Given* given, Py_ssize_t row, Dice* dice, int count, int avoid
) noexcept nogil:
    """A position below `count`, or -1. One that is drawn is not `avoid`."""
    if given.values == NULL:
        return draw(dice, count, avoid)
    cdef int64_t place = given.values[row * given.stride]
    return <int>place if 0 <= place < count else -1


cdef bint span_for(
    const Given* given, Py_ssize_t row, Dice* dice, int n, int* first, int* stop
) noexcept nogil:
    cdef int64_t one, other
    if given.values == NULL:
        one = draw(dice, n + 1, -1)
        other = draw(dice, n + 1, <int>one)
        one, other = min(one, other), max(one, other)
    else:
        one, other = given.values[row * given.stride], given.values[row * given.stride + 1]
    if not 0 <= one <= other <= n:
        return False
    first[0], stop[0] = <int>one, <int>other
    return True

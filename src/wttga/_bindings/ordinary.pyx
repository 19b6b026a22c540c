"""The quick way through the checks of a small problem, for the forms that most callers pass.

These functions only say no, by returning None. The checks in Python then convert the arguments, or
say what is wrong with them.
"""

cdef enum:
    FEW_FAMILIES = 64

cdef double MODEST = 2.0**51  # The difference of two integers below this is an exact double.


cdef inline bint read_ordinary(number, double* value, bint* is_integer) except -1:
    cdef int overflow = 0
    if type(number) is int:
        value[0] = PyLong_AsLongLongAndOverflow(number, &overflow)
    elif type(number) is float:
        value[0], is_integer[0] = number, False
    else:
        return False
    return not overflow and fabs(value[0]) < MODEST


cdef inline bint view_array(array, Py_buffer* view) except -1:
    """Take a view of a NumPy array. Return False for anything else, such as dates."""
    if type(array) is not ndarray:
        return False
    try:
        PyObject_GetBuffer(array, view, PyBUF_STRIDES | PyBUF_FORMAT)
    except (ValueError, BufferError):
        return False
    return True


cdef inline double item_at(const Py_buffer* view, char code, Py_ssize_t offset) noexcept:
    """`code` is the view's `item_type`. The strides need not keep the items aligned."""
    cdef double real
    cdef int64_t wide
    cdef int32_t narrow
    if code == b"d":
        memcpy(&real, <char*>view.buf + offset, sizeof(real))
        return real
    if code == b"q":
        memcpy(&wide, <char*>view.buf + offset, sizeof(wide))
        return <double>wide
    memcpy(&narrow, <char*>view.buf + offset, sizeof(narrow))
    return narrow


cdef Numbers column_of_array(const Py_buffer* view, int most):
    cdef char code = item_type(view)
    cdef int k
    if view.ndim != 1 or code == 0 or not 0 < view.shape[0] <= most:
        return None
    cdef Numbers column = new_numbers(view.shape[0], code != b"d")
    for k in range(column.size):
        column.values[k] = item_at(view, code, k * view.strides[0])
        if column.is_integer and not fabs(column.values[k]) < MODEST:
            return None
    return column


cdef Numbers column_of_items(tuple items, int most):
    cdef int k
    if not 0 < len(items) <= most:
        return None
    cdef Numbers column = new_numbers(len(items), True)
    for k in range(column.size):
        if not read_ordinary(items[k], column.values + k, &column.is_integer):
            return None
    return column


cdef Numbers read_column(values, int most):
    cdef Py_buffer view
    if type(values) is list or type(values) is tuple:
        return column_of_items(tuple(values), most)  # Another thread may change a list.
    if not view_array(values, &view):
        return None
    try:
        return column_of_array(&view, most)
    finally:
        PyBuffer_Release(&view)


cdef tuple read_columns(p, w, d, int most):
    cdef Numbers times = read_column(p, most), weights, due
    cdef int job
    if times is None:
        return None
    weights = new_numbers(times.size, True) if w is None else read_column(w, most)
    due = read_column(d, most)
    if weights is None or due is None or not times.size == weights.size == due.size:
        return None
    for job in range(times.size if w is None else 0):
        weights.values[job] = 1
    return times, weights, due


cdef tuple read_jobs(GivenJobs* given, p, w, d, start, int most):
    """Fill in `given` and return its three columns, or else leave it alone."""
    cdef tuple columns = read_columns(p, w, d, most)
    cdef Numbers times, weights, due
    cdef bint is_integer = True
    cdef double origin
    if columns is None or not read_ordinary(start, &origin, &is_integer):
        return None
    times, weights, due = columns
    given.n, given.start = times.size, origin
    given.columns = RealColumns(times.values, weights.values, due.values)
    given.is_integer = is_integer and times.is_integer and weights.is_integer and due.is_integer
    return columns


def ordinary_columns(p, w, d):
    """Return read-only copies of the three columns. Their values are not yet checked."""
    cdef tuple columns = read_columns(p, w, d, FEW_JOBS)
    return None if columns is None else tuple([(<Numbers>one).array() for one in columns])


def ordinary_arrays(p, w, d, start):
    """Return a plain problem's arrays, and its three columns."""
    cdef GivenJobs given
    cdef tuple columns = read_jobs(&given, p, w, d, start, FEW_JOBS)
    if columns is None:
        return None
    try:
        return JobArrays(columns[0], columns[1], columns[2], given.start, given.is_integer), columns
    except (ValueError, OverflowError):
        return None


def ordinary_table(setup, list labels not None, family, Py_ssize_t rows):
    """Return the setups between these families, of which `family` has each job's place.

    An array must have so many rows, unless that is -1. A family of one job never follows itself, so
    that time becomes 0.
    """
    cdef tuple names = tuple(labels)
    cdef int[FEW_FAMILIES] counts
    cdef Py_ssize_t size = len(names), k
    if not 0 < size <= FEW_FAMILIES:
        return None
    cdef Numbers table = new_numbers(size * size, True)
    cdef Numbers places = numbers_of(family)
    if not (
        table_of_mapping(setup, names, table.values) if type(setup) is dict
        else table_of_array(setup, names, rows, table.values)
    ):
        return None
    memset(counts, 0, sizeof(counts))
    for k in range(places.size):
        if not 0 <= places.values[k] < size:
            return None
        counts[<int>places.values[k]] += 1
    for k in range(size):
        if counts[k] < 2:
            table.values[k * size + k] = 0
    for k in range(table.size):
        if not 0 <= table.values[k] < MODEST:
            return None
        table.is_integer &= is_whole(table.values[k])
    return table.array().reshape(size, size)


cdef bint table_of_mapping(dict setup, tuple labels, double* table) except -1:
    cdef Py_ssize_t size = len(labels), row, column
    cdef bint is_integer
    for key in tuple(setup):
        if type(key) is not tuple or len(key) != 2:
            return False
    for row in range(size):
        for column in range(size):
            time = setup.get((labels[row], labels[column]), 0 if row == column else None)
            if not read_ordinary(time, table + row * size + column, &is_integer):
                return False
    return True


cdef bint table_of_array(setup, tuple labels, Py_ssize_t rows, double* table) except -1:
    cdef Py_ssize_t[FEW_FAMILIES] places
    cdef Py_ssize_t size = len(labels), row, column
    cdef Py_buffer view
    if not view_array(setup, &view):
        return False
    cdef char code = item_type(&view)
    try:
        if view.ndim != 2 or code == 0 or view.shape[0] != view.shape[1]:
            return False
        for row in range(size):
            if type(labels[row]) is not int or not 0 <= labels[row] < view.shape[0]:
                return False
            places[row] = labels[row]
        for row in range(size):
            for column in range(size):
                table[row * size + column] = item_at(
                    &view, code, places[row] * view.strides[0] + places[column] * view.strides[1]
                )
        return rows in (-1, view.shape[0])
    finally:
        PyBuffer_Release(&view)


def are_identical(tuple some not None, tuple others not None):
    """Return whether they hold the very same objects, as a call's arguments and defaults may."""
    cdef Py_ssize_t k
    for k in range(min(len(some), len(others))):
        if some[k] is not others[k]:
            return False
    return len(some) == len(others)

"""These are the types of rows.pyx."""

cdef struct Rows:
    # This is the caller's array. Like any view here, it is all zero while there is none.
    Py_buffer source
    Py_buffer view    # This is the new array, which becomes the result.
    Py_ssize_t count
    int n

cdef struct Given:  # This has a position, or a pair of them, for each row.
    Py_buffer view
    # It is NULL if they are to be drawn. Each is read once, and then checked.
    const int64_t* values
    int stride             # It is 0 if all rows have the same.
    int64_t[2] shared

cdef struct Dice:
    uint64_t seed
    unsigned stream  # Each draw is the first number of a stream of its own.

"""An operator's sequences and positions, as the caller gave them. See rows.pyx."""

cdef struct Rows:
    Py_buffer source  # the caller's array; like any view here, all zero while there is none
    Py_buffer view    # the new one, which becomes the result
    Py_ssize_t count
    int n

cdef struct Given:  # a position, or a pair of them, for each row
    Py_buffer view
    const int64_t* values  # NULL if they are to be drawn. Each is read once, and then checked.
    int stride             # 0 if all rows have the same
    int64_t[2] shared

cdef struct Dice:
    uint64_t seed
    unsigned stream  # each draw is the first number of a stream of its own

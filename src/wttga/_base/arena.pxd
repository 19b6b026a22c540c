"""Memory that is taken piece by piece at set-up and freed all at once."""

from libc.stdlib cimport calloc, free


cdef struct Arena:
    void* newest  # each block starts with a pointer to the one before
    bint failed   # a request was refused: check once, after the last `take`


cdef inline void* take(Arena* arena, size_t count, size_t item_size) noexcept nogil:
    """Return zeroed room for `count` items, or NULL."""
    cdef char* block = NULL
    if count < (<size_t>-1 - 16) // item_size:
        block = <char*>calloc(count * item_size + 16, 1)
    if block == NULL:
        arena.failed = True
        return NULL
    (<void**>block)[0] = arena.newest
    arena.newest = block
    return block + 16


cdef inline void release(Arena* arena) noexcept nogil:
    cdef void* block
    while arena.newest != NULL:
        block = arena.newest
        arena.newest = (<void**>block)[0]
        free(block)


cdef inline double* take_padded(Arena* arena, int count) noexcept nogil:
    """A column with eight more doubles at each end, for scans that read four at a time."""
    cdef double* column = <double*>take(arena, count + 16, sizeof(double))
    return column + 8 if column != NULL else NULL

"""Memory that is taken piece by piece at set-up and freed all at once."""


cdef inline void* take(Arena* arena, size_t count, size_t item_size) noexcept nogil:
    """Return zeroed room for `count` items, or NULL."""
    cdef Chunk* chunk = NULL
    cdef size_t size = count * item_size
    if count < (<size_t>-1 - HEAD) // item_size:
        if arena.newest != NULL and size < arena.newest.spare:
            arena.newest.spare = (arena.newest.spare - size) // HEAD * HEAD
            return <char*>arena.newest + HEAD + arena.newest.spare
        chunk = <Chunk*>calloc(size + HEAD, 1)
    if chunk == NULL:
        arena.failed = True
        return NULL
    chunk.older, arena.newest = arena.newest, chunk
    return <char*>chunk + HEAD


cdef inline void set_aside(Arena* arena, size_t size) noexcept nogil:
    """Make one allocation for many small pieces, before any is taken.

    A debug build does not, as a sanitizer must see each piece by itself.
    """
    if not WTTGA_DEBUG and take(arena, size, 1) != NULL:
        arena.newest.spare = size


cdef inline void release(Arena* arena) noexcept nogil:
    cdef Chunk* chunk
    while arena.newest != NULL:
        chunk, arena.newest = arena.newest, arena.newest.older
        free(chunk)


cdef inline double* take_padded(Arena* arena, int count) noexcept nogil:
    """A column with eight more doubles at each end, for scans that read four at a time."""
    cdef double* column = <double*>take(arena, count + 16, sizeof(double))
    return column + 8 if column != NULL else NULL

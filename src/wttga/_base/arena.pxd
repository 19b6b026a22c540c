"""These are the types of arena.pyx."""

cdef extern from *:
    """
    #ifndef WTTGA_DEBUG
    #define WTTGA_DEBUG 0
    #endif
    """
    const bint WTTGA_DEBUG

cdef enum:
    HEAD = 16  # A Chunk takes so many bytes, and every piece is aligned to them.

cdef struct Chunk:  # A chunk's room follows this header.
    Chunk* older
    size_t spare  # So many bytes at the front of the room are yet to be taken.

cdef struct Arena:
    Chunk* newest
    bint failed  # A request was refused. One check after the last `take` is enough.

"""The data of arena.pyx."""

cdef extern from *:
    """
    #ifndef WTTGA_DEBUG
    #define WTTGA_DEBUG 0
    #endif
    """
    const bint WTTGA_DEBUG

cdef enum:
    HEAD = 16  # bytes for a Chunk, and what every piece is aligned to

cdef struct Chunk:  # its room follows
    Chunk* older
    size_t spare  # bytes at the front of the room that are yet to be taken

cdef struct Arena:
    Chunk* newest
    bint failed  # a request was refused: check once, after the last `take`

"""Sets of jobs as the bits of a word."""

from libc.stdint cimport uint64_t

cdef extern from *:
    """
    #if defined(_MSC_VER) && !defined(__clang__)
    #include <intrin.h>
    static __inline int wttga_lowest_bit(unsigned long long bits) {
        unsigned long index;
        if (_BitScanForward(&index, (unsigned long)bits)) return (int)index;
        _BitScanForward(&index, (unsigned long)(bits >> 32));
        return (int)index + 32;
    }
    #else
    #define wttga_lowest_bit(bits) __builtin_ctzll(bits)
    #endif
    """
    int lowest_bit "wttga_lowest_bit" (uint64_t bits) noexcept nogil

/* These find the index of a word's lowest and highest bit. The word must not be 0. */
#ifndef WTTGA_BITS_H
#define WTTGA_BITS_H

#if defined(_MSC_VER) && !defined(__clang__)
#include <intrin.h>
static __inline int lowest_bit(unsigned long long bits) {
    unsigned long index;
    if (_BitScanForward(&index, (unsigned long)bits)) return (int)index;
    _BitScanForward(&index, (unsigned long)(bits >> 32));
    return (int)index + 32;
}
static __inline int highest_bit(unsigned long long bits) {
    unsigned long index;
    if (_BitScanReverse(&index, (unsigned long)(bits >> 32))) return (int)index + 32;
    _BitScanReverse(&index, (unsigned long)bits);
    return (int)index;
}
#else
#define lowest_bit(bits) __builtin_ctzll(bits)
#define highest_bit(bits) (63 - __builtin_clzll(bits))
#endif

#endif

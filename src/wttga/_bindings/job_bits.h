/* This tests whether a row of 8 to 256 numbers is a permutation, four numbers at a time. */
#ifndef WTTGA_JOB_BITS_H
#define WTTGA_JOB_BITS_H

#include <stdint.h>
#include "lanes.h"

#ifdef WTTGA_X86
/* n numbers that set the bits 0 to n - 1 are a permutation. A shift by over 63 sets none. */
static AVX2_TARGET int avx2_sets_all_bits(const int64_t *row, int n) {
    const __m256i one = _mm256_set1_epi64x(1);
    for (int base = 0; base < n; base += 64) {
        const __m256i bases = _mm256_set1_epi64x(base);
        const uint64_t wanted = n - base < 64 ? ((uint64_t)1 << (n - base)) - 1 : ~(uint64_t)0;
        __m256i bits = _mm256_setzero_si256();
        uint64_t lanes[4];
#define SET_BITS(k) _mm256_sllv_epi64( \
    one, _mm256_sub_epi64(_mm256_loadu_si256((const __m256i *)(row + (k))), bases))
        for (int k = 0; k < n - 8; k += 8)
            bits = _mm256_or_si256(bits, _mm256_or_si256(SET_BITS(k), SET_BITS(k + 4)));
        bits = _mm256_or_si256(bits, _mm256_or_si256(SET_BITS(n - 8), SET_BITS(n - 4)));
#undef SET_BITS
        _mm256_storeu_si256((__m256i *)lanes, bits);
        if (((lanes[0] | lanes[1] | lanes[2] | lanes[3]) & wanted) != wanted) return 0;
    }
    return 1;
}
#else
#define avx2_sets_all_bits(row, n) 0
#endif

#endif

/* Four doubles at a time, as AVX2, and in pairs as SSE2, NEON or portable C.
 *
 * All versions round at the same points and add in the same order, so they
 * give the same bits. That also needs fused multiply-add off (see setup.py).
 */
#ifndef WTTGA_LANES_H
#define WTTGA_LANES_H

#include <math.h>

/* LANES_INLINE is for this file's operations alone, which are a few instructions each. A scan's
 * parts are SCAN_PART: MSVC never finishes a function into which whole loops are forced. */
#if defined(_MSC_VER) && !defined(__clang__)
#define LANES_INLINE static __forceinline
#define SCAN_PART static
#define AVX2_TARGET
#else
#define LANES_INLINE static inline __attribute__((always_inline))
#define SCAN_PART LANES_INLINE
#define AVX2_TARGET __attribute__((target("avx2")))
#endif

#if defined(__x86_64__) || (defined(_M_X64) && !defined(_M_ARM64EC))
#define WTTGA_X86 1
#include <immintrin.h>
#if defined(_MSC_VER) && !defined(__clang__)
#include <intrin.h>
#else
#include <cpuid.h>
#endif
#endif

/* A load from 4 - count gives a 1 in the first `count` lanes. */
static const double lanes_tail_mask[8] = {1, 1, 1, 1, 0, 0, 0, 0};

/* A pair uses SSE2 or NEON, which every x86-64 and every 64-bit ARM processor has, or plain C. */
#ifdef WTTGA_X86
typedef __m128d pair;
#define pair_of(a, b) _mm_setr_pd(a, b)
#define pair_load _mm_loadu_pd
#define pair_store _mm_storeu_pd
#define pair_add _mm_add_pd
#define pair_sub _mm_sub_pd
#define pair_mul _mm_mul_pd
#define pair_min _mm_min_pd
#define pair_max _mm_max_pd
#define pair_firsts _mm_unpacklo_pd
#define pair_seconds _mm_unpackhi_pd
#define pair_below(a, b) _mm_movemask_pd(_mm_cmplt_pd(a, b))
#elif defined(__aarch64__) || defined(_M_ARM64)
#include <arm_neon.h>
typedef float64x2_t pair;
#define pair_load vld1q_f64
#define pair_store vst1q_f64
#define pair_add vaddq_f64
#define pair_sub vsubq_f64
#define pair_mul vmulq_f64
#define pair_min vminnmq_f64
#define pair_max vmaxnmq_f64
#define pair_firsts vzip1q_f64
#define pair_seconds vzip2q_f64
LANES_INLINE pair pair_of(double x, double y) { return vsetq_lane_f64(y, vdupq_n_f64(x), 1); }
LANES_INLINE int pair_below(pair a, pair b) {
    const uint64x2_t below = vcltq_f64(a, b);
    return (int)((vgetq_lane_u64(below, 0) & 1) | (vgetq_lane_u64(below, 1) & 2));
}
#else
typedef struct { double x, y; } pair;
LANES_INLINE pair pair_of(double x, double y) { pair r; r.x = x; r.y = y; return r; }
LANES_INLINE pair pair_load(const double *a) { return pair_of(a[0], a[1]); }
LANES_INLINE void pair_store(double *to, pair a) { to[0] = a.x; to[1] = a.y; }
LANES_INLINE pair pair_add(pair a, pair b) { return pair_of(a.x + b.x, a.y + b.y); }
LANES_INLINE pair pair_sub(pair a, pair b) { return pair_of(a.x - b.x, a.y - b.y); }
LANES_INLINE pair pair_mul(pair a, pair b) { return pair_of(a.x * b.x, a.y * b.y); }
LANES_INLINE pair pair_min(pair a, pair b) { return pair_of(fmin(a.x, b.x), fmin(a.y, b.y)); }
LANES_INLINE pair pair_max(pair a, pair b) { return pair_of(fmax(a.x, b.x), fmax(a.y, b.y)); }
LANES_INLINE pair pair_firsts(pair a, pair b) { return pair_of(a.x, b.x); }
LANES_INLINE pair pair_seconds(pair a, pair b) { return pair_of(a.y, b.y); }
LANES_INLINE int pair_below(pair a, pair b) { return (a.x < b.x) | (a.y < b.y) << 1; }
#endif

typedef struct { pair low, high; } baseline_lanes;

LANES_INLINE baseline_lanes baseline_join(pair low, pair high) {
    baseline_lanes r; r.low = low; r.high = high; return r;
}
#define BASELINE_BINARY(name) \
    LANES_INLINE baseline_lanes baseline_##name(baseline_lanes a, baseline_lanes b) { \
        return baseline_join(pair_##name(a.low, b.low), pair_##name(a.high, b.high)); \
    }
BASELINE_BINARY(add)
BASELINE_BINARY(sub)
BASELINE_BINARY(mul)
BASELINE_BINARY(min)
BASELINE_BINARY(max)

LANES_INLINE baseline_lanes baseline_all(double x) {
    return baseline_join(pair_of(x, x), pair_of(x, x));
}
LANES_INLINE baseline_lanes baseline_load(const double *from) {
    return baseline_join(pair_load(from), pair_load(from + 2));
}
LANES_INLINE void baseline_store(double *to, baseline_lanes a) {
    pair_store(to, a.low);
    pair_store(to + 2, a.high);
}
/* Return a bit for each lane. */
LANES_INLINE int baseline_any_below(baseline_lanes a, baseline_lanes b) {
    return pair_below(a.low, b.low) | pair_below(a.high, b.high) << 2;
}
LANES_INLINE baseline_lanes baseline_first(baseline_lanes a) {
    return baseline_join(pair_firsts(a.low, a.low), pair_firsts(a.low, a.low));
}
LANES_INLINE baseline_lanes baseline_last(baseline_lanes a) {
    return baseline_join(pair_seconds(a.high, a.high), pair_seconds(a.high, a.high));
}
/* Return (a, a+b, c+(a+b), (c+d)+(a+b)). */
LANES_INLINE baseline_lanes baseline_prefix_sums(baseline_lanes a) {
    pair low = pair_add(a.low, pair_firsts(pair_of(0, 0), a.low));
    pair high = pair_add(a.high, pair_firsts(pair_of(0, 0), a.high));
    return baseline_join(low, pair_add(high, pair_seconds(low, low)));
}
/* This is the mirror image of prefix_sums. */
LANES_INLINE baseline_lanes baseline_suffix_sums(baseline_lanes a) {
    pair low = pair_add(a.low, pair_seconds(a.low, pair_of(0, 0)));
    pair high = pair_add(a.high, pair_seconds(a.high, pair_of(0, 0)));
    return baseline_join(pair_add(low, pair_firsts(high, high)), high);
}
LANES_INLINE baseline_lanes baseline_prefix_max(baseline_lanes a) {
    pair low = pair_max(a.low, pair_firsts(a.low, a.low));
    pair high = pair_max(a.high, pair_firsts(a.high, a.high));
    return baseline_join(low, pair_max(high, pair_seconds(low, low)));
}

#ifdef WTTGA_X86
typedef __m256d avx2_lanes;
#define avx2_add _mm256_add_pd
#define avx2_sub _mm256_sub_pd
#define avx2_mul _mm256_mul_pd
#define avx2_min _mm256_min_pd
#define avx2_max _mm256_max_pd
#define avx2_all _mm256_set1_pd
#define avx2_load _mm256_loadu_pd
#define avx2_store _mm256_storeu_pd
#define avx2_any_below(a, b) _mm256_movemask_pd(_mm256_cmp_pd(a, b, _CMP_LT_OQ))
#define avx2_first(a) _mm256_permute4x64_pd(a, 0x00)
#define avx2_last(a) _mm256_permute4x64_pd(a, 0xFF)

LANES_INLINE AVX2_TARGET avx2_lanes avx2_prefix_sums(avx2_lanes a) {
    avx2_lanes zero = _mm256_setzero_pd();
    a = avx2_add(a, _mm256_unpacklo_pd(zero, a));
    return avx2_add(a, _mm256_blend_pd(zero, _mm256_permute4x64_pd(a, 0x55), 0xC));
}
LANES_INLINE AVX2_TARGET avx2_lanes avx2_suffix_sums(avx2_lanes a) {
    avx2_lanes zero = _mm256_setzero_pd();
    a = avx2_add(a, _mm256_unpackhi_pd(a, zero));
    return avx2_add(a, _mm256_blend_pd(zero, _mm256_permute4x64_pd(a, 0xAA), 0x3));
}
LANES_INLINE AVX2_TARGET avx2_lanes avx2_prefix_max(avx2_lanes a) {
    a = avx2_max(a, _mm256_unpacklo_pd(a, a));
    return avx2_max(a, _mm256_permute4x64_pd(a, 0x54));
}

/* Return whether the processor has AVX2 and the system saves its registers. */
static inline int avx2_is_usable(void) {
    const unsigned avx_and_osxsave = 3u << 27, avx2 = 1u << 5, xmm_and_ymm = 6;
#if defined(_MSC_VER) && !defined(__clang__)
    int info[4];
    __cpuid(info, 0);
    if (info[0] < 7) return 0;
    __cpuid(info, 1);
    if (((unsigned)info[2] & avx_and_osxsave) != avx_and_osxsave) return 0;
    if ((_xgetbv(0) & xmm_and_ymm) != xmm_and_ymm) return 0;
    __cpuidex(info, 7, 0);
    return ((unsigned)info[1] & avx2) != 0;
#else
    unsigned a, b, c, d;
    if (!__get_cpuid(1, &a, &b, &c, &d) || (c & avx_and_osxsave) != avx_and_osxsave) return 0;
    __asm__ volatile("xgetbv" : "=a"(a), "=d"(d) : "c"(0));
    if ((a & xmm_and_ymm) != xmm_and_ymm) return 0;
    return __get_cpuid_count(7, 0, &a, &b, &c, &d) && (b & avx2);
#endif
}
#else
static inline int avx2_is_usable(void) { return 0; }
#endif

#endif

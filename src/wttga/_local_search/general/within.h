/* The scans of a shop's descent: within_body.h compiled once for each instruction set. */
#ifndef WTTGA_WITHIN_H
#define WTTGA_WITHIN_H

#include "lanes.h"
#include "columns.h"

typedef enum {
    BLOCK_FORWARD,  /* the stretch from `low` to `high` goes to a later cut k */
    BLOCK_BACKWARD, /* or to an earlier one */
    BLOCK_TURNED,   /* or its two parts, before and after k, change places */
    SWAP_FORWARD,   /* the job at `low` changes places with that at k, two or more later */
    SWAP_BACKWARD   /* or earlier */
} WithinKind;

typedef struct {
    WithinKind kind;
    int low, high;
    int first, stop; /* the values of k */
    /* Setups by k. For a block: from the job before cut k into the one that is cut loose, out of
     * the other loose end to the job at k, and the joint that does not depend on k. For a swap
     * the same for the job at `low`, and then for the hole that it leaves. */
    const double *into, *out_of, *gap_into, *gap_out_of;
    double joint;
    /* The greatest `release` in the stretch that ends at k, that begins at k, and that is fixed. */
    const double *latest_before, *latest_after;
    double latest;
    double to_beat;
    int *found; /* out: the k whose change in cost may be below `to_beat`, and a bound on it */
    double *bounds;
} WithinScan;

typedef int (*WithinScanner)(const Columns *, const WithinScan *);

#define V(name) baseline_##name
#define SCAN_TARGET
#include "within_body.h"
#undef V
#undef SCAN_TARGET

#ifdef WTTGA_X86
#define V(name) avx2_##name
#define SCAN_TARGET AVX2_TARGET
#include "within_body.h"
#undef V
#undef SCAN_TARGET
#else
#define avx2_scan_within baseline_scan_within
#define avx2_price_block baseline_price_block
#endif

#endif

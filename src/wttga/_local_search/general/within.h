/* The filter for moves within a sequence: within_body.h, compiled once for each instruction set. */
#ifndef WTTGA_WITHIN_H
#define WTTGA_WITHIN_H

#include "lanes.h"
#include "columns.h"

typedef enum {
    BLOCK_FORWARD,  /* The block from `low` to `high` goes to a later cut k. */
    BLOCK_BACKWARD, /* The block goes to an earlier cut k. */
    BLOCK_TURNED,   /* The block's two parts, before and after k, change places. */
    SWAP_FORWARD,   /* The job at `low` swaps with that at k, two or more later. */
    SWAP_BACKWARD   /* The job at `low` swaps with that at k, two or more earlier. */
} WithinKind;

typedef struct {
    WithinKind kind;
    int low, high;
    int first, stop; /* k takes these values. */
    /* These are setups by k. For a block, they lead from the job before cut k into the one that is
     * cut loose, and out of the other loose end to the job at k; the joint does not depend on k.
     * For a swap, they are the same for the job at `low`, and then for the gap that it leaves.
     */
    const double *into, *out_of, *gap_into, *gap_out_of;
    double joint;
    /* These have the greatest `release` in the block that ends at k, that begins at k, and that is
     * fixed.
     */
    const double *latest_before, *latest_after;
    double latest;
    double to_beat;
    /* The filter writes each k whose change in cost may be below `to_beat` here, and a bound on it.
     */
    int *found;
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

/* The filter for exchanges between two machines: between_body.h, compiled for each instruction set.
 */
#ifndef WTTGA_BETWEEN_H
#define WTTGA_BETWEEN_H

#include "lanes.h"
#include "columns.h"

typedef struct {
    /* These hold on the target. The setup is that after the job before. */
    double setup, release, p, w, d;
} MovedJob;

/* A block of the source machine goes to the target's cut k, and the `taken` jobs there fill its
 * gap.
 */
typedef struct {
    const MovedJob *moved;
    int moved_count, taken;
    int first, stop; /* k takes these values. */
    int has_setups;
    double fixed_change; /* This part of the change does not depend on k. */
    /* These have by k the setups into the block and out of it, and likewise for its gap. */
    const double *into, *out_of, *gap_into, *gap_out_of;
    /* These describe the target's jobs as they would be on the source machine. */
    const double *p, *d, *release, *setup;
    /* These are the time at which the gap opens, and the columns' values at the cut after it. */
    double time, begin, least_offset, idle, slope, tail_cost;
    /* The target's tail is delayed by about this much. It is 0 if that varies too much. */
    double push;
    double *pushed, *pushed_slope; /* Each of these has room for a column. */
    double to_beat;
    /* The filter writes each k whose change in cost may be below `to_beat` here, and a bound on it.
     */
    int *found;
    double *bounds;
} ExchangeScan;

typedef int (*ExchangeScanner)(const Columns *target, const ExchangeScan *);

#define V(name) baseline_##name
#define SCAN_TARGET
#include "between_body.h"
#undef V
#undef SCAN_TARGET

#ifdef WTTGA_X86
#define V(name) avx2_##name
#define SCAN_TARGET AVX2_TARGET
#include "between_body.h"
#undef V
#undef SCAN_TARGET
#else
#define avx2_scan_exchanges baseline_scan_exchanges
#endif

#endif

/* The scan of exchanges between two machines: between_body.h compiled for each instruction set. */
#ifndef WTTGA_BETWEEN_H
#define WTTGA_BETWEEN_H

#include "lanes.h"
#include "columns.h"

typedef struct {
    double setup, release, p, w, d; /* on the target; the setup is that after the job before */
} MovedJob;

/* A stretch of the home line goes to the target's cut k, and the `taken` jobs there go home. */
typedef struct {
    const MovedJob *moved;
    int moved_count, taken;
    int first, stop; /* the values of k */
    int has_setups;
    double fixed_change; /* what does not depend on k */
    /* By k, as in a shop's scan: the setups into the stretch, out of it, and likewise for its hole. */
    const double *into, *out_of, *gap_into, *gap_out_of;
    /* The target's jobs, as they would be at home. */
    const double *p, *d, *release, *setup;
    /* The hole: when it opens, and the columns' values at the cut after it. */
    double time, begin, least_offset, idle, slope, tail_cost;
    double push;     /* about how far the target's tail is delayed; 0 if that varies too much */
    double *pushed, *pushed_slope; /* room for a column each */
    double to_beat;
    int *found; /* out: the k whose change in cost may be below `to_beat`, and a bound on it */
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

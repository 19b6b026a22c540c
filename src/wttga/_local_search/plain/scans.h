/* The plain neighbourhood scans: scan_body.h, compiled once for each instruction set. */
#ifndef WTTGA_SCANS_H
#define WTTGA_SCANS_H

#include <float.h>
#include <stdint.h>
#include "bits.h"
#include "lanes.h"

/* This is a schedule by position. schedule.pxd describes the columns and their padding. */
typedef struct {
    /* The scan runs from `first` up to the job, and from `resume` up to `stop`. */
    int first, resume, stop;
    const double *p, *w, *d, *end, *late_weight;
} ScanColumns;

typedef struct {
    double change; /* This holds the change in cost to beat, and then that of the move. */
    int to;        /* This is the other position. It is untouched if no move beats `change`. */
    int is_swap;
    int64_t work;
} ScanMove;

#define SCAN_RANGE 64 /* A word has a bit for each of so many positions. */

typedef struct { /* These are changes in cost, by position. */
    double insertion[SCAN_RANGE];
    double swap_ends[SCAN_RANGE]; /* These count the two swapped jobs alone. */
    double swap_bound[SCAN_RANGE];
} ScanRange;

static const double scan_fence[12] = {
    DBL_MAX, DBL_MAX, DBL_MAX, DBL_MAX, -DBL_MAX, -DBL_MAX, -DBL_MAX, -DBL_MAX,
    DBL_MAX, DBL_MAX, DBL_MAX, DBL_MAX,
};

/* Return how many entries the next range has, in whole fours. */
static inline int range_for(int left) {
    return left < SCAN_RANGE ? (left + 3) & ~3 : SCAN_RANGE;
}

typedef void (*Scan)(const ScanColumns *, int position, int insertions, ScanMove *);

#define V(name) baseline_##name
#define SCAN_TARGET
#include "scan_body.h"
#undef V
#undef SCAN_TARGET

#ifdef WTTGA_X86
#define V(name) avx2_##name
#define SCAN_TARGET AVX2_TARGET
#include "scan_body.h"
#undef V
#undef SCAN_TARGET
#else
#define avx2_scan baseline_scan
#endif

#endif

/* The descent's scans: scan_body.h compiled once for each instruction set. */
#ifndef WTTGA_SCANS_H
#define WTTGA_SCANS_H

#include <float.h>
#include <stdint.h>
#include "bits.h"
#include "lanes.h"

/* A schedule by position. schedule.pxd describes the columns and their padding. */
typedef struct {
    int first, resume, stop; /* try from `first` up to the job, and from `resume` up to `stop` */
    const double *p, *w, *d, *end, *late_weight;
} ScanColumns;

typedef struct {
    double change; /* in: the change in cost to beat; out: that of the move */
    int to;        /* the other position; untouched when no move beats `change` */
    int is_swap;
    int64_t work;
} ScanMove;

#define SCAN_RANGE 64 /* positions: a bit for each in a word */

typedef struct { /* changes in cost, by position */
    double insertion[SCAN_RANGE];
    double swap_ends[SCAN_RANGE]; /* of the two swapped jobs alone */
    double swap_bound[SCAN_RANGE];
} ScanRange;

static const double scan_fence[12] = {
    DBL_MAX, DBL_MAX, DBL_MAX, DBL_MAX, -DBL_MAX, -DBL_MAX, -DBL_MAX, -DBL_MAX,
    DBL_MAX, DBL_MAX, DBL_MAX, DBL_MAX,
};

/* How many entries the next stretch has, in whole fours. */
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

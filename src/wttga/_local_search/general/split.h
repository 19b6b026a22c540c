/* One row of the dynamic program in split.pyx, compiled once for each instruction set. Each state
 * is computed on its own, so the width of the vectors changes no bit.
 */
#ifndef WTTGA_SPLIT_H
#define WTTGA_SPLIT_H

#include "lanes.h"

#define SPLIT_STATES 128

typedef struct {
    const float *before; /* This has by state the cost without this job. */
    float late;          /* The job is this late in state 0. */
    float ban;
} SplitWay;

/* The job ends a tick later on the first machine with each state, and sooner on the second. */
SCAN_PART float split_cost(SplitWay way, float weight, int state, float ticks) {
    const float late = way.late + ticks;
    return way.before[state] + (weight * (late > 0 ? late : 0) + way.ban);
}

#define SPLIT_ROW(name, target) \
    static target void name(float *__restrict costs, SplitWay first, SplitWay second, float weight) { \
        for (int state = 0; state < SPLIT_STATES; state++) { \
            const float one = split_cost(first, weight, state, (float)state); \
            const float two = split_cost(second, weight, state, -(float)state); \
            costs[state] = one < two ? one : two; \
        } \
    }

SPLIT_ROW(baseline_split_row, )
#ifdef WTTGA_X86
SPLIT_ROW(avx2_split_row, AVX2_TARGET)
#else
#define avx2_split_row baseline_split_row
#endif
#undef SPLIT_ROW

#endif

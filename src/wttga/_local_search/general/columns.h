#ifndef WTTGA_COLUMNS_H
#define WTTGA_COLUMNS_H

/* A schedule by cut: cut k lies before position k, and the last is at `size`.
 *
 * Times are counted as if the machine never waited. A job's true times are later by an offset,
 * the idle time so far, which is the greatest `release` up to it. A stretch of jobs that is
 * moved as a whole so only gets a new offset, and its cost is convex in that.
 * The columns are padded, as the scans read four at a time.
 */
typedef struct {
    int size, may_idle;
    double *end;     /* of the job before the cut */
    double *begin;   /* of the job after it, so after its setup */
    double *idle;    /* that job's offset */
    double *release; /* the least offset that it allows */
    double *due;     /* the offset above which it is late */
    double *w;
    double *cost, *late_weight, *weight, *weighted_due; /* sums over the jobs before the cut */
    double *slope;   /* the late weight from the cut to the next idle gap */
    double rounding; /* more than the error of a sum of `weighted_due` */
} Columns;

#endif

#ifndef WTTGA_COLUMNS_H
#define WTTGA_COLUMNS_H

/* This is a sequence by cut: cut k lies before position k, and the last is at `size`.
 *
 * Times are counted as if the machine never waited. A job's true times are later by an offset, the
 * idle time so far, which is the greatest `release` up to it. A block of jobs that is moved as a
 * whole so only gets a new offset, and its cost is convex in that. The columns are padded, as the
 * scans read four at a time.
 */
typedef struct {
    int size, may_idle;
    double *end;     /* The job before the cut ends then. */
    double *begin;   /* The job after the cut begins then, after its setup. */
    double *idle;    /* This is the offset of the job after the cut. */
    double *release; /* That job's release allows no smaller offset. */
    double *due;     /* That job is late above this offset. */
    double *w;
    /* These sum over the jobs before the cut. */
    double *cost, *late_weight, *weight, *weighted_due;
    double *slope;   /* This is the late weight from the cut to the next idle gap. */
    double rounding; /* A sum of `weighted_due` is off by less than this. */
} Columns;

#endif

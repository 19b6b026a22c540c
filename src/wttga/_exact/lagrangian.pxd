"""These are the types of lagrangian.pyx."""

cdef enum:
    MAX_KNOTS = 160
    BINS = 1024

# The multiplier is linear between knots. The first knot is 0, and the last the horizon.
cdef struct TimeMultipliers:
    int size
    double[MAX_KNOTS] knot
    double[MAX_KNOTS] value
    # This share of the machines has started. Only the dual ascent reads it.
    double[MAX_KNOTS] capacity
    double[MAX_KNOTS] bend  # This is half the slope of the multiplier after each knot.
    double[MAX_KNOTS] paid  # All the time before each knot costs this much.
    double lowest           # This is the lowest of the multipliers.
    double bins_per_time
    unsigned char[BINS + 1] first_piece  # This has the last knot before each of these equal bins.

cdef struct Task:  # This is a job on its own.
    double length
    double weight
    double due
    double earliest  # Its end lies between this and `latest`.
    double latest

cdef struct Slide:  # This is a task, as its end moves from the earliest onwards.
    double end
    double least  # This is the least that it has paid so far.
    int head      # It ends in this piece, and begins in the next field's.
    int tail

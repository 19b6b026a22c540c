"""The data of lagrangian.pyx."""

cdef enum:
    MAX_KNOTS = 160
    BINS = 1024

# the price is linear between knots; the first is 0, the last the horizon
cdef struct TimeMultipliers:
    int size
    double[MAX_KNOTS] knot
    double[MAX_KNOTS] value
    double[MAX_KNOTS] capacity  # the share of the machines that has started; for the tuning
    double[MAX_KNOTS] bend  # half the slope of the price after each knot
    double[MAX_KNOTS] paid  # for all the time before each knot
    double lowest           # of the prices
    double bins_per_time
    unsigned char[BINS + 1] first_piece  # the last knot before each of these equal bins

cdef struct Task:  # a job on its own
    double length
    double weight
    double due
    double earliest  # of its end
    double latest

cdef struct Slide:  # a task, as its end moves from the earliest onwards
    double end
    double least  # that it has paid so far
    int head      # the pieces in which it ends and begins
    int tail

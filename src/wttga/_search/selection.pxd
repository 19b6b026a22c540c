"""Roulette selection with fitness scaling, and the stop on convergence."""

cdef enum Scaling:  # in the order of SCALINGS in _methods.py
    UNSCALED
    LOGARITHMIC
    LINEAR
    EXPONENTIAL

cdef struct Roulette:
    Scaling scaling
    double* edges  # running sum of fitness
    int size

cdef struct Convergence:
    int patience   # generations without progress that end the run; 0 for never
    double spread  # so does a worst cost within this fraction of the best; negative for never
    double best    # the least best and mean costs so far
    double mean
    int idle       # generations since either fell

"""These are the types of selection.pyx."""

cdef enum Scaling:  # These are in the order of SCALINGS in _methods.py.
    UNSCALED
    LOGARITHMIC
    LINEAR
    EXPONENTIAL

cdef struct Roulette:
    Scaling scaling
    double* edges  # This is the running sum of fitness.
    int size

cdef struct Convergence:
    int patience   # So many generations without progress end the run, unless this is 0.
    # A worst cost within this share of the best ends the run, unless this is negative.
    double spread
    double best    # These are the least best and mean costs so far.
    double mean
    int idle       # So many generations have passed since either fell.

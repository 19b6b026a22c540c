"""The data of smoothing.pyx."""

cdef struct Corner:
    double width  # on either side of a tie
    double scale

"""These are the types of smoothing.pyx."""

cdef struct Corner:
    double width  # The corner is rounded over this much on either side of a tie.
    double scale

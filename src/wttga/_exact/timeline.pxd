"""These are the types of timeline.pyx."""

cdef struct Timeline:
    # The jobs that may end at time t are jobs[first[t]] up to jobs[first[t + 1]].
    size_t* first
    uint16_t* jobs
    PathLabel* before  # These are for each time the paths from time 0.
    PathLabel* after   # These are the paths on to the horizon.
    Block[4] blocks

"""Stage 1: any path in which no job follows itself. O(nT) a pass."""

cdef struct Timeline:
    # The jobs that may end at time t are jobs[first[t]] up to jobs[first[t + 1]].
    size_t* first
    uint16_t* jobs
    PathLabel* before  # for each time: the paths from time 0
    PathLabel* after   # and those on to the horizon
    Block[4] blocks

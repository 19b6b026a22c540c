"""These are the types of calendar.pyx."""

cdef struct Directory:  # This speeds up a binary search among rising keys.
    const double* keys  # An infinite key follows the last one.
    int* first          # So many keys lie before each of the equal buckets.
    double lowest
    double scale        # There are so many buckets to a unit of time.
    double last_bucket

# A machine works in the gaps between its breaks. The first gap has no beginning, and the last no
# end. Working time stands still in a break, and equals the clock's time in the first gap.
cdef struct Calendar:
    int breaks
    double* opens     # Each gap begins then. The first has 0.
    double* closes
    double* before    # This is the working time at `opens`, and is infinite after the last gap.
    Directory by_time
    Directory by_work
    double* longest   # This binary tree has the longest gap below each node. Node 1 is the root.
    int leaves

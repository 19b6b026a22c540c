"""A plain problem's sequence, or a window of one, laid out by position for the descent."""

cdef struct Move:
    int to         # the other position; -1 when there is no move
    bint is_swap   # else the job is taken out and inserted at `to`
    double change  # in cost

cdef struct PlainSchedule:
    Schedule base
    # By position, and padded at both ends, as the scans read four at a time.
    double* p
    double* w
    double* d
    double* end          # completion times; before the first stands the start
    double* late_weight  # running sum of the weights of late jobs; before the first, 0
    bint prunes_swaps    # scans leave out far swaps that hardly ever pay

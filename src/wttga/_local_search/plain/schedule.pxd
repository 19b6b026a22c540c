"""A plain problem's sequence, or a window of one, laid out by position for the local search."""

cdef struct Move:
    int to         # This is the other position, or -1 if there is no move.
    bint is_swap   # Otherwise the job is taken out and inserted at `to`.
    double change  # The cost changes by this much.

cdef struct PlainSchedule:
    Schedule base
    # By position, and padded at both ends, as the scans read four at a time.
    double* p
    double* w
    double* d
    double* end          # These are the completion times. The start stands before the first.
    # This is the running sum of the weights of late jobs, with a 0 before the first.
    double* late_weight
    bint prunes_swaps    # The scans then leave out far swaps that hardly ever pay.

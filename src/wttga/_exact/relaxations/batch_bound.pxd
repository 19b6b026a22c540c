"""The data of batch_bound.pyx."""

cdef struct Profits:  # of one lane, for each family and node
    double* on_entry  # what a batch collects that begins there
    double* on_the_label  # and what one adds that comes from the node before

cdef struct Paths:  # the shortest to one node
    double[MAX_CLASS_FAMILIES] length  # by the family that each is in
    double[MAX_CLASS_FAMILIES] multiplier   # of a unit of setup time, when it leaves that
    double[MAX_CLASS_FAMILIES] entry   # what it collects, when it enters that
    int[MAX_CLASS_FAMILIES] source     # the family that it has left at this node, or -1
    double granted  # to all paths alike
    double largest  # of any length so far, in size

"""These are the types of batch_bound.pyx."""

cdef struct Profits:  # These belong to one machine class, by family and node.
    double* on_entry  # A batch that begins there collects this.
    double* on_the_way  # A batch that comes from the node before adds this.

cdef struct Paths:  # These are the shortest paths to one node.
    double[MAX_CLASS_FAMILIES] length  # These go by the family that each path is in.
    # A unit of setup time costs this, on leaving that family.
    double[MAX_CLASS_FAMILIES] multiplier
    double[MAX_CLASS_FAMILIES] entry   # A path collects this on entering that family.
    int[MAX_CLASS_FAMILIES] source     # This is the family that it has left at this node, or -1.
    double granted  # This is granted to all paths alike.
    double largest  # No length so far was larger in size.

# What the jobs that a set leaves cost at least, on one machine: their prizes, and a path's length.
cdef struct Completions:
    int nodes
    double[MAX_NODES] node  # These are on the caller's clock, rounded up to whole times.
    int families
    int* family      # This goes by job.
    double* prizes
    double* table    # It has a row for each node, by the family that the machine is set up for.

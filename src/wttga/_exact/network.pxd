"""These are the types of network.pyx."""

cdef struct Node:
    double cost
    # This is n for the source, which is the first node, and n + 1 for the sink, the last.
    job_t job
    int end
    uint32_t first_arc  # Its arcs come in from `sources[first_arc]` up to the next node's.

cdef struct Network:
    int size  # There are so many nodes, in order of time. One more entry ends the sink's arcs.
    uint32_t arc_count
    Node* nodes
    int* sources
    PathLabel* before      # These are each node's paths from the source, with its own cost.
    PathLabel* after  # These are the paths on to the sink, which are valid after `prune_network`.
    Block[4] blocks

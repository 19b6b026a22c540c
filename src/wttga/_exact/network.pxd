"""A network of nodes "job j ends at time t", its shortest paths, and its pruning.

No path counts that has a job twice among three in a row.
"""

cdef struct Node:
    double cost
    job_t job           # n for the source, which is the first node; n + 1 for the sink, the last
    int end
    uint32_t first_arc  # its arcs come in from `sources[first_arc]` up to the next node's

cdef struct Network:
    int size           # nodes, in order of time; one more entry ends the sink's arcs
    uint32_t arc_count
    Node* nodes
    int* sources
    PathLabel* before      # for each node: the paths from the source, its own cost included
    PathLabel* after       # the paths on to the sink; valid after `prune_network`
    Block[4] blocks

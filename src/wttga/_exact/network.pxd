"""A network of nodes "job j ends at time t", its shortest paths, and its pruning.

No path counts that has a job twice among three in a row.
"""

from libc.stdint cimport uint32_t

from wttga._exact.proof cimport Block, Label, Proof
from wttga._model.timing cimport job_t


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
    Label* before      # for each node: the paths from the source, its own cost included
    Label* after       # the paths on to the sink; valid after `prune_network`
    Block[4] blocks


cdef bint reserve_network(Proof* proof, Network* network, size_t nodes, size_t arcs) noexcept nogil
cdef void close_network(Proof* proof, Network* network) noexcept nogil
cdef void discard_network(Proof* proof, Network* network) noexcept nogil
cdef double shortest_in_network(Proof* proof, void* paths) noexcept nogil
cdef void prune_network(Proof* proof, void* paths) noexcept nogil


cdef inline void add_arc(Network* network, int source) noexcept nogil:
    """Add an arc into the node that `add_node` adds next. There must be room."""
    network.sources[network.arc_count] = source
    network.arc_count += 1


cdef inline void add_node(
    Network* network, job_t job, int end, double cost, uint32_t first_arc
) noexcept nogil:
    network.nodes[network.size] = Node(cost, job, end, first_arc)
    network.size += 1

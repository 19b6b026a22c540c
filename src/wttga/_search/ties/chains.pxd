"""The data of chains.pyx."""

cdef enum:
    CARRIED = 256  # jobs, to which a gain in time is passed on at once

cdef struct ChainNode:
    int next
    int before
    int machine
    int rank      # on its machine; 0 for the head
    int64_t seen  # the last trial that passed it
    double setup
    double end
    double cost   # of its machine's jobs up to here

cdef struct Chains:
    const Jobs* jobs
    int count     # of machines
    ChainNode* nodes
    double cost
    double setups
    int64_t work
    int64_t trials

cdef struct Piece:  # the jobs between two nodes; `last` is `before` if there are none
    int before
    int first
    int last
    int after

cdef struct Trial:
    double room    # what the jobs that are passed cost before, less what they cost now
    double setups  # how much more is set up

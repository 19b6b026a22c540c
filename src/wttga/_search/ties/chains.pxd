"""These are the types of chains.pyx."""

cdef enum:
    CARRIED = 256  # A gain in time is passed on at once to so many jobs.

cdef struct ChainNode:
    int next
    int before
    int machine
    int rank      # This is its place on its machine, and 0 for the head.
    int64_t seen  # This is the last trial that passed it.
    double setup
    double end
    double cost   # Its machine's jobs up to here cost this much.

cdef struct Chains:
    const Jobs* jobs
    int count     # There are so many machines.
    ChainNode* nodes
    double cost
    double setups
    int64_t work
    int64_t trials

cdef struct Piece:  # These are the jobs between two nodes. `last` is `before` if there are none.
    int before
    int first
    int last
    int after

cdef struct Trial:
    double room    # The jobs that were passed cost this much less than before.
    double setups  # The setups take this much longer.

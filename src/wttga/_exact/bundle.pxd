"""Tune the multipliers of a relaxation by a proximal bundle method."""

cdef enum:
    MAX_CUTS = 64

# A heuristic turns the shortest path into a schedule, and keeps that if it beats the known one.
ctypedef void (*Heuristic)(Proof* proof) noexcept nogil

cdef struct Relaxation:
    void* paths
    # Set the proof's shortest path and return its length; infinite if there is none.
    double (*shortest)(Proof* proof, void* paths) noexcept nogil
    # Delete what cannot beat the known cost. It follows a call of `shortest`.
    void (*prune)(Proof* proof, void* paths) noexcept nogil
    Heuristic heuristic  # It may be NULL.

cdef struct Bundle:
    # Each path met is a cut: a linear function of the multipliers, nowhere below the bound.
    int size
    double* slopes              # a row for each cut: 1 - visits
    double[MAX_CUTS] height     # at the centre, above `value`
    double[MAX_CUTS] share      # in the last step; they add up to 1
    int[MAX_CUTS] idle          # steps since it had a share
    double* products            # of each two rows of slopes
    double* centre              # the best multipliers so far
    double value                # the bound there
    double reach                # how far a step may go; 0 until the first
    double promised             # the gain that the cuts allowed for the last step
    int misses                  # steps since the centre moved

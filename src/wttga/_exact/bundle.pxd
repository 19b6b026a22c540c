"""These are the types of bundle.pyx."""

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
    double* slopes              # Each cut has a row of 1 - visits.
    double[MAX_CUTS] height     # Each cut lies this far above `value` at the centre.
    double[MAX_CUTS] share      # These are the cuts' shares in the last step, which add up to 1.
    int[MAX_CUTS] idle          # So many steps have passed since each cut had a share.
    double* products            # These are the inner products of each two rows of slopes.
    double* centre              # These are the best multipliers so far.
    double value                # This is the bound at the centre.
    double reach                # A step may go this far. It is 0 until the first.
    double promised             # This is the gain that the cuts allowed for the last step.
    int misses                  # So many steps have passed since the centre moved.

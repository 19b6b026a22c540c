"""These are the types of between.pyx."""

cdef extern from "general/between.h" nogil:
    ctypedef struct MovedJob:  # The header describes these two.
        double setup, release, p, w, d

    ctypedef struct ExchangeScan:
        const MovedJob* moved
        int moved_count, taken, first, stop, has_setups
        double fixed_change
        const double* into
        const double* out_of
        const double* gap_into
        const double* gap_out_of
        const double* p
        const double* d
        const double* release
        const double* setup
        double time, begin, least_offset, idle, slope, tail_cost, push
        double* pushed
        double* pushed_slope
        double to_beat
        int* found
        double* bounds

cdef enum:
    MOST_MOVED = 48  # A filter takes a block of so many jobs at most.
    KEPT_CUTS = 128

cdef struct CutWalks:  # The exchanges at one cut share these, whatever they take from there.
    Walk there  # The block has been put at the cut.
    Walk here   # So many of the jobs at the cut have been put in the block's place.
    int taken   # This is -1 before the first walk.

cdef struct Exchanges:  # These are the moves of one block to the cuts of another sequence.
    ExchangeScan scan
    MovedJob[MOST_MOVED] moved
    double length
    CutWalks[KEPT_CUTS + 1] walks  # All later cuts take turns in the last one.

cdef struct Removal:  # This is a block that would leave its sequence.
    JobBlock block
    double change    # Its sequence's cost changes by so much, if nothing fills the gap.
    bint is_trusted  # It borders no forbidden arc, so the filter's bounds hold.

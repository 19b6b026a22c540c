"""The general schedule: each machine's sequence, with running sums by position.

It holds either all machines, or a window of one machine's sequence. A cut k lies before position k.
"""

cdef enum:
    # Under these features, a moved block shifts by one offset, its cost is convex in that offset,
    # and only ends cost anything. The vector filters and the vector pricing rely on all three.
    CONVEX_FEATURES = RELEASES | SETUPS | FORBIDDEN_ARCS | PRECEDENCE | PARALLEL
    # Under these, the objective is regular: no job costs less if it ends later. The shift table
    # relies on that, and on a job waiting only for its release or for a gap that holds it.
    REGULAR_FEATURES = CONVEX_FEATURES | CALENDARS | OTHER_COSTS
    # Under these, a sequence costs what `time_sequence` says, and estimates can filter the moves.
    WAITING_FEATURES = REGULAR_FEATURES | WAITS
    SHIFTS = 16
    FARTHEST_QUANTUM = 64
    MOST_TABLED_JOBS = 100000  # Beyond these, the shift table has two shifts, to save memory.
    LONGEST_REACH = 1000  # In a search, no move within a sequence passes more jobs.

cdef extern from "general/columns.h" nogil:
    ctypedef struct Columns:  # The header describes them.
        int size
        int may_idle
        double* end
        double* begin
        double* idle
        double* release
        double* due
        double* w
        double* cost
        double* late_weight
        double* weight
        double* weighted_due
        double* slope
        double rounding

cdef extern from "general/within.h" nogil:
    ctypedef enum WithinKind:
        BLOCK_FORWARD
        BLOCK_BACKWARD
        BLOCK_TURNED
        SWAP_FORWARD
        SWAP_BACKWARD

ctypedef double (*BlockPricer)(const Columns* c, int first, int stop, double* offset) noexcept nogil

cdef struct Shifts:  # shift_table.pyx describes the table.
    int count
    double[SHIFTS] size
    double per_time  # There are so many quanta to a unit of time.
    uint8_t[2 * FARTHEST_QUANTUM] below  # This has the greatest shift up to each quantum.

cdef struct ShiftSums:
    double cost
    double slope

cdef struct ShiftCosts:  # These are one job's terms in a shift table, which outlast most moves.
    const View* view  # They hold on this machine, if the job ends at this working time.
    double worked
    ShiftSums[SHIFTS] at

cdef struct Walk:  # This is the state of a machine as a move's new sequence unfolds.
    Moment end
    double cost
    job_t last

cdef struct Sequence:  # All its times are in the machine's working time, except for `finish`.
    Columns c  # They go on to the cut after the last job, where nothing is left to shift.
    double* p
    double* d  # With a deadline, this is the sooner of the two.
    double* release
    # Only a schedule that is not convex has the next five, and it leaves the slopes of `c` empty.
    double* finish    # The job before the cut ends then, on the clock.
    double* fixed     # This sums the fixed costs before the cut.
    int* next_wait    # The first later job that waits has this position, or else it is `size`.
    ShiftSums* table  # This has a row for each cut.
    int tabled        # The rows up to this cut are up to date.
    # A schedule with earliness has these two in place of the table, and fills the slopes of `c`.
    double* earliness
    double* advance   # The job before the cut could end so much sooner.
    job_t* job
    int* family
    const Machine* machine
    const View* view  # This is the machine's grid, or the window's.
    int number
    int capacity
    double cost     # It includes the penalty for forbidden arcs.
    int kept_front  # So many first jobs are as at the last `keep`; it is -1 if all are.
    int kept_back   # So many last jobs are too.

cdef struct JobBlock:  # These are the jobs between two cuts. There may be none.
    Sequence* sequence
    int first
    int stop

cdef struct BlockExchange:  # Every move is one. Within a sequence, `one` comes before `other`.
    JobBlock one
    JobBlock other

cdef struct Scratch:  # One scan fills these by cut; within.h and between.h describe them.
    int first  # The scan may use the cuts from here to `last`.
    int last
    double* into
    double* out_of
    double* gap_into
    double* gap_out_of
    double* latest_before
    double* latest_after
    double* pushed_weight
    double* pushed_due
    double* away_p
    double* away_setup
    double* bounds
    int* found

cdef struct Window:  # windows.pyx describes a window.
    View view
    int* slots     # These are the solution's positions, machine by machine.
    int* starts    # Each machine's slots begin here.
    job_t stand_in  # It is the job that stands for all later ones, or -1.
    double* price  # This is the cost of a unit of delay from each slot on.
    double mean_price
    double price_scale  # Away from 1, it leans a sweep to fewer setups or to more.
    double threshold       # A window's perturbations may at first lose what this much time costs.

cdef struct GeneralSchedule:
    Schedule base  # A job's `position` is that within its sequence.
    Sequence* sequences
    int count      # So many sequences are loaded.
    int* sequence_of
    Window window
    bint is_convex      # The problem has only CONVEX_FEATURES.
    bint is_regular     # It has only REGULAR_FEATURES.
    Shifts shifts
    Timer* timer        # It is NULL unless machines may wait.
    double mean_time    # A job takes so long in the mean.
    bint estimates      # Estimates then filter the moves, and a move retimes only its surroundings.
    # The scans leave out moves that hardly ever gain. Only a search with perturbations does that.
    bint prunes
    bint has_no_delays  # It has nothing but parallel machines, so the plain scans are valid.

    # The solution at the last `keep` has each job's successor, then each sequence's first job.
    job_t* kept_next
    int* changed  # These sequences differ from it.
    int changed_count

    # All sequences share one store, and are spread over it anew when one outgrows its part.
    double* store
    int column_count
    ShiftCosts* shift_costs  # This goes by job. It is NULL if the table has only two shifts.
    job_t* job_store
    int slack
    job_t* spare  # It has room for 3n jobs.
    Keyed* keyed
    Repair repair

    Scratch scratch
    BlockPricer price_block
    BlockExchange best  # The scans keep the best move that they see here.
    double best_change
    bint has_found

    int reach         # A move within a sequence ends so many positions from its job at most.
    int far_reach     # A move to another sequence ends so near to the job's own time there.
    int batch_reach   # Unless 0, moves of other than a job or its batch end so near on one machine.
    int partners      # A job's predecessor tries so many other successors.
    int most_targets  # One scan tries so many other machines.
    int last_target
    bint tries_pairs  # With no setups, the scans also exchange two jobs for one or two.

    # Only a search with perturbations has these.
    JobsByFamily by_family
    int exchange_share  # So many percent of them exchange late jobs.
    int ruin_share      # So many percent of the others ruin and recreate.
    void* split  # It may be NULL; see split.pxd.
    int splits_left
    Random* random

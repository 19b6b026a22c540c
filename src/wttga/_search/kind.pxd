"""These are the types of kind.pyx."""

cdef struct Cycle:  # Annealing cools down between these counts of work.
    int64_t begin
    int64_t end

cdef struct Toolkit:  # The plain and the general search each keep a struct that begins with this.
    Run* run
    Schedule* schedule
    job_t* child       # Initial solutions are built here.
    # This is the work allowed at the caller's effort, or at 1 if a limit ends the run.
    int64_t allowance
    double memory_limit  # A proof may take so many bytes.
    bint seeks_proof   # Time for a proof is then well spent, even before any search.
    bint is_large      # There are many jobs, or the population is of one.
    bint is_building   # `child` holds part of an initial solution.
    bint has_initial   # `child` holds a whole initial solution.
    Cycle cycle

cdef enum Step:  # This is the outcome of a step of the work that comes before an initial solution.
    NOTHING_LEFT
    UNFINISHED
    CANDIDATE  # `child` holds a sequence that may have something for the best one.

cdef struct Kind:
    Schedule* (*make_schedule)(const Jobs* jobs, int64_t* work, Arena* arena) noexcept nogil
    Tuning (*tuning)(const Jobs* jobs) noexcept nogil
    # Return a toolkit that is zeroed but for its own part, or NULL. It may also tune the schedule.
    Toolkit* (*make_toolkit)(Run* run, Schedule* schedule, bint is_large) noexcept nogil
    # Set up what needs the sorted jobs in generation 0, and solve a small problem outright.
    void (*begin)(Toolkit* kit) noexcept nogil
    # `is_supplied` says that the next initial solution is at hand, so only preparation is called
    # for.
    Step (*prepare_initial)(Toolkit* kit, bint is_supplied) noexcept nogil
    # `is_alone` in a population of one; `is_variant` if the child is near a local minimum.
    void (*plan_sweeps)(
        Toolkit* kit, Sweeps* sweeps, double perturbations, bint is_alone, bint is_variant
    ) noexcept nogil
    # Complete the solution in `child`, whose positions `first` to `stop` are from `one`. It may be
    # NULL.
    void (*finish_child)(
        Toolkit* kit, const job_t* one, const job_t* two, int first, int stop
    ) noexcept nogil
    void (*perturb)(Toolkit* kit) noexcept nogil
    # Take each independent block of `other` that is cheaper. `unpaired` is a zero for each job.
    void (*merge_blocks)(
        Toolkit* kit, job_t* into, const job_t* other, uint8_t* unpaired
    ) noexcept nogil
    # Perhaps prove a small problem after a generation, when `child` is free. It may be NULL.
    void (*try_proof)(Toolkit* kit) noexcept nogil

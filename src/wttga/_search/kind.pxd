"""The data of kind.pyx."""

cdef struct Toolkit:  # what a kind keeps for the default method; its own struct begins with this
    Run* run
    Schedule* schedule
    job_t* child       # where founders are built
    int64_t allowance  # of work, at the caller's effort; at an effort of 1 if a limit ends the run
    double memory_limit  # A proof may take so many bytes.
    bint seeks_proof   # so time for one is well spent, even before any search
    bint is_large      # many jobs, or a population of one
    bint is_building   # `child` holds part of a founder
    bint has_initial   # or a whole one

cdef enum Step:  # of the work that comes before a founder
    NOTHING_LEFT
    UNFINISHED
    CANDIDATE  # `child` holds a sequence that may have something for the best one

cdef struct Kind:
    Schedule* (*make_schedule)(const Jobs* jobs, int64_t* work, Arena* arena) noexcept nogil
    Tuning (*tuning)(const Jobs* jobs) noexcept nogil
    # Zeroed but for the kind's own part, or NULL. It may also suit the schedule to a search.
    Toolkit* (*make_toolkit)(Run* run, Schedule* schedule, bint is_large) noexcept nogil
    # In generation 0: set up what needs the sorted jobs, and solve a small problem outright.
    void (*begin)(Toolkit* kit) noexcept nogil
    # `is_supplied` says that the next founder is at hand, so only preparation is called for.
    Step (*prepare_initial)(Toolkit* kit, bint is_supplied) noexcept nogil
    # `is_alone` in a population of one; `is_variant` if the child is near a local minimum.
    void (*plan_sweeps)(
        Toolkit* kit, Sweeps* sweeps, double perturbations, bint is_alone, bint is_variant
    ) noexcept nogil
    # Complete the plan in `child`, whose positions `first` to `stop` are from `one`. Or NULL.
    void (*finish_child)(
        Toolkit* kit, const job_t* one, const job_t* two, int first, int stop
    ) noexcept nogil
    void (*perturb)(Toolkit* kit) noexcept nogil
    # Take each independent block of `other` that is cheaper. `unpaired` is a zero for each job.
    void (*merge_blocks)(
        Toolkit* kit, job_t* into, const job_t* other, uint8_t* unpaired
    ) noexcept nogil
    # After each generation, with `child` free: perhaps prove a small problem. Or NULL.
    void (*try_proof)(Toolkit* kit) noexcept nogil

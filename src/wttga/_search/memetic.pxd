"""The state, start-up and bookkeeping of the default method. Its loop is in `wttga._core`."""

cdef struct MemeticSettings:
    int population_size  # 0 chooses by the number of jobs
    double kicks         # for each job of a child
    double effort        # scales the stopping rule; 0 switches it off
    double memory_limit  # A proof may take so many bytes.
    bint seeks_proof

cdef struct Memetic:
    Run* run
    const Kind* kind
    Toolkit* kit
    MemeticSettings settings
    Tuning tuning
    Population population
    Improver improver
    Tours tours       # for the edge crossover
    job_t* child
    job_t* merged
    int* table        # a scratch number for each job
    uint8_t* unpaired
    bint improving    # the improver holds an unfinished child
    double restart_best    # the best child since the last extinction
    int64_t restart_idle   # generations since that child
    int64_t idle      # generations since the run's best improved

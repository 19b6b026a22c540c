"""These are the types of memetic.pyx."""

cdef struct MemeticSettings:
    int population_size  # With 0, the number of jobs decides.
    double kicks         # A child gets so many perturbations for each job.
    double effort        # This scales the stopping rule, and 0 switches it off.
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
    Tours tours       # The edge crossover uses these.
    job_t* child
    job_t* merged
    int* table        # This has a scratch number for each job.
    uint8_t* unpaired
    bint improving    # The improver holds an unfinished child.
    double restart_best    # This is the cost of the best child since the last extinction.
    double cycle_start     # The run's best cost was this when the cooling cycle began.
    int64_t restart_idle   # So many generations have passed since that child.
    double disagreement    # Recent restarts ended above the run's best by this share, in the mean.
    int64_t idle      # So many generations have passed since the run's best improved.

"""These are the types of improver.pyx."""

cdef struct Improver:
    Run* run
    const Kind* kind
    Toolkit* kit
    Schedule* window
    job_t* sequence  # This is improved in place, and is a permutation at every pause.
    int size
    const job_t* parent  # This is NULL, or a local minimum from which `sequence` differs little.
    double excess    # The cost is this much above what would end the run.

    Sweeps sweeps
    int sweep         # This is the number of the current sweep.
    double kept_cost  # The window cost this much at its last `keep`.
    double kept_busy  # Its machines were then busy for so long.
    int64_t perturbations_left
    double threshold_step  # The acceptance threshold falls by this, and so ends at 0.
    bint is_perturbed       # The window holds a trial, to be kept or undone.

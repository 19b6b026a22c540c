"""Improve one sequence by descents and kicks, window by window. It can pause anywhere."""

cdef struct Improver:
    Run* run
    const Kind* kind
    Toolkit* kit
    Schedule* window
    job_t* sequence  # improved in place; a permutation at every pause
    int size
    const job_t* parent  # or NULL: a local minimum, from which `sequence` differs little
    double excess    # by how much the cost is above what would end the run

    Sweeps sweeps
    int sweep         # the current one
    double kept_cost  # of the window at its last `keep`
    int64_t perturbations_left
    double threshold_step  # so that the leeway is gone with the last kick
    bint is_perturbed       # the window holds a trial, to be kept or undone

"""These are the types of labels.pyx."""

cdef enum:
    MAX_LABEL_JOBS = 24
    MAX_SPARSE_JOBS = 64
    # Under these features, a set of jobs matters to the others only by its end and its last
    # family, and a later end is never better.
    LABEL_FEATURES = (
        RELEASES | SETUPS | FORBIDDEN_ARCS | PRECEDENCE | PARALLEL | CALENDARS | OTHER_COSTS
    )
    # Under these, a later end also costs each of the others no more than its weight for the delay.
    STEADY_FEATURES = (
        RELEASES | SETUPS | FORBIDDEN_ARCS | PRECEDENCE | PARALLEL | SETUP_COSTS | MACHINE_COSTS
    )
    # Under these, two jobs of one family can swap places without delaying any other job.
    SWAP_FEATURES = SETUPS | SETUP_COSTS

cdef struct Score:
    double cost
    double setups  # It stays 0 unless the proof breaks ties.

"""These are the types of labels.pyx."""

cdef enum:
    MAX_LABEL_JOBS = 24
    # Under these features, a set of jobs matters to the others only by its end and its last
    # family, and a later end delays each of them by no more than the difference.
    LABEL_FEATURES = RELEASES | SETUPS | FORBIDDEN_ARCS | PRECEDENCE | PARALLEL

cdef struct Score:
    double cost
    double setups  # It stays 0 unless the proof breaks ties.

"""What a problem has beyond the textbook one, as bits.

Each bound, proof, reduction, filter and tie-breaker lists the features that it supports, and is
skipped for any other. No constant stands for all features, so a new one is refused by default.
"""

cdef enum Feature:
    RELEASES = 1
    SETUPS = 2
    FORBIDDEN_ARCS = 4  # Some setup is infinite, or dwarfs a whole schedule.
    PRECEDENCE = 8
    PARALLEL = 16       # There are several machines.
    FROZEN = 32
    UNKNOWN = 64        # The Python model has something that the compiled one does not know.

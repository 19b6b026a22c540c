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
    BREAKS = 64
    NON_RESUMABLE = 128  # Some job cannot pause over a break.
    DEADLINES = 256      # A job has one, or a machine's last break never ends.
    LATE_PENALTIES = 512
    SETUP_COSTS = 1024
    MACHINE_COSTS = 2048
    EARLINESS = 4096     # Ending early costs, so a machine may wait.
    PREFIX_COSTS = 8192  # Frozen jobs were taken out, which cost more if they must end sooner.
    UNKNOWN = 16384  # The Python model has something that the compiled one does not know.

cdef enum:  # These only shorten the lists. A new feature does not join them.
    CALENDARS = BREAKS | NON_RESUMABLE
    OTHER_COSTS = DEADLINES | LATE_PENALTIES | SETUP_COSTS | MACHINE_COSTS
    WAITS = EARLINESS | PREFIX_COSTS

"""These are the types of breaker.pyx."""

cdef enum:
    # Under these features, a job's cost depends only on its machine and its end, and an earlier end
    # is never worse.
    TIE_FEATURES = (
        RELEASES | SETUPS | FORBIDDEN_ARCS | PRECEDENCE | PARALLEL | CALENDARS | DEADLINES
        | LATE_PENALTIES | MACHINE_COSTS
    )

cdef enum InterleavingPhase:
    NO_INTERLEAVING
    INTERLEAVING_AWAITED  # It waits until the first round has given it a setup time to beat.
    INTERLEAVING

cdef struct Breaker:
    Chains chains
    MoveSampler sampler
    Interleaving interleaving
    InterleavingPhase phase
    int64_t interleaving_end
    bint is_exact  # The setup time is the least there could be.
    double floor   # No solution has less setup time than this.

    job_t* best
    double cost
    double setups
    bint is_unsaved  # The chains are better than `best`.

    job_t* loose   # These jobs' setups hold up no late job, so the search has ignored them.
    int loose_count
    double usual_temperature
    # At the start of this round, an exchange may add about this much setup time.
    double temperature
    int64_t next_refresh
    int64_t round_end
    int64_t round_length
    int64_t longest_round
    double round_setups  # This was the setup time at the start of the round.
    int idle_rounds      # So many of the longest rounds have passed since the last gain.

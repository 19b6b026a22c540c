"""The data of breaker.pyx."""

cdef enum:
    # Under these features, a job's cost depends only on its end, and an earlier end is never worse.
    TIE_FEATURES = RELEASES | SETUPS | FORBIDDEN_ARCS | PRECEDENCE | PARALLEL

cdef enum InterleavingPhase:
    NO_INTERLEAVING
    INTERLEAVING_AWAITED  # until the first round has given it a setup time to beat
    INTERLEAVING

cdef struct Breaker:
    Chains chains
    MoveSampler sampler
    Interleaving interleaving
    InterleavingPhase phase
    int64_t interleaving_end
    bint is_exact  # The setup time is the least there could be.
    double floor   # of the setup time

    job_t* best
    double cost
    double setups
    bint is_unsaved  # the chains are better than `best`

    job_t* loose   # the jobs whose setups hold up no late job, so the search has ignored them
    int loose_count
    double usual_temperature
    double temperature    # at the start of this round: about how much setup time a trade may add
    int64_t next_refresh
    int64_t round_end
    int64_t round_length
    int64_t longest_round
    double round_setups  # at its start
    int idle_rounds      # of the longest, since the last gain

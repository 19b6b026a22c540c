"""Turn a shortest path into a schedule, and keep it if it beats the known one."""


cdef inline void load_path(Proof* proof) noexcept nogil:
    """Jobs go where the path has them, the missing ones where the known schedule does."""
    cdef int position, end = 0
    cdef job_t job
    for position in range(proof.n):
        job = proof.best[position]
        end = <int>proof.known_ends[job] if proof.may_wait else end + proof.length[job]
        proof.keyed[position] = Keyed(proof.last_seen[job] if proof.visits[job] else end, job)
    sort_keyed(proof.keyed, proof.n)
    for position in range(proof.n):
        proof.sequence[position] = proof.keyed[position].item
    proof.schedule.local_search.load(proof.schedule, proof.sequence, 0, proof.n)


cdef inline void take_path(Proof* proof) noexcept nogil:
    """The path must have each job once."""
    load_path(proof)
    keep_schedule(proof)


cdef inline void repair_path(Proof* proof) noexcept nogil:
    load_path(proof)
    improve_loaded(proof)


cdef inline void improve_known(Proof* proof) noexcept nogil:
    proof.schedule.local_search.load(proof.schedule, proof.best, 0, proof.n)
    note_known_ends(proof)
    improve_loaded(proof)


cdef inline void improve_loaded(Proof* proof) noexcept nogil:
    while not descend_fully(proof.schedule, proof.work + POLL_WORK):
        if has_ended(proof, 0):
            return
    keep_schedule(proof)


cdef inline void keep_schedule(Proof* proof) noexcept nogil:
    cdef Schedule* schedule = proof.schedule
    if schedule.cost + proof.jobs.offset < proof.cost:
        schedule.local_search.store(schedule, proof.best, True)
        proof.cost = schedule.cost + proof.jobs.offset
        note_known_ends(proof)
        if proof.cost <= proof.bound:
            proof.outcome = PROVED


cdef inline void note_known_ends(Proof* proof) noexcept nogil:
    """The schedule must hold the known solution."""
    if not proof.may_wait:
        return
    cdef const Sequence* q = (<GeneralSchedule*>proof.schedule).sequences
    cdef int k
    for k in range(proof.n):
        proof.known_ends[q.job[k]] = min((time_at(q, k + 1) - q.c.end[0]) / proof.tick, MAX_TICKS)

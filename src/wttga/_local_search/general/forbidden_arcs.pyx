"""What a move changes in the penalty for forbidden arcs, in O(moved jobs)."""


cdef inline int is_forbidden(
    const GeneralSchedule* s, const Sequence* q, job_t before, job_t after
) noexcept nogil:
    """`after` is -1 at the end of a sequence."""
    return after >= 0 and setup_time(q.view, before, after) >= s.base.jobs.big_m


cdef inline int is_forbidden_at(
    const GeneralSchedule* s, const Sequence* q, int cut, int other_cut
) noexcept nogil:
    """Test the arc from the job before one cut to the job after another."""
    return is_forbidden(s, q, job_before_cut(q, cut), job_after_cut(q, other_cut))


cdef inline bint borders_forbidden_arc(const GeneralSchedule* s, JobBlock block) noexcept nogil:
    """The filters know of no penalty, so they must let any move of such a block pass."""
    return has(s.base.jobs, FORBIDDEN_ARCS) and (
        is_forbidden_at(s, block.sequence, block.first, block.first)
        or is_forbidden_at(s, block.sequence, block.stop, block.stop)
    )


cdef inline double penalty_within(const GeneralSchedule* s, BlockExchange move) noexcept nogil:
    cdef const Sequence* q = move.one.sequence
    cdef int a = move.one.first, b = move.one.stop, c = move.other.first, d = move.other.stop
    if not has(s.base.jobs, FORBIDDEN_ARCS):
        return 0
    cdef int added = is_forbidden_at(s, q, a, c) + is_forbidden_at(s, q, b, d)
    added -= is_forbidden_at(s, q, a, a) + is_forbidden_at(s, q, b, b) + is_forbidden_at(s, q, d, d)
    if b == c:
        added += is_forbidden_at(s, q, d, a)
    else:
        added += is_forbidden_at(s, q, d, b) + is_forbidden_at(s, q, c, a)
        added -= is_forbidden_at(s, q, c, c)
    s.base.work[0] += 10
    return s.base.jobs.arc_penalty * added


cdef inline double penalty_of_replacing(
    const GeneralSchedule* s, JobBlock old, JobBlock new
) noexcept nogil:
    if not has(s.base.jobs, FORBIDDEN_ARCS):
        return 0
    cdef const Sequence* q = old.sequence
    cdef job_t before = job_before_cut(q, old.first)
    cdef int added = 0, k
    for k in range(old.first, old.stop + 1):
        added -= is_forbidden_at(s, q, k, k)
    for k in range(new.first, new.stop):
        added += is_forbidden(s, q, before, new.sequence.job[k])
        before = new.sequence.job[k]
    added += is_forbidden(s, q, before, job_after_cut(q, old.stop))
    return s.base.jobs.arc_penalty * added

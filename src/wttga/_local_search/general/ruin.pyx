"""Ruin and recreate by string removals (Christiaens and Vanden Berghe, 2020), on several machines.

A few strings of jobs from about one time are taken out, and each job is put back where it costs
least. The machines' busy time has a price there, so that room is also made where nothing is late.
"""

cdef enum:
    MOST_STRINGS = 7
    LONGEST_STRING = 4
    INSERTION_REACH = 4  # A job tries so many cuts on either side of the strings' time.


cdef inline double added_busy_time(const Sequence* q, int cut, job_t job, double p) noexcept nogil:
    p += setup_time(q.view, job_before_cut(q, cut), job)
    if cut < q.c.size:
        p += setup_time(q.view, job, q.job[cut]) - setup_at_cut(q, cut)
    return p


cdef inline double price_insertion(
    const GeneralSchedule* s, Sequence* q, int cut, job_t job, double p, double change, double limit
) noexcept nogil:
    """Add the change in a sequence's cost if it gets a job that is in none."""
    cdef job_t before = job_before_cut(q, cut), after = job_after_cut(q, cut)
    cdef Times times
    cdef Walk walk
    if has(s.base.jobs, FORBIDDEN_ARCS):
        change += s.base.jobs.arc_penalty * (
            is_forbidden(s, q, before, job) + is_forbidden(s, q, job, after)
            - is_forbidden(s, q, before, after)
        )
    if not s.is_convex:
        walk = walk_from(q, cut, change)
        walk_job(q.view, &walk, job, p)
        return walk_tail(s, q, walk, cut, limit)
    times = time_without_breaks(q.view, job, time_at(q, cut), setup_time(q.view, before, job), p)
    change += weighted_tardiness(q.view, job, times.end)
    return with_tail(s, q, cut, Clock(times.end, 0, job, 0), change, limit)


cdef inline void put_back(
    GeneralSchedule* s, job_t job, double time, Random* random
) noexcept nogil:
    cdef const Jobs* jobs = s.base.jobs
    cdef Sequence* q = sequence_with(s, job)
    cdef JobBlock best = JobBlock(q, q.c.size, q.c.size)
    cdef double least = INFINITY, change, p
    cdef int number = below(random, s.count), targets = 0, middle, cut, _
    for _ in range(s.count):
        number = number + 1 if number + 1 < s.count else 0
        if not may_run(jobs, number, job):
            continue
        q = &s.sequences[number]
        middle, p = cut_at(q, time), duration(q.view, job)
        for cut in range(
            max(middle - INSERTION_REACH, 0), min(middle + INSERTION_REACH, q.c.size) + 1
        ):
            if cut < middle and clock_time_at(q, cut + 1) < jobs.release[job]:
                continue
            if weighted_tardiness(q.view, job, clock_time_at(q, cut) + p) > least:
                break
            change = s.base.busy_price * added_busy_time(q, cut, job, p)
            s.base.work[0] += 6
            if change < least:
                change = price_insertion(s, q, cut, job, p, change, least)
                if change < least:
                    best, least = JobBlock(q, cut, cut), change
        targets += 1
        s.base.work[0] += 20
        if targets == s.most_targets:
            break
    replace_block(s, best, &job, 1)


cdef inline int remove_strings(
    GeneralSchedule* s, Sequence* q, double time, job_t* removed, Random* random
) noexcept nogil:
    """Each further machine may run a job that is out already. Return how many jobs are."""
    cdef int count = 0, length, first, _
    for _ in range(1 + below(random, MOST_STRINGS)):
        if q.c.size > 0 and (count == 0 or q.kept_front < 0):
            length = min(1 + below(random, LONGEST_STRING), q.c.size)
            first = min(max(cut_at(q, time) - below(random, length), 0), q.c.size - length)
            copy_sequence(removed + count, q.job + first, length)
            splice(s, JobBlock(q, first, first + length), removed, 0, False)
            count += length
        for _ in range(8):
            q = &s.sequences[below(random, s.count)]
            if may_run(s.base.jobs, q.number, removed[below(random, count)]):
                break
    return count


cdef inline void ruin_and_recreate(GeneralSchedule* s, Random* random) noexcept nogil:
    """The jobs come back in random order, or the longest or heaviest first."""
    cdef job_t[MOST_STRINGS * LONGEST_STRING] removed
    cdef const Jobs* jobs = s.base.jobs
    cdef job_t job = below(random, s.base.size)
    cdef double time = clock_time_at(sequence_with(s, job), s.base.position[job])
    cdef int count = remove_strings(s, sequence_with(s, job), time, removed, random)
    cdef int order = below(random, 4), k
    cdef const double* key = jobs.p if order else jobs.w
    for k in range(count):
        s.keyed[k] = Keyed(uniform(random) if order > 1 else -key[removed[k]], removed[k])
    sort_keyed(s.keyed, count)
    for k in range(count):
        put_back(s, s.keyed[k].item, time, random)
    add_up_costs(s)

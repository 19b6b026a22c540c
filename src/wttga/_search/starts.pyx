"""Initial sequences in O(n log n): EDD (Jackson, 1955), WSPT (Smith, 1956) and a backward rule."""

cdef enum:
    RANKINGS = 24  # `fill_from_back` ranks the late jobs anew so many times.


cdef void make_starts(Starts* starts, const Jobs* jobs, Arena* arena) noexcept nogil:
    starts.jobs = jobs
    starts.by_due_date = take_solutions(jobs, 1, arena)
    starts.by_ratio = take_solutions(jobs, 1, arena)
    starts.scratch = <Keyed*>take(arena, 2 * jobs.n, sizeof(Keyed))


cdef void sort_into(Starts* starts, job_t* sequence) noexcept nogil:
    cdef int k
    sort_keyed(starts.scratch, starts.jobs.n)
    for k in range(starts.jobs.n):
        sequence[k] = starts.scratch[k].item


cdef void sort_by_due_date(Starts* starts, bint with_other_costs) noexcept nogil:
    """Without them, only tardiness counts, so a job of no weight comes last."""
    cdef const Jobs* jobs = starts.jobs
    cdef job_t job
    cdef double due
    for job in range(jobs.n):
        if has_whole_columns(jobs):
            due = jobs.whole.d[job]
        elif with_other_costs:
            due = pressing_date(jobs, job)
        else:
            due = jobs.real.d[job] if jobs.real.w[job] > 0 else 1e300
        starts.scratch[job] = Keyed(due, job)
    sort_into(starts, starts.by_due_date)

    starts.unfixed = jobs.n
    if is_plain(jobs):  # Otherwise a job that is never late may still save a setup, or be needed.
        starts.unfixed = count_unfixed(jobs, starts.by_due_date, jobs.n)


cdef void sort_by_given_dates(Starts* starts, job_t* sequence) noexcept nogil:
    """This is EDD as a planner has it, for a problem that is not plain."""
    cdef const Sources* given = &starts.jobs.sources
    cdef job_t job
    for job in range(starts.jobs.n):
        starts.scratch[job] = Keyed(given.due[job], job)
        if given.deadline != NULL:
            starts.scratch[job].key = min(given.due[job], given.deadline[job])
    sort_into(starts, sequence)


cdef void sort_by_ratio(Starts* starts) noexcept nogil:
    cdef const Jobs* jobs = starts.jobs
    cdef job_t job
    cdef double p, w
    cdef RealColumns given = jobs.real
    if has_whole_columns(jobs):
        given = RealColumns(jobs.p, jobs.w, jobs.d)
    for job in range(jobs.n):
        p, w = given.p[job], given.w[job]
        starts.scratch[job] = Keyed(p / w if w > 0 else INFINITY, job)
    sort_into(starts, starts.by_ratio)


cdef void fill_from_back(
    Starts* starts, job_t* sequence, double patience, double noise, Random* random
) noexcept nogil:
    """Put last a job that is on time there, else the one of least w/p * (lateness + patience).

    Much patience gives the late jobs their WSPT order; little favours those barely late.
    """
    cdef const Jobs* jobs = starts.jobs
    cdef Keyed* heap = starts.scratch
    cdef Keyed* placed = starts.scratch + jobs.n  # Only `item` is used, as a flag.
    cdef int latest = jobs.n - 1, heap_size = 0, picks_left = 0, position, k
    cdef double end = jobs.horizon, key
    cdef job_t job
    for job in range(jobs.n):
        placed[job].item = False
    for position in range(jobs.n - 1, -1, -1):
        while placed[starts.by_due_date[latest]].item:
            latest -= 1
        job = starts.by_due_date[latest]
        if jobs.d[job] < end:
            if picks_left == 0:
                picks_left = 4 + starts.unfixed // RANKINGS
                heap_size = 0
                for k in range(latest + 1):
                    job = starts.by_due_date[k]
                    if not placed[job].item:
                        key = jobs.w[job] * (end - jobs.d[job] + patience)
                        key *= 1 + noise * uniform(random)
                        key = key / jobs.p[job] if jobs.p[job] > 0 else INFINITY
                        heap[heap_size] = Keyed(key, job)
                        heap_size += 1
                make_heap(heap, heap_size)
            picks_left -= 1
            job = pop_least(heap, &heap_size)
            while placed[job].item:
                job = pop_least(heap, &heap_size)
        placed[job].item = True
        sequence[position] = job
        end -= jobs.p[job]


cdef void copy_unfixed_first(Starts* starts, job_t* sequence, const job_t* source) noexcept nogil:
    """Copy `source` with the uncontested jobs moved to the end, which never costs."""
    cdef int k, count = 0
    copy_solution(starts.jobs, sequence, source)
    for k in range(starts.jobs.n):
        sequence[k] = starts.by_due_date[k]
        starts.scratch[sequence[k]].item = k < starts.unfixed
    for k in range(starts.jobs.n):
        if starts.scratch[source[k]].item:
            sequence[count] = source[k]
            count += 1

"""A problem as C arrays: jobs, and one or more machines. Nothing changes it after `load_jobs`.

A solution is a sequence of all jobs, which gives the order on each machine. With several machines,
each job's machine follows. Where that is OPEN, the job goes in its turn to the first machine on
which it ends soonest.

The search works on a grid. Its time counts from the start, in binary steps so coarse that sums are
exact: a job's end then does not depend on the order of the additions, and a local search cannot
cycle. Times are rounded down and due dates up. So no job ends later than in an evaluation, and a
bound on the grid holds for the caller's numbers, however coarse the grid.

Breaks shrink to the grid and deadlines come sooner, so the bounds do not read those.

The search counts forbidden arcs before any cost. It gives them all one time, the big M, so that
their size cannot coarsen the grid.
"""


cdef inline bint has(const Jobs* jobs, int features) noexcept nogil:
    """Return whether the problem has any of these features."""
    return jobs.features & features != 0


cdef inline bint has_only(const Jobs* jobs, int features) noexcept nogil:
    return jobs.features & ~features == 0


cdef inline bint is_plain(const Jobs* jobs) noexcept nogil:
    return jobs.features == 0


cdef inline bint has_whole_columns(const Jobs* jobs) noexcept nogil:
    return jobs.exact and is_plain(jobs)


cdef inline bint may_run(const Jobs* jobs, int machine, job_t job) noexcept nogil:
    return jobs.group == NULL or jobs.allowed[<size_t>jobs.group[job] * jobs.m + machine]


cdef inline bint is_ready(const Jobs* jobs, job_t job, const uint8_t* done) noexcept nogil:
    cdef int arc
    for arc in range(jobs.predecessors.first[job], jobs.predecessors.first[job + 1]):
        if not done[jobs.predecessors.job[arc]]:
            return False
    return True


cdef inline int machine_in(const Jobs* jobs, const job_t* solution, job_t job) noexcept nogil:
    return solution[jobs.n + job] if jobs.m > 1 else 0


cdef inline void set_machine(
    const Jobs* jobs, job_t* solution, job_t job, int machine
) noexcept nogil:
    if jobs.m > 1:
        solution[jobs.n + job] = machine


cdef inline void copy_sequence(job_t* to, const job_t* source, int size) noexcept nogil:
    memcpy(to, source, size * sizeof(job_t))


cdef inline void copy_solution(const Jobs* jobs, job_t* to, const job_t* source) noexcept nogil:
    copy_sequence(to, source, jobs.genes)


cdef inline void leave_machines_open(const Jobs* jobs, job_t* solution) noexcept nogil:
    cdef int k
    for k in range(jobs.n, jobs.genes):
        solution[k] = OPEN


cdef inline job_t* take_solutions(const Jobs* jobs, int count, Arena* arena) noexcept nogil:
    """Return room for solutions whose machines are open, or NULL."""
    cdef job_t* solutions = <job_t*>take(arena, <size_t>count * jobs.genes, sizeof(job_t))
    cdef int row
    for row in range(count if solutions != NULL and jobs.genes > jobs.n else 0):
        leave_machines_open(jobs, solutions + <size_t>row * jobs.genes)
    return solutions


cdef inline double positive_part(double value) noexcept nogil:
    return value if value > 0 else 0


cdef inline double mean_of(const double* values, int count) noexcept nogil:
    cdef double mean = 0
    cdef int k
    for k in range(count):
        mean += values[k] / count
    return mean


cdef inline double finite_part(double setup) noexcept nogil:
    return setup if setup < INFINITY else 0


cdef inline bint has_penalty(const Jobs* jobs, job_t job) noexcept nogil:
    return jobs.sources.late_penalty != NULL and jobs.sources.late_penalty[job] > 0


cdef inline bint has_deadline(const Jobs* jobs, job_t job) noexcept nogil:
    return jobs.sources.deadline != NULL and jobs.sources.deadline[job] < INFINITY


cdef inline double pressing_date(const Jobs* jobs, job_t job) noexcept nogil:
    """Return the job's due date, or its deadline if that is sooner."""
    if has_deadline(jobs, job):
        return min(jobs.real.d[job], jobs.sources.deadline[job])
    return jobs.real.d[job]


cdef inline bint can_be_early(const Jobs* jobs, job_t job) noexcept nogil:
    return jobs.earliness != NULL and jobs.earliness[job] > 0


cdef inline bint minds_lateness(const Jobs* jobs, RealColumns given, job_t job) noexcept nogil:
    return given.w[job] > 0 or has_penalty(jobs, job)


cdef inline bint can_be_late(const Jobs* jobs, RealColumns given, job_t job) noexcept nogil:
    return minds_lateness(jobs, given, job) and given.d[job] - jobs.start < jobs.reach


cdef inline double longest_wait(const Jobs* jobs, const double* release) noexcept nogil:
    """Return how long after the start the last job is released, or a machine is last idle."""
    cdef double latest = jobs.start + jobs.longest_idle
    cdef int k
    for k in range(jobs.m):
        latest = max(latest, jobs.machines[k].given.start)
    for k in range(jobs.n):
        latest = max(latest, release[k])
    return latest - jobs.start


cdef inline bint is_whole(double value) noexcept nogil:
    return fabs(value) >= EXACT_LIMIT or value == <double><int64_t>value


cdef inline double cost_at(const Jobs* jobs, job_t job, double end) noexcept nogil:
    """Return the weighted tardiness on the grid, which plain problems and the bounds use."""
    return jobs.w[job] * positive_part(end - jobs.d[job])

"""Give a child its machines, once the order crossover has given it a sequence."""


cdef inline bint are_all_identical(const Jobs* jobs) noexcept nogil:
    cdef int machine
    for machine in range(jobs.m):
        if jobs.machines[machine].full_class != 0:
            return False
    return True


cdef inline void match_machines(
    const Jobs* jobs, const job_t* one, const job_t* two, int* renamed
) noexcept nogil:
    """Rename each machine of `two` as the free, identical one with most of its jobs in `one`."""
    cdef int[MAX_MACHINES] votes  # A machine that is taken has -1.
    cdef int n = jobs.n, machine, other, best, k
    for machine in range(jobs.m):
        votes[machine] = 0
    for machine in range(jobs.m):
        for k in range(n):
            if two[n + k] == machine and votes[one[n + k]] >= 0:
                votes[one[n + k]] += 1
        best = OPEN
        for other in range(jobs.m):
            if jobs.machines[other].full_class != jobs.machines[machine].full_class:
                continue
            if votes[other] >= 0 and (best == OPEN or votes[other] > votes[best]):
                best = other
        for other in range(jobs.m):
            votes[other] = -1 if other == best else min(votes[other], 0)
        renamed[machine] = best


cdef inline void inherit_machines(
    Toolkit* kit, const job_t* one, const job_t* two, int first, int stop
) noexcept nogil:
    """Each job stays with the machine that its parent gave it.

    Where machines differ in nothing, and no setup or wait binds a job to its neighbours, it goes
    where it ends soonest.
    """
    cdef const Jobs* jobs = kit.run.jobs
    cdef int[MAX_MACHINES] renamed
    cdef int n = jobs.n, k
    if jobs.m == 1 or (not has(jobs, SETUPS | EARLINESS) and are_all_identical(jobs)):
        leave_machines_open(jobs, kit.child)
        return
    match_machines(jobs, one, two, renamed)
    kit.run.work += jobs.m * (n // 2 + 2 * jobs.m)
    for k in range(n):
        kit.child[n + k] = renamed[two[n + k]]
    for k in range(first, stop):
        kit.child[n + one[k]] = one[n + one[k]]

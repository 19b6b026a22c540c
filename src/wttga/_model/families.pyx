"""The jobs by family, and within it by due date."""


cdef inline void make_kin(Kin* kin, const Jobs* jobs, Arena* arena) noexcept nogil:
    kin.jobs = <job_t*>take(arena, jobs.n, sizeof(job_t))
    kin.place = <int*>take(arena, jobs.n, sizeof(int))
    kin.first = <int*>take(arena, jobs.families + 2, sizeof(int))


cdef inline void find_kin(Kin* kin, const Jobs* jobs, const job_t* by_due_date) noexcept nogil:
    cdef int k, family
    for k in range(jobs.n):
        kin.first[jobs.family[k] + 2] += 1
    for k in range(jobs.families):
        kin.first[k + 2] += kin.first[k + 1]
    for k in range(jobs.n):
        family = jobs.family[by_due_date[k]]
        kin.jobs[kin.first[family + 1]] = by_due_date[k]
        kin.place[by_due_date[k]] = kin.first[family + 1]
        kin.first[family + 1] += 1

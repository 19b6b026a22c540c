"""The jobs by family, and within it by due date."""


cdef inline void make_by_family(
    JobsByFamily* by_family, const Jobs* jobs, Arena* arena
) noexcept nogil:
    by_family.jobs = <job_t*>take(arena, jobs.n, sizeof(job_t))
    by_family.place = <int*>take(arena, jobs.n, sizeof(int))
    by_family.first = <int*>take(arena, jobs.families + 2, sizeof(int))


cdef inline void sort_by_family(
    JobsByFamily* by_family, const Jobs* jobs, const job_t* by_due_date
) noexcept nogil:
    cdef int k, family
    for k in range(jobs.n):
        by_family.first[jobs.family[k] + 2] += 1
    for k in range(jobs.families):
        by_family.first[k + 2] += by_family.first[k + 1]
    for k in range(jobs.n):
        family = jobs.family[by_due_date[k]]
        by_family.jobs[by_family.first[family + 1]] = by_due_date[k]
        by_family.place[by_due_date[k]] = by_family.first[family + 1]
        by_family.first[family + 1] += 1

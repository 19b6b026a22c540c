"""The jobs of one problem as C arrays. Nothing changes them after `load_jobs`."""

from libc.stdint cimport int32_t, int64_t
from libc.string cimport memcpy

from wttga._base.arena cimport Arena, take
from wttga._model.machines cimport OPEN, Fleet
from wttga._model.setups cimport Shop, begin_after

ctypedef int32_t job_t  # a job: its position in the input


cdef enum:
    MAX_JOBS = 1000000

cdef extern from *:
    const double EXACT_LIMIT "9007199254740992.0"  # 2^53

cdef enum KindName:
    PLAIN
    SHOP
    MACHINES
    KIND_COUNT

cdef enum Fault:
    NO_FAULT
    BAD_VALUE     # NaN, a negative or infinite p or w, or a due date of minus infinity
    OUT_OF_RANGE  # some schedule's cost would overflow
    NO_MEMORY


cdef struct RealColumns:
    double* p
    double* w
    double* d

cdef struct WholeColumns:
    int64_t* p
    int64_t* w
    int64_t* d  # counted from the start

cdef struct Jobs:
    KindName kind  # only to look its face up; see _search/kinds.pxd
    int n
    int genes      # numbers in a plan: the sequence, and with several machines each job's
    double start   # the earliest of any machine
    bint is_whole       # all numbers are
    bint exact          # and every time and cost is below 2^53, and no setup is a barrier
    WholeColumns whole  # what evaluation reads when `exact`, but for a shop
    RealColumns real    # and otherwise: the caller's numbers, so costs match a plain loop
    double reach        # no allowed schedule takes longer
    double exact_below  # an evaluation that gives less has rounded nothing; 0 promises nothing
    double forbidden    # the search's evaluation adds this, more than any true cost, for each
    #                     forbidden change

    # What the search reads. Time counts from the start, on a binary grid so coarse that sums are
    # exact: a job's completion then does not depend on the order of the additions, and a descent
    # cannot cycle. Times are rounded down and due dates up. So no job ends later than in an
    # evaluation, and a bound on these numbers holds for the caller's, however coarse the grid.
    double* p       # on the job's quickest machine
    double* w
    double* d       # within [0, horizon]; the horizon for a job of no weight
    double horizon  # the sum of p, and in a shop the most that waiting and setups can add,
    #                 barriers aside
    double offset   # cost of lateness before the start: true cost = search cost + offset
    # What the bounds read. In a plain problem, both are `p` itself.
    double* least_time   # for which each job holds up all others, with its setup
    double* soonest_end
    bint may_idle        # so the jobs need not fill the horizon, and no job's place is settled
    Shop shop
    Fleet fleet
    Arena arena


cdef Fault load_jobs(
    Jobs* jobs, int n, const double* p, const double* w, const double* d, double start
) noexcept nogil


cdef inline bint has_whole_columns(const Jobs* jobs) noexcept nogil:
    return jobs.exact and jobs.kind == PLAIN


cdef inline void copy_sequence(job_t* to, const job_t* source, int size) noexcept nogil:
    memcpy(to, source, size * sizeof(job_t))


cdef inline void copy_plan(const Jobs* jobs, job_t* to, const job_t* source) noexcept nogil:
    copy_sequence(to, source, jobs.genes)


cdef inline void leave_machines_open(const Jobs* jobs, job_t* plan) noexcept nogil:
    cdef int k
    for k in range(jobs.n, jobs.genes):
        plan[k] = OPEN


cdef inline job_t* take_plans(const Jobs* jobs, int count, Arena* arena) noexcept nogil:
    """Room for plans, in which a sequence alone is one already; or NULL."""
    cdef job_t* plans = <job_t*>take(arena, <size_t>count * jobs.genes, sizeof(job_t))
    cdef int row
    for row in range(count if plans != NULL and jobs.genes > jobs.n else 0):
        leave_machines_open(jobs, plans + <size_t>row * jobs.genes)
    return plans


cdef inline double positive_part(double value) noexcept nogil:
    return value if value > 0 else 0


cdef inline double cost_at(const Jobs* jobs, job_t job, double end) noexcept nogil:
    """The search cost of a job that ends at `end`."""
    return jobs.w[job] * positive_part(end - jobs.d[job])


cdef inline double whole_cost_at(const Jobs* jobs, job_t job, double end) noexcept nogil:
    """Unlike the search cost, with any lateness before the start."""
    if has_whole_columns(jobs):
        return jobs.w[job] * max(end - jobs.whole.d[job], 0)
    return jobs.w[job] * max(end + jobs.start - jobs.real.d[job], 0)


cdef inline double end_after(const Jobs* jobs, job_t before, double end, job_t job) noexcept nogil:
    """When a job ends if it follows `before`, which ends at `end`; -1 and 0 for the first."""
    if jobs.shop.has_setups or jobs.shop.has_releases:
        end = begin_after(&jobs.shop, &jobs.shop.grid, before, end, job)
    return end + jobs.p[job]

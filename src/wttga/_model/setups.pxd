"""What a real shop adds to the textbook problem: release dates, setups and precedence.

A job begins at max(the previous completion + its setup, its release). Its end then depends on
the order of the jobs before it, not only on their set.

A barrier is a setup that is infinite, and so forbidden, or that dwarfs a whole schedule. The
search counts barriers before any cost, and gives them all one time, so that their size cannot
coarsen its grid.
"""

from libc.math cimport INFINITY
from libc.stdint cimport int32_t, uint8_t

from wttga._base.arena cimport Arena


cdef enum:
    MAX_FAMILIES = 5000  # in a table from and to
    MAX_ARCS = 20000000
    DWARFS = 1024  # a barrier is so many times a whole schedule, or more

cdef struct Delays:  # what can keep a job from beginning
    double* release
    double* first   # each job's setup if it goes first
    double* change  # its setup after another family; read only if there is no table
    double* table   # or NULL; a row for each family before, a column for each after

cdef struct Arcs:  # those of job j are job[first[j]] to job[first[j + 1] - 1]
    int* first
    int32_t* job

cdef struct Shop:  # all zero for a plain problem
    bint has_releases
    bint has_setups
    bint has_precedence
    bint has_forbidden
    bint has_barriers
    int families
    int* family
    Delays given  # the caller's numbers, in memory that the caller keeps
    Delays grid   # in search time, as jobs.pxd describes it
    double mean_setup    # of a change of family, barriers aside
    double last_release
    double barrier       # a given setup from here on is one
    double detour        # the search time of a barrier, far more than the horizon
    double penalty       # and its search cost, more than that of any order's lateness
    Arcs successors
    Arcs predecessors


cdef bint link_arcs(Shop* shop, int n, const double* pairs, int count, Arena* arena) noexcept nogil
cdef bint are_setups(Shop* shop, const double* values, int count, bint* whole) noexcept nogil
cdef double least_above(const double* values, int count, double limit) noexcept nogil
cdef bint check_delays(Shop* shop, int n, double start, bint* whole) noexcept nogil
cdef double longest_setups(const Shop* shop, int n, double below, Arena* arena) noexcept nogil
cdef void find_barrier(Shop* shop, int n, double busy, Arena* arena) noexcept nogil
cdef double lay_on_grid(
    Shop* shop, int n, double step, double* least_setups, Arena* arena
) noexcept nogil
cdef void raise_barriers(Shop* shop, int n, double horizon, double weight) noexcept nogil


cdef inline double setup_between(
    const Shop* shop, const Delays* delays, int32_t before, int32_t after
) noexcept nogil:
    """`before` is -1 for the first job."""
    if before < 0:
        return delays.first[after]
    if delays.table != NULL:
        return delays.table[shop.family[before] * shop.families + shop.family[after]]
    return delays.change[after] if shop.family[before] != shop.family[after] else 0


cdef inline double begin_after(
    const Shop* shop, const Delays* delays, int32_t before, double end, int32_t job
) noexcept nogil:
    return max(end + setup_between(shop, delays, before, job), delays.release[job])


cdef inline bint dwarfs(double setup, double schedule) noexcept nogil:
    return setup == INFINITY or setup > DWARFS * schedule > 0


cdef inline bint has_rules(const Shop* shop) noexcept nogil:
    """Whether some permutations are not allowed."""
    return shop.has_precedence or shop.has_forbidden


cdef inline bint is_ready(const Shop* shop, int32_t job, const uint8_t* done) noexcept nogil:
    cdef int arc
    for arc in range(shop.predecessors.first[job], shop.predecessors.first[job + 1]):
        if not done[shop.predecessors.job[arc]]:
            return False
    return True

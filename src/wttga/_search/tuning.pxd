"""How the default method suits itself to a problem. Each kind chooses; bench/ measures it."""

from libc.math cimport INFINITY
from libc.stdint cimport INT64_MAX, int64_t

from wttga._search.run cimport Run

cdef enum:
    LARGE = 400  # jobs; above this, founders take too long to be drawn at random
    MAX_SWEEPS = 3

cdef struct Tuning:
    int population
    int restart_patience  # idle generations, for each member, before an extinction
    # Sequences that differ in fewer links compete only with each other. It shrinks to 0 as an
    # extinction draws near, so that the population first closes in on its best.
    int niche
    double kicks          # a factor on the setting
    bint crosses_cycles   # half of the children come from CX, which breaks most neighbours
    bint crosses_edges
    bint wanders          # a population of one goes on from its last child, not from the best
    bint hears_bound      # it stops sooner when little can be left to gain
    double patience       # idle generations that end a run; 0 goes by the contested jobs
    int repeat            # as how many of those it counts when a fresh start finds the best again
    double allowance      # work that ends a run

cdef struct Sweep:  # one pass from the front to the back
    int width       # jobs in a window
    double kicks    # for each job
    double leeway   # A perturbation may at first raise the cost by this much, and still be kept.

cdef struct Sweeps:  # how a child is improved
    Sweep[MAX_SWEEPS] each
    int count
    bint persist  # the count of kicks begins anew with each gain


cdef inline Sweep* add_sweep(Sweeps* sweeps, int width, double kicks) noexcept nogil:
    sweeps.each[sweeps.count] = Sweep(width, kicks, 0)
    sweeps.count += 1
    return &sweeps.each[sweeps.count - 1]


cdef inline int64_t work_allowance(const Tuning* tuning, double effort) noexcept nogil:
    return <int64_t>(min(effort, 1e6) * tuning.allowance) if effort > 0 else INT64_MAX


cdef inline double effort_now(const Run* run, const Tuning* tuning, double effort) noexcept nogil:
    """Within 0.4% of its bound, a large problem's search gains only in the fifth or sixth digit."""
    if not tuning.hears_bound or run.target > -INFINITY or not run.bound < run.best_cost < INFINITY:
        return effort
    return effort * min(max((1 - run.bound / run.best_cost) / 0.004, 0.25), 1)


cdef inline bint is_trifle(const Run* run, const Tuning* tuning, double before) noexcept nogil:
    """Whether the gain from that cost is too small beside a narrow gap to renew its patience."""
    cdef bint is_near = effort_now(run, tuning, 1) < 1
    return is_near and before - run.best_cost < 0.001 * (run.best_cost - run.bound)


cdef inline bint has_stalled(
    const Run* run, const Tuning* tuning, int64_t idle, double effort
) noexcept nogil:
    """The stopping rule: many generations without a better cost, or a great deal of work."""
    cdef double patience = tuning.patience or min(max(1.2 * run.starts.contested, 80), 250)
    if run.target > -INFINITY:  # the caller has reason to think that there is more to find
        patience *= 10
    return effort > 0 and (idle >= effort * patience or run.work >= work_allowance(tuning, effort))

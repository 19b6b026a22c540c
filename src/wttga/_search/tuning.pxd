"""How the default method suits itself to the number of jobs. bench/ measures all of it."""

from libc.math cimport INFINITY
from libc.stdint cimport INT64_MAX, int64_t

from wttga._base.jobs cimport job_t
from wttga._base.random cimport uniform
from wttga._search.improver cimport Improver, add_sweep
from wttga._search.run cimport Run
from wttga._search.starts cimport fill_from_back

cdef enum:
    SUBSET_JOBS = 14     # up to here the subset DP takes under a millisecond
    ERA_PATIENCE = 3     # idle generations, for each member, before an extinction
    PRICED_JOBS = 400    # above this, the first sequence comes from prices
    PRICING_ROUNDS = 24


cdef inline int population_for(int n) noexcept nogil:
    """Among thousands of jobs, time is better spent on one sequence than on several."""
    return 1 if n > 1500 else 6


cdef inline void draw_founder(Run* run, job_t* sequence) noexcept nogil:
    cdef double draw = uniform(&run.random)
    cdef double patience = 0.6 * run.jobs.horizon * draw * draw
    fill_from_back(&run.starts, sequence, patience, min(0.8, 160.0 / run.jobs.n), &run.random)
    run.work += 60 * run.jobs.n


cdef inline void plan_sweeps(Improver* improver, double kicks, bint is_alone) noexcept nogil:
    """A scan costs as much as its window is wide, so a long sequence gets narrow ones too."""
    cdef int size = improver.run.starts.contested
    cdef int widest = 1000 << min(improver.run.generation, 10)
    if is_alone and size > 400:
        add_sweep(improver, 100, 0)
        add_sweep(improver, min(size, widest), kicks * max(400.0 / size, 0.05))
        add_sweep(improver, 400, kicks / 5)
    else:
        add_sweep(improver, size, kicks)
        if size > 400:
            add_sweep(improver, 250, kicks / 3)


cdef inline int64_t work_allowance(double effort) noexcept nogil:
    return <int64_t>(min(effort, 1e6) * 6e9) if effort > 0 else INT64_MAX


cdef inline bint has_stalled(const Run* run, int64_t idle, double effort) noexcept nogil:
    """The stopping rule: many generations without a better cost, or a great deal of work."""
    cdef double patience = min(max(1.2 * run.starts.contested, 80), 250)
    if run.target > -INFINITY:  # the caller has reason to think that there is more to find
        patience *= 10
    return effort > 0 and (idle >= effort * patience or run.work >= work_allowance(effort))

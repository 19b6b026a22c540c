"""How the memetic algorithm suits itself to a problem. bench/ measures it."""


cdef inline Sweep* add_sweep(Sweeps* sweeps, int width, double perturbations) noexcept nogil:
    sweeps.each[sweeps.count] = Sweep(width, perturbations, 0, 0, 0)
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
    """Return whether the gain from that cost is too small, beside a narrow gap, to renew patience.
    """
    cdef bint is_near = effort_now(run, tuning, 1) < 1
    return is_near and before - run.best_cost < 0.001 * (run.best_cost - run.bound)


cdef inline bint has_stalled(
    const Run* run, const Tuning* tuning, int64_t idle, double effort
) noexcept nogil:
    """The run stops after many generations without a better cost, or a great deal of work."""
    cdef double patience = tuning.patience or min(max(1.2 * run.starts.unfixed, 80), 250)
    if run.target > -INFINITY:  # The caller has reason to think that there is more to find.
        patience *= 10
    return effort > 0 and (idle >= effort * patience or run.work >= work_allowance(tuning, effort))

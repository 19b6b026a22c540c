"""What every method keeps: its limits, the best sequence so far and the history."""

from libc.math cimport INFINITY
from libc.stdint cimport INT64_MAX
from libc.string cimport memset

from wttga._base.arena cimport set_aside
from wttga._model.jobs cimport take_plans
from wttga._base.random cimport seed_stream
from wttga._model.repair cimport make_repair
from wttga._exact.quick_bound cimport quick_bound
from wttga._search.starts cimport make_starts, sort_by_due_date, sort_by_ratio


cdef void open_run(
    Run* run, const Jobs* jobs, Evaluation evaluate, uint64_t seed, int stream
) noexcept nogil:
    """Fill a zeroed `run`. The caller checks and releases its arena."""
    if jobs.n <= 64:  # about what a plain search takes
        set_aside(&run.arena, 2000 + 200 * jobs.n)
    run.jobs = jobs
    run.evaluate = evaluate
    seed_stream(&run.random, seed, stream)
    make_starts(&run.starts, jobs, &run.arena)
    make_repair(&run.repair, jobs, &run.arena)
    run.best = take_plans(jobs, 1, &run.arena)
    run.best_cost = INFINITY
    run.target, run.stretch = -INFINITY, 1
    run.generation = -1
    run.work_limit = run.generation_limit = INT64_MAX


cdef void survey(Run* run) noexcept nogil:
    """Sort the jobs and bound the cost: the first step of every method."""
    sort_by_due_date(&run.starts)
    sort_by_ratio(&run.starts)
    run.bound = quick_bound(run.jobs, run.starts.by_due_date, run.starts.by_ratio)
    repair(&run.repair, run.starts.by_due_date, run.jobs.n, False)
    repair(&run.repair, run.starts.by_ratio, run.jobs.n, False)


cdef Record summarise(const Run* run, const double* costs, int count) noexcept nogil:
    cdef Record row
    cdef int member
    memset(&row, 0, sizeof(row))  # the padding too, as Python copies the bytes
    row.generation = max(run.generation, 0)
    row.best = row.worst = run.best_cost
    for member in range(count):
        row.mean += costs[member]
        row.worst = max(row.worst, costs[member])
    row.mean = min(max(row.mean / count, row.best), row.worst) if count else row.best
    return row


cdef Record record(Run* run, const double* costs, int count, bint extinction) noexcept nogil:
    """Add a row to the history. At most once after each `may_go_on`."""
    cdef Record row = summarise(run, costs, count)
    row.extinction = extinction
    run.history[run.recorded] = row
    run.recorded += 1
    return row

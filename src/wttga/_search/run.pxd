"""What every method keeps: its limits, the best sequence so far and the history."""

from libc.stdint cimport int64_t, uint64_t

from wttga._base.arena cimport Arena
from wttga._base.random cimport Random, below
from wttga._model.features cimport PRECEDENCE
from wttga._model.jobs cimport Jobs, copy_plan, has
from wttga._model.repair cimport Repair, repair
from wttga._model.timing cimport job_t
from wttga._search.starts cimport Starts

cdef enum:
    HISTORY_ROOM = 64

# The core's `evaluate`. It is handed in, as the core builds on this folder.
ctypedef double (*Evaluation)(const Jobs* jobs, const job_t* sequence) noexcept nogil

cdef struct Record:  # one row of Result.history
    int64_t generation
    double best
    double mean
    double worst
    char extinction

cdef struct Run:
    const Jobs* jobs
    Evaluation evaluate
    Arena arena
    Random random
    Starts starts
    Repair repair

    job_t* best
    double best_cost  # always the evaluation of `best`; infinite before the first offer
    double bound      # no sequence costs less
    double target     # stop at this cost or below
    double stretch    # or at so many times the sum of the bound
    double slack      # and this; 1 and 0 unless the caller accepts a gap

    # Sequences from the caller or from another island, which the method has yet to take in.
    const job_t* arrivals
    int arrival_count

    int64_t generation  # the last complete one; -1 before the first, which is 0
    int64_t work        # roughly in positions scanned; never depends on the clock
    bint converged      # the method's own rule has ended the run

    # Where the current slice pauses. A pause changes nothing about what follows.
    int64_t work_limit
    int64_t generation_limit

    Record[HISTORY_ROOM] history  # the owner empties it between slices
    int recorded


cdef void open_run(
    Run* run, const Jobs* jobs, Evaluation evaluate, uint64_t seed, int stream
) noexcept nogil
cdef void survey(Run* run) noexcept nogil
cdef Record summarise(const Run* run, const double* costs, int count) noexcept nogil
cdef Record record(Run* run, const double* costs, int count, bint extinction) noexcept nogil


cdef inline double cost_of(const Run* run, const job_t* sequence) noexcept nogil:
    return run.evaluate(run.jobs, sequence)


cdef inline double goal_of(const Run* run) noexcept nogil:
    """The cost that would end the run."""
    cdef double near = min(run.stretch * (run.bound + run.slack), 0.75 * run.jobs.forbidden)
    return max(run.target, run.bound, near)


cdef inline double excess_of(const Run* run, const job_t* sequence) noexcept nogil:
    return cost_of(run, sequence) - goal_of(run)


cdef inline void keep_precedence(Run* run, job_t* sequence) noexcept nogil:
    """Every sequence that is made passes through here before it is evaluated."""
    if has(run.jobs, PRECEDENCE):
        run.work += repair(&run.repair, sequence, run.jobs.n, below(&run.random, 2))


cdef inline bint is_solved(const Run* run) noexcept nogil:
    return run.best_cost <= goal_of(run)


cdef inline bint is_over(const Run* run) noexcept nogil:
    return run.converged or is_solved(run)


cdef inline bint may_go_on(const Run* run) noexcept nogil:
    return (
        run.work < run.work_limit
        and run.generation < run.generation_limit
        and run.recorded < HISTORY_ROOM
        and not is_over(run)
    )


cdef inline bint offer(Run* run, const job_t* sequence, double cost) noexcept nogil:
    """Remember `sequence` if it is the best so far."""
    if cost >= run.best_cost:
        return False
    copy_plan(run.jobs, run.best, sequence)
    run.best_cost = cost
    return True


cdef inline const job_t* next_arrival(Run* run) noexcept nogil:
    run.arrival_count -= 1
    return run.arrivals + <size_t>run.arrival_count * run.jobs.genes

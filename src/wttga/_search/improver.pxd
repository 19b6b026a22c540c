"""Improve one sequence by descents and kicks, window by window. It can pause anywhere."""

from libc.stdint cimport int64_t

from wttga._base.jobs cimport job_t
from wttga._descent.descent cimport Descent
from wttga._descent.plain.schedule cimport Schedule
from wttga._descent.plain.refill cimport Refill
from wttga._search.run cimport Run


cdef enum:
    MAX_SWEEPS = 3

cdef struct Sweep:  # one pass from the front to the back
    int width       # jobs in a window
    double kicks    # for each job

cdef struct Improver:
    Run* run
    Descent descent
    Schedule window
    Refill refill
    job_t* sequence  # improved in place; a permutation at every pause
    int size
    const job_t* parent  # or NULL: a shop's local minimum, from which `sequence` differs little
    double excess    # by how much the cost is above what would end the run

    Sweep[MAX_SWEEPS] sweeps
    int sweep_count
    int sweep         # the current one
    int first         # where the window begins in `sequence`
    double kept_cost  # of the window as it stands in `sequence`
    int64_t kicks_left
    bint persists     # the count of kicks begins anew with each gain
    bint kicked       # the window holds a trial, to be kept or undone


cdef void make_improver(Improver* improver, Run* run) noexcept nogil
cdef void begin(Improver* improver, job_t* sequence, int size) noexcept nogil
cdef bint improve(Improver* improver) noexcept nogil
cdef void peek(const Improver* improver, job_t* sequence) noexcept nogil


cdef inline void add_sweep(Improver* improver, int width, double kicks) noexcept nogil:
    improver.sweeps[improver.sweep_count] = Sweep(width, kicks)
    improver.sweep_count += 1

"""Improve one sequence by descents and kicks, window by window. It can pause anywhere."""

from libc.stdint cimport int64_t

from wttga._descent.descent cimport Schedule
from wttga._model.timing cimport job_t
from wttga._search.kind cimport Kind, Toolkit
from wttga._search.run cimport Run
from wttga._search.tuning cimport Sweeps


cdef struct Improver:
    Run* run
    const Kind* kind
    Toolkit* kit
    Schedule* window
    job_t* sequence  # improved in place; a permutation at every pause
    int size
    const job_t* parent  # or NULL: a local minimum, from which `sequence` differs little
    double excess    # by how much the cost is above what would end the run

    Sweeps sweeps
    int sweep         # the current one
    double kept_cost  # of the window at its last `keep`
    int64_t kicks_left
    double leeway_step  # so that the leeway is gone with the last kick
    bint kicked       # the window holds a trial, to be kept or undone


cdef void begin_improving(Improver* improver, job_t* sequence, int size) noexcept nogil
cdef bint improve(Improver* improver) noexcept nogil
cdef void peek(const Improver* improver, job_t* sequence) noexcept nogil

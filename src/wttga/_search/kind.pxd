"""All that the search knows of a kind of problem. Each kind's folder fills this in."""

from libc.stdint cimport int64_t, uint8_t

from wttga._base.arena cimport Arena
from wttga._descent.descent cimport Schedule
from wttga._model.jobs cimport Jobs
from wttga._model.timing cimport job_t
from wttga._search.run cimport Run
from wttga._search.tuning cimport Sweeps, Tuning


cdef struct Toolkit:  # what a kind keeps for the default method; its own struct begins with this
    Run* run
    Schedule* schedule
    job_t* child       # where founders are built
    int64_t allowance  # of work, at the caller's effort; at an effort of 1 if a limit ends the run
    double memory_limit  # A proof may take so many bytes.
    bint seeks_proof   # so time for one is well spent, even before any search
    bint is_large      # many jobs, or a population of one
    bint is_building   # `child` holds part of a founder
    bint has_founder   # or a whole one

cdef enum Step:  # of the work that comes before a founder
    NOTHING_LEFT
    UNFINISHED
    CANDIDATE  # `child` holds a sequence that may have something for the best one

cdef struct Kind:
    Schedule* (*make_schedule)(const Jobs* jobs, int64_t* work, Arena* arena) noexcept nogil
    Tuning (*tuning)(const Jobs* jobs) noexcept nogil
    # Zeroed but for the kind's own part, or NULL. It may also suit the schedule to a search.
    Toolkit* (*make_toolkit)(Run* run, Schedule* schedule, bint is_large) noexcept nogil
    # In generation 0: set up what needs the sorted jobs, and solve a small problem outright.
    void (*begin)(Toolkit* kit) noexcept nogil
    # `is_supplied` says that the next founder is at hand, so only preparation is called for.
    Step (*prepare_founder)(Toolkit* kit, bint is_supplied) noexcept nogil
    # `is_alone` in a population of one; `is_variant` if the child is near a local minimum.
    void (*plan_sweeps)(
        Toolkit* kit, Sweeps* sweeps, double kicks, bint is_alone, bint is_variant
    ) noexcept nogil
    # Complete the plan in `child`, whose positions `first` to `stop` are from `one`. Or NULL.
    void (*finish_child)(
        Toolkit* kit, const job_t* one, const job_t* two, int first, int stop
    ) noexcept nogil
    void (*kick)(Toolkit* kit) noexcept nogil
    # Take each independent block of `other` that is cheaper. `unpaired` is a zero for each job.
    void (*merge_blocks)(
        Toolkit* kit, job_t* into, const job_t* other, uint8_t* unpaired
    ) noexcept nogil
    # After each generation, with `child` free: perhaps prove a small problem. Or NULL.
    void (*try_proof)(Toolkit* kit) noexcept nogil


cdef inline int pair_off(uint8_t* unpaired, job_t one, job_t other) noexcept nogil:
    """Note a job of each sequence, and return the change in how many only one of them has had."""
    unpaired[one] ^= 1
    cdef int change = 2 * unpaired[one] - 1
    unpaired[other] ^= 1
    return change + 2 * unpaired[other] - 1

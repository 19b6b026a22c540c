"""The state, start-up and bookkeeping of the default method. Its loop is in `wttga._core`."""

from libc.stdint cimport int64_t, uint8_t

from wttga._model.timing cimport job_t
from wttga._search.improver cimport Improver
from wttga._search.kind cimport Kind, Toolkit
from wttga._search.population cimport Population
from wttga._search.run cimport Run
from wttga._search.tours cimport Tours
from wttga._search.tuning cimport Tuning


cdef struct MemeticSettings:
    int population_size  # 0 chooses by the number of jobs
    double kicks         # for each job of a child
    double effort        # scales the stopping rule; 0 switches it off
    double memory_limit  # A proof may take so many bytes.
    bint seeks_proof

cdef struct Memetic:
    Run* run
    const Kind* kind
    Toolkit* kit
    MemeticSettings settings
    Tuning tuning
    Population population
    Improver improver
    Tours tours       # for the edge crossover
    job_t* child
    job_t* merged
    int* table        # a scratch number for each job
    uint8_t* unpaired
    bint improving    # the improver holds an unfinished child
    double restart_best    # the best child since the last extinction
    int64_t restart_idle   # generations since that child
    int64_t idle      # generations since the run's best improved


cdef void make_memetic(Memetic* m, Run* run, MemeticSettings settings) noexcept nogil
cdef void open_slice(Memetic* m) noexcept nogil
cdef void apply_stopping_rule(Memetic* m) noexcept nogil
cdef bint continue_start(Memetic* m) noexcept nogil
cdef void make_founder(Memetic* m) noexcept nogil
cdef void start_improving(Memetic* m) noexcept nogil
cdef void select_survivors(Memetic* m) noexcept nogil
cdef bint merge_into_best(Memetic* m, const job_t* sequence) noexcept nogil
cdef const job_t* peek_best(Memetic* m, double* cost) noexcept nogil


cdef inline bint needs_founder(const Memetic* m) noexcept nogil:
    return m.population.size < max(m.population.capacity, 2) or m.run.arrival_count > 0

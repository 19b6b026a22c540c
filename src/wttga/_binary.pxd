"""The classic genetic algorithm, on strings of a bit a job: 1 for "meant to be on time"."""

from wttga._model.timing cimport job_t
from wttga._search.population cimport Population
from wttga._search.run cimport Run
from wttga._search.selection cimport Convergence, Roulette, Scaling


cdef struct BinarySettings:  # the fields of wttga.BinaryGenetic
    int population_size
    double crossover_probability
    double mutation_probability
    Scaling scaling
    int patience
    double spread

cdef struct Binary:
    Run* run
    BinarySettings settings
    Population parents
    Population children  # filled a pair at a time; then the two change places
    Roulette roulette
    Convergence convergence
    job_t* sequence      # the string last decoded


cdef void decode(const Run* run, const job_t* bits, job_t* sequence) noexcept nogil
cdef void make_binary(Binary* b, Run* run, BinarySettings settings) noexcept nogil
cdef void advance_binary(Binary* b) noexcept nogil

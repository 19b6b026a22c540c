"""The state and the bookkeeping of the paper's algorithm. Its loop is in `wttga._core`."""

from libc.stdint cimport int64_t

from wttga._base.arena cimport Arena
from wttga._model.jobs cimport Jobs
from wttga._base.ordering cimport Keyed
from wttga._descent.descent cimport Schedule
from wttga._search.population cimport Population
from wttga._search.run cimport Run
from wttga._search.selection cimport Convergence, Roulette, Scaling


cdef enum Crossover:  # in the order of CROSSOVERS in _methods.py
    NO_CROSSOVER
    PMX
    OX
    CX

cdef enum Mutation:  # in the order of MUTATIONS in _methods.py
    INVERSION
    INSERTION
    DISPLACEMENT
    EXCHANGE
    IMPROVING_INVERSION
    BEST_EXCHANGE
    BEST_DISPLACEMENT
    MUTATION_COUNT
    CHEAPEST_JOB  # the best exchange in the paper's literal words

cdef enum Stage:  # of one generation of the paper's algorithm
    POPULATING
    BREEDING
    MUTATING
    EVALUATING


cdef struct Workspace:  # what the three improving mutations need
    const Jobs* jobs
    Schedule* schedule
    Keyed* slacks
    int reach  # with several machines, each place that is tried takes an evaluation

cdef struct GeneticSettings:  # the fields of wttga.Genetic
    int population_size
    Crossover crossover
    double crossover_probability
    double[7] mutation_probability
    bint exchanges_by_job
    Scaling scaling
    int elite
    int extinct_count
    double extinction_threshold
    int phase_generations
    int block_generations
    int block_length
    int patience
    double spread

cdef struct Genetic:
    Run* run
    GeneticSettings settings
    Population parents
    Population children
    Roulette roulette
    Convergence convergence
    Workspace workspace
    int* table
    Stage stage
    int cursor           # the next member of the stage; a rank while populating
    int mutation         # the one being applied
    int64_t hit          # its next position, counted through all the children
    bint extinction      # this generation has one
    double marked_cost   # the best cost when progress was last judged
    int since_marked


cdef void make_workspace(
    Workspace* space, const Jobs* jobs, int64_t* work, Arena* arena
) noexcept nogil
cdef void make_genetic(Genetic* g, Run* run, GeneticSettings settings) noexcept nogil
cdef void score(Genetic* g, Population* population, int index) noexcept nogil
cdef void add_newcomer(Genetic* g) noexcept nogil
cdef void close_generation(Genetic* g) noexcept nogil
cdef void keep_elite(Genetic* g) noexcept nogil
cdef int survivor_count(Genetic* g) noexcept nogil

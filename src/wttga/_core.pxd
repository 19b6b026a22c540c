"""The genetic algorithm over C arrays. Nothing here checks its input, unless it says so.

Fragments and cuts are half-open: positions `first` to `stop - 1`.
"""

from libc.stdint cimport int32_t, int64_t, uint8_t, uint64_t

from wttga._base.arena cimport Arena
from wttga._base.jobs cimport Jobs, job_t
from wttga._base.ordering cimport Keyed
from wttga._descent.schedule cimport Schedule
from wttga._search.improver cimport Improver
from wttga._search.population cimport Population
from wttga._search.prices cimport Pricing
from wttga._search.run cimport Run
from wttga._search.selection cimport Convergence, Roulette, Scaling
from wttga._search.tournament cimport Tournament

ctypedef fused index_t:
    int32_t
    int64_t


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

cdef enum Stage:  # of one generation of the paper's algorithm
    POPULATING
    BREEDING
    MUTATING
    EVALUATING


cdef struct Workspace:  # what the three improving mutations need
    Schedule schedule
    Keyed* slacks

cdef struct MemeticSettings:
    int population_size  # 0 chooses by the number of jobs
    double kicks         # for each job of a child
    double effort        # scales the stopping rule; 0 switches it off

cdef struct Memetic:
    Run* run
    MemeticSettings settings
    Population population
    Improver improver
    Tournament wmdd   # these two only for many jobs, or a population of one
    Pricing pricing
    job_t* child
    job_t* merged
    int* table        # a scratch number for each job
    uint8_t* unpaired
    bint improving    # the improver holds an unfinished child
    double era_best   # the best child since the last extinction
    int64_t era_idle  # generations since that child
    int64_t idle      # generations since the run's best improved

cdef struct GeneticSettings:  # the fields of wttga.Genetic
    int population_size
    Crossover crossover
    double crossover_probability
    double[7] mutation_probability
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


cdef double evaluate(const Jobs* jobs, const job_t* sequence) noexcept nogil
cdef double evaluate_checked(
    const Jobs* jobs, const index_t* sequence, uint8_t* seen
) noexcept nogil
cdef void keep_unless_worse(const Jobs* jobs, job_t* sequence, const job_t* other) noexcept nogil

cdef void cross(
    Crossover kind, const job_t* one, const job_t* two, job_t* first_child, job_t* second_child,
    int size, int first, int stop, int* table,
) noexcept nogil

cdef void make_workspace(
    Workspace* space, const Jobs* jobs, int64_t* work, Arena* arena
) noexcept nogil
cdef void mutate(
    Mutation kind, job_t* sequence, int first, int stop, int to, Workspace* space
) noexcept nogil

cdef void make_memetic(Memetic* m, Run* run, MemeticSettings settings) noexcept nogil
cdef void advance_memetic(Memetic* m) noexcept nogil
cdef bint merge_into_best(Memetic* m, const job_t* sequence) noexcept nogil
cdef const job_t* peek_best(Memetic* m, double* cost) noexcept nogil

cdef void make_genetic(Genetic* g, Run* run, GeneticSettings settings) noexcept nogil
cdef void advance_genetic(Genetic* g) noexcept nogil

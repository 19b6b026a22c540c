"""The state and the bookkeeping of the paper's algorithm. Its loop is in `wttga._core`."""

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

"""These are the types of genetic.pyx."""

cdef enum Crossover:  # These are in the order of CROSSOVERS in _methods.py.
    NO_CROSSOVER
    PMX
    OX
    CX

cdef enum Mutation:  # These are in the order of MUTATIONS in _methods.py.
    INVERSION
    INSERTION
    DISPLACEMENT
    EXCHANGE
    IMPROVING_INVERSION
    BEST_EXCHANGE
    BEST_DISPLACEMENT
    MUTATION_COUNT
    CHEAPEST_JOB  # This is the best exchange in the paper's literal words.

cdef enum Stage:  # These are the stages of one generation.
    POPULATING
    BREEDING
    MUTATING
    EVALUATING

cdef struct Workspace:  # The three improving mutations need this.
    const Jobs* jobs
    Schedule* schedule
    Keyed* slacks
    int reach  # This limits the places tried on several machines, where each takes an evaluation.

cdef struct GeneticSettings:  # These are the fields of wttga.Genetic.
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
    int cursor           # This is the stage's next member, or a rank while populating.
    int mutation         # This mutation is being applied.
    int64_t hit          # This is the mutation's next position, counted through all the children.
    bint extinction      # This generation has an extinction.
    double marked_cost   # This was the best cost when progress was last judged.
    int since_marked

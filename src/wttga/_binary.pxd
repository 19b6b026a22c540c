"""The classic genetic algorithm, on strings of a bit a job: 1 for "meant to be on time"."""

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

"""These are the types of _binary.pyx."""

cdef struct BinarySettings:  # These are the fields of wttga.BinaryGenetic.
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
    Population children  # The children are filled a pair at a time, and then become the parents.
    Roulette roulette
    Convergence convergence
    job_t* sequence      # This is the string that was decoded last.

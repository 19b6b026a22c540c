"""The data of tuning.pyx."""

cdef enum:
    LARGE = 400  # jobs; above this, founders take too long to be drawn at random
    MAX_SWEEPS = 3

cdef struct Tuning:
    int population
    int restart_patience  # idle generations, for each member, before an extinction
    # Sequences that differ in fewer links compete only with each other. It shrinks to 0 as an
    # extinction draws near, so that the population first closes in on its best.
    int niche
    double perturbations          # a factor on the setting
    bint crosses_cycles   # half of the children come from CX, which breaks most neighbours
    bint crosses_edges
    bint wanders          # a population of one goes on from its last child, not from the best
    bint hears_bound      # it stops sooner when little can be left to gain
    double patience       # idle generations that end a run; 0 goes by the contested jobs
    int repeat            # as how many of those it counts when a fresh start finds the best again
    double allowance      # work that ends a run

cdef struct Sweep:  # one pass from the front to the back
    int width       # jobs in a window
    double perturbations    # for each job
    double threshold   # A perturbation may at first raise the cost by this much, and still be kept.

cdef struct Sweeps:  # how a child is improved
    Sweep[MAX_SWEEPS] each
    int count
    bint persist  # the count of kicks begins anew with each gain

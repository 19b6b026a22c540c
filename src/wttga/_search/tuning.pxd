"""These are the types of tuning.pyx."""

cdef enum:
    LARGE = 400  # Above so many jobs, initial solutions take too long to be drawn at random.
    MAX_SWEEPS = 3

cdef struct Tuning:
    int population
    int restart_patience  # An extinction follows so many idle generations for each member.
    # Sequences that differ in fewer links compete only with each other. It shrinks to 0 as an
    # extinction draws near, so that the population first closes in on its best.
    int niche
    double perturbations  # This scales the caller's `kicks`.
    bint crosses_cycles   # Half of the children come from CX, which breaks most neighbours.
    bint crosses_edges
    bint wanders          # A population of one goes on from its last child, not from the best.
    bint anneals          # It does so in cooling cycles, each of which begins at the best.
    bint hears_bound      # The search stops sooner when little can be left to gain.
    double patience       # So many idle generations end a run. With 0, the unfixed jobs decide.
    int repeat  # A fresh start that finds the best cost again counts as so many idle generations.
    double allowance      # This much work ends a run.
    # Restarts are compared as shares of the cost plus this. With 0, they are taken to agree.
    double usual_loss

cdef struct Sweep:  # This is one pass from the front to the back.
    int width       # A window has so many jobs.
    double perturbations    # Each job of a window earns so many.
    double threshold   # A perturbation may at first raise the cost by this much, and still be kept.
    double steady_threshold  # This part of the acceptance threshold does not fall.
    double busy_price        # The acceptance adds this cost for each unit of busy time.

cdef struct Sweeps:  # These sweeps improve a child.
    Sweep[MAX_SWEEPS] each
    int count
    bint persist  # The count of perturbations begins anew with each gain.

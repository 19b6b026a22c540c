"""A kick for a due date that many jobs share: choose anew which jobs fill the time before it."""

cdef struct Knapsack:
    double chance   # that a kick is a refill; 0 where due dates do not crowd
    double close    # due dates within this count as the same
    int16_t* trail  # for each job and slot of the dynamic program, the slot before

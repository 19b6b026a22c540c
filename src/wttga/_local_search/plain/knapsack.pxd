"""These are the types of knapsack.pyx."""

cdef struct Knapsack:
    # A perturbation is of this kind with this chance, which is 0 where due dates do not crowd.
    double chance
    double close    # Due dates within this count as the same.
    int16_t* trail  # This has for each job and slot of the dynamic program the slot before.

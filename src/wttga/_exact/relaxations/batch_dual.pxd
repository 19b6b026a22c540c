"""These are the types of batch_dual.pyx."""

# A job is mostly collected here, so that its multiplier can follow the time multiplier.
cdef struct Anchor:
    int place      # This is its index among the time multipliers.
    double length
    double share

cdef struct Peak:  # These are a visit's profits, raised softly from either side.
    double[MAX_NODES] profit
    double[MAX_NODES] until
    double[MAX_NODES] since
    double[MAX_NODES] until_share
    double[MAX_NODES] since_share
    double top

cdef struct BatchDual:
    Batches* b
    Anchor* anchors
    Anchor* latest    # The last measure found these.
    double* load      # This has each row's share of its machine class's work.
    NodeRange* windows   # Each visit of the class at hand may have a profit in these ranges.
    Profits profits
    Profits usage     # This counts how many paths take each profit.
    double* shares    # These are the shares of each soft choice at each node; see `walk_paths`.
    int rounds        # So many changes may follow each other at one node.
    double multiplier_temperature  # This scales the temperature for the time multipliers.
    double job_temperature   # This scales the temperature for a job, by its length.

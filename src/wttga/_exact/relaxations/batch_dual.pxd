"""The data of batch_dual.pyx."""

cdef struct Anchor:  # where a job is mostly collected, so that its reward can follow the price
    int place      # among the prices
    double length
    double share

cdef struct Peak:  # a visit's profits, raised softly from either side
    double[MAX_NODES] profit
    double[MAX_NODES] until
    double[MAX_NODES] since
    double[MAX_NODES] until_share
    double[MAX_NODES] since_share
    double top

cdef struct BatchDual:
    Batches* b
    Anchor* anchors
    Anchor* latest    # as the last measure found them
    double* load      # each row's share of its lane's work
    NodeRange* windows   # where each visit of the lane at hand may have a profit
    Profits profits
    Profits usage     # how many paths take each
    double* shares    # of each soft choice of the paths, for each node; see `walk_paths`
    int rounds        # of changes at one node
    double multiplier_temperature  # for each unit of heat
    double job_temperature   # for each unit of heat and of length

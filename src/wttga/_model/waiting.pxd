"""These are the types of waiting.pyx and of its two methods."""

cdef struct Slot:  # This is a job in a sequence that is being timed.
    job_t job
    int first_plateau  # Its plateaus begin here, and end where the next slot's begin.
    double setup
    double p
    double soonest  # It ends then if no job waits.
    double lower    # Some cheapest timing ends it between this and `upper`.
    double upper
    double end      # This is the end that is planned for it.
    Times times

cdef struct Kink:  # A convex function's slope rises by `weight` at this time.
    double time
    double weight

cdef struct Plateau:  # A prefix that must end before `until` gains nothing after `time`.
    double time
    double until

cdef struct Room:  # This array grows in an arena.
    void* items
    int size
    int capacity

cdef struct Timer:
    Arena* arena  # If it has failed, the last timing may not be the cheapest.
    bint is_rough  # Jumps in cost are then left out of the plan, which may so be dearer.
    Slot* slots
    Room kinks
    Room pieces
    Room next_pieces
    Room plateaus
    double prefix_cost  # This part of the last cost was that of frozen jobs.
    int64_t work

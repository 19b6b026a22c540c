"""These are the types of machine_classes.pyx."""

cdef enum:
    MAX_NODES = 320
    MAX_CLASS_FAMILIES = 128

cdef struct Visit:  # This is a job that a machine class may run.
    job_t job
    int family  # The class numbers the families in its own way.
    int first   # This is the last node that is not after its earliest start.
    double length

cdef struct MachineClass:  # These machines are identical in all respects.
    int machine    # This is the first of them.
    int copies
    double speed   # This is the speed of each, over the mean of all machines.
    double ready
    int first_node  # This is the last node that is not after their start.
    int families
    int visit_count
    Visit* visits
    double* setup  # This table is never above the true setups, and is 0 on the diagonal.
    double* first  # This has each family's setup if it goes first.
    double* reach  # This is more than any setup from each family.
    int row        # This is its first row of multipliers. There is one for each family.

cdef struct NodeRange:
    int first
    int stop

cdef struct Deadline:
    double due     # This is no sooner than the job can end.
    int last_free  # This is the first node that is not before that.
    double known_end
    int known_machine

cdef struct Batches:
    Proof* proof
    int class_count
    MachineClass* classes
    int* class_of  # This has each machine's class.
    int rows
    int nodes
    double[MAX_NODES] node
    Deadline* deadlines
    double horizon
    double sure_cost     # The jobs cost this much even if each ends as soon as it can.
    double known_setups  # The known solution's setups take this long.
    int known_batches
    double mean_length

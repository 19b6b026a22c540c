"""The data of machine_classes.pyx."""

cdef enum:
    MAX_NODES = 320
    MAX_CLASS_FAMILIES = 128

cdef struct Visit:  # a job that a lane may run
    job_t job
    int family  # as the lane numbers them
    int first   # the last node that is not after its earliest start
    double length

cdef struct MachineClass:  # machines that are alike in everything
    int machine    # the first of them
    int copies
    double speed   # of each, over the mean of all machines
    double ready
    int first_node  # the last that is not after that
    int families
    int visit_count
    Visit* visits
    double* setup  # row to column; never more than the true one, and 0 on the diagonal
    double* first  # each family's, if it goes first
    double* reach  # more than any setup from each family
    int row        # its first row of prices; there is one for each family

cdef struct NodeRange:  # of nodes
    int first
    int stop

cdef struct Deadline:
    double due     # no sooner than the job can end
    int last_free  # the first node that is not before that
    double known_end
    int known_machine

cdef struct Batches:
    Proof* proof
    int class_count
    MachineClass* classes
    int* class_of  # each machine's
    int rows
    int nodes
    double[MAX_NODES] node
    Deadline* deadlines
    double horizon
    double sure_cost     # of ending as soon as can be
    double known_setups  # their time in the known plan
    int known_batches
    double mean_length

"""These are the types of ascent.pyx."""

cdef enum:
    MEMORY = 5  # So many steps are remembered.
    ASCENT_ARRAYS = 2 * MEMORY + 7
    ASCENT_WORK = 20  # This is charged for each multiplier and step.

cdef struct SmoothFunction:
    void* model
    double (*measure)(
        void* model, const double* point, double temperature, double* slope
    ) noexcept nogil
    # This is called on the last measure, before each stage.
    void (*recentre)(void* model) noexcept nogil
    # The model's guess at the inverse curvature, applied to a slope in place.
    void (*precondition)(void* model, double* slope) noexcept nogil
    int size
    # So many multipliers come first and have any sign. The others are kept at 0 or more.
    int unbounded

cdef struct AscentStep:
    double* move
    double* bend  # The step took this off the slope.
    double curvature

cdef struct Ascent:
    SmoothFunction function
    double* point  # This is always within LARGEST.
    double* slope
    double* trial
    double* trial_slope
    double* direction
    double* is_free  # This is 0 where a multiplier is pressed against its bound, and else 1.
    double* spare
    AscentStep[MEMORY] steps  # The latest step comes first.
    int remembered
    double value
    double stride  # This scales `precondition`.
    double temperature

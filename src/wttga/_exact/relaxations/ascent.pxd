"""The data of ascent.pyx."""

cdef enum:
    MEMORY = 5  # steps
    ASCENT_ARRAYS = 2 * MEMORY + 7
    ASCENT_WORK = 20  # for each multiplier and step

cdef struct SmoothFunction:
    void* model
    double (*measure)(
        void* model, const double* point, double temperature, double* slope
    ) noexcept nogil
    void (*recentre)(void* model) noexcept nogil  # on the last measure, before each stage
    # The model's guess at the inverse curvature, applied to a slope in place.
    void (*precondition)(void* model, double* slope) noexcept nogil
    int size
    int unbounded  # so many multipliers come first; the others are kept at 0 or more

cdef struct AscentStep:
    double* move
    double* bend  # what it took off the slope
    double curvature

cdef struct Ascent:
    SmoothFunction function
    double* point  # always within LARGEST
    double* slope
    double* trial
    double* trial_slope
    double* direction
    double* is_free  # 0 where a multiplier is pressed against its bound, else 1
    double* spare
    AscentStep[MEMORY] steps  # the latest first
    int remembered
    double value
    double stride  # what `precondition` is scaled by
    double temperature

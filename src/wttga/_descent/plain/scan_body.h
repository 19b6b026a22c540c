/* Find the best insertion or swap of one job. V() names the instruction set.
 *
 * The change in cost of all insertions is one running sum. A swap shifts the
 * jobs between its ends by the difference of their processing times; as cost is
 * convex in time, that changes their cost by at least the shift times the weight
 * of the late ones. Only swaps that pass this bound get the exact sum.
 */

/* Price the swap of positions low < high, whose own jobs change by `change`. */
SCAN_PART SCAN_TARGET void V(try_swap)(
    const ScanColumns *s, int low, int high, double change, int to, ScanMove *best
) {
    const double shift = s->p[high] - s->p[low];
    const V(lanes) zero = V(all)(0), shifts = V(all)(shift);
    double sums[4];
    int k = low + 1;
    while (k < high && shift != 0) {
        const int stop = high - k > 16 ? k + 16 : high;
        V(lanes) sum = zero;
        for (; k < stop; k += 4) {
            const int count = stop - k < 4 ? stop - k : 4;
            V(lanes) w = V(mul)(V(load)(s->w + k), V(load)(lanes_tail_mask + 4 - count));
            V(lanes) late = V(sub)(V(load)(s->end + k), V(load)(s->d + k));
            V(lanes) more = V(sub)(V(max)(V(add)(late, shifts), zero), V(max)(late, zero));
            sum = V(add)(sum, V(mul)(w, more));
        }
        V(store)(sums, sum);
        change += (sums[0] + sums[1]) + (sums[2] + sums[3]);
        best->work += 20;
        if (change + shift * (s->late_weight[high - 1] - s->late_weight[stop - 1]) >= best->change)
            return;
    }
    if (change < best->change) {
        best->change = change;
        best->to = to;
        best->is_swap = 1;
    }
}

/* Take the better moves among four positions, from the nearest to the farthest. */
static SCAN_TARGET void V(try_lanes)(
    const ScanColumns *s, int position, int first, int insertions, const double *found,
    ScanMove *best
) {
    const double *insertion = found, *swap_ends = found + 4, *swap_bound = found + 8;
    const int forward = first > position;
    best->work += 20;
    for (int step = 0; step < 4; step++) {
        const int lane = forward ? step : 3 - step, to = first + lane;
        if (to < s->first || to >= s->stop) return;
        if (insertions && insertion[lane] < best->change) {
            best->change = insertion[lane];
            best->to = to;
            best->is_swap = 0;
        }
        if (swap_bound[lane] < best->change)
            V(try_swap)(s, forward ? position : to, forward ? to : position, swap_ends[lane], to, best);
    }
}

#define OFFER_LANES() \
    if (V(any_below)(V(min)(insertion, swap_bound), to_beat)) { \
        double found[12]; \
        V(store)(found, insertion); \
        V(store)(found + 4, swap_ends); \
        V(store)(found + 8, swap_bound); \
        V(try_lanes)(s, i, k, insertions, found, best); \
        to_beat = V(all)(best->change); \
    }

static SCAN_TARGET void V(scan)(const ScanColumns *s, int i, int insertions, ScanMove *best) {
    const double *p = s->p, *w = s->w, *d = s->d, *end = s->end, *late_weight = s->late_weight;
    const int first = s->first, stop = s->stop;
    const V(lanes) zero = V(all)(0), own_p = V(all)(p[i]), own_w = V(all)(w[i]);
    const V(lanes) own_start = V(all)(end[i - 1]), own_end = V(all)(end[i]);
    const V(lanes) own_late = V(max)(V(sub)(own_end, V(all)(d[i])), zero);
    const V(lanes) costs_from = V(max)(own_end, V(all)(d[i]));
    V(lanes) to_beat = V(all)(best->change), carried = zero;
    V(lanes) weight_here = V(all)(late_weight[i]);

    for (int k = s->resume; k < stop; k += 4) {
        V(lanes) ends = V(load)(end + k), weights = V(load)(w + k);
        V(lanes) late = V(max)(V(sub)(ends, V(load)(d + k)), zero);
        V(lanes) own_loss = V(mul)(own_w, V(max)(V(sub)(ends, costs_from), zero));
        V(lanes) gains = V(prefix_sums)(V(mul)(weights, V(min)(late, own_p)));
        V(lanes) insertion = V(sub)(own_loss, V(add)(gains, carried));
        V(lanes) advance = V(sub)(V(load)(end + k - 1), own_start);
        V(lanes) swap_ends = V(sub)(own_loss, V(mul)(weights, V(min)(late, advance)));
        V(lanes) between = V(sub)(V(load)(late_weight + k - 1), weight_here);
        V(lanes) swap_bound = V(add)(swap_ends, V(mul)(V(sub)(V(load)(p + k), own_p), between));
        carried = V(add)(carried, V(last)(gains));
        OFFER_LANES()
    }
    best->work += stop - s->resume + 1;

    /* A job on time gains nothing earlier, and its partner's insertion beats their swap. */
    if (insertions && end[i] <= d[i]) return;

    carried = zero;
    weight_here = V(all)(late_weight[i - 1]);
    for (int k = i - 4; k > first - 4; k -= 4) {
        V(lanes) ends = V(load)(end + k), weights = V(load)(w + k);
        V(lanes) costs_after = V(max)(ends, V(load)(d + k));
        V(lanes) advance = V(sub)(own_start, V(load)(end + k - 1));
        V(lanes) own_gain = V(mul)(own_w, V(min)(own_late, advance));
        V(lanes) pushed = V(max)(V(sub)(V(add)(ends, own_p), costs_after), zero);
        V(lanes) losses = V(suffix_sums)(V(mul)(weights, pushed));
        V(lanes) insertion = V(sub)(V(add)(losses, carried), own_gain);
        V(lanes) swapped = V(max)(V(sub)(own_end, costs_after), zero);
        V(lanes) swap_ends = V(sub)(V(mul)(weights, swapped), own_gain);
        V(lanes) between = V(sub)(weight_here, V(load)(late_weight + k));
        V(lanes) swap_bound = V(add)(swap_ends, V(mul)(V(sub)(own_p, V(load)(p + k)), between));
        carried = V(add)(carried, V(first)(losses));
        OFFER_LANES()
    }
    best->work += i - first;
}

#undef OFFER_LANES

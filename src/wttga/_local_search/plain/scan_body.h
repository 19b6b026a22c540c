/* Find the best insertion or swap of one job. V() names the instruction set.
 *
 * The change in cost of all insertions is one running sum. A swap shifts the jobs between its ends
 * by the difference of their processing times; as cost is convex in time, that changes their cost
 * by at least the shift times the weight of the late ones. Only swaps that pass this bound get the
 * exact sum.
 *
 * A whole block is priced before any move is taken: a branch for every four positions would be
 * mispredicted too often.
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

SCAN_PART SCAN_TARGET double V(least_lane)(V(lanes) a) {
    double four[4];
    V(store)(four, a);
    four[0] = four[0] < four[1] ? four[0] : four[1];
    four[2] = four[2] < four[3] ? four[2] : four[3];
    return four[0] < four[2] ? four[0] : four[2];
}

/* Take the best move of a block whose `count` entries begin at position `first`. Of equal ones, an
 * insertion wins, and then the nearest.
 */
SCAN_PART SCAN_TARGET void V(try_range)(
    const ScanColumns *s, int position, const ScanRange *found, int first, int count,
    double least_insertion, ScanMove *best
) {
    const int forward = first > position;
    uint64_t dearer = 0, hopeful = 0;
    best->work += 25;
    if (least_insertion < best->change) {
        const V(lanes) least = V(all)(least_insertion);
        for (int k = 0; k < count; k += 4)
            dearer |= (uint64_t)V(any_below)(least, V(load)(found->insertion + k)) << k;
        const uint64_t cheapest = ~dearer & (UINT64_MAX >> (64 - count));
        best->change = least_insertion;
        best->to = first + (forward ? lowest_bit(cheapest) : highest_bit(cheapest));
        best->is_swap = 0;
    }
    const V(lanes) to_beat = V(all)(best->change);
    for (int k = 0; k < count; k += 4)
        hopeful |= (uint64_t)V(any_below)(V(load)(found->swap_bound + k), to_beat) << k;
    while (hopeful) {
        const int k = forward ? lowest_bit(hopeful) : highest_bit(hopeful), to = first + k;
        hopeful ^= (uint64_t)1 << k;
        const int low = forward ? position : to, high = forward ? to : position;
        if (found->swap_bound[k] < best->change)
            V(try_swap)(s, low, high, found->swap_ends[k], to, best);
    }
}

/* Lanes that lie outside the scan are fenced off first. */
#define KEEP_LANES(is_outside, fence) \
    if (is_outside) { \
        insertion = V(max)(insertion, V(load)(fence)); \
        swap_bound = V(max)(swap_bound, V(load)(fence)); \
    } \
    V(store)(found.insertion + (k - base), insertion); \
    V(store)(found.swap_ends + (k - base), swap_ends); \
    V(store)(found.swap_bound + (k - base), swap_bound); \
    least = V(min)(least, insertion); \
    least_swap = V(min)(least_swap, swap_bound);

#define OFFER_RANGE() \
    if (!insertions) least = to_beat; \
    if (V(any_below)(V(min)(least, least_swap), to_beat)) { \
        V(try_range)(s, i, &found, base, count, V(least_lane)(least), best); \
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
    ScanRange found;

    for (int base = s->resume; base < stop; base += SCAN_RANGE) {
        const int count = range_for(stop - base);
        V(lanes) least = to_beat, least_swap = to_beat;
        for (int k = base; k < base + count; k += 4) {
            V(lanes) ends = V(load)(end + k), weights = V(load)(w + k);
            V(lanes) late = V(max)(V(sub)(ends, V(load)(d + k)), zero);
            V(lanes) own_loss = V(mul)(own_w, V(max)(V(sub)(ends, costs_from), zero));
            V(lanes) gains = V(prefix_sums)(V(mul)(weights, V(min)(late, own_p)));
            V(lanes) insertion = V(sub)(own_loss, V(add)(gains, carried));
            V(lanes) advance = V(sub)(V(load)(end + k - 1), own_start);
            V(lanes) swap_ends = V(sub)(own_loss, V(mul)(weights, V(min)(late, advance)));
            V(lanes) between = V(sub)(V(load)(late_weight + k - 1), weight_here);
            V(lanes) shift = V(sub)(V(load)(p + k), own_p);
            V(lanes) swap_bound = V(add)(swap_ends, V(mul)(shift, between));
            carried = V(add)(carried, V(last)(gains));
            KEEP_LANES(k + 4 > stop, scan_fence + 8 - (stop - k))
        }
        OFFER_RANGE()
    }
    best->work += stop - s->resume + 1;

    /* A job on time gains nothing earlier, and its partner's insertion beats their swap. */
    if (insertions && end[i] <= d[i]) return;

    carried = zero;
    weight_here = V(all)(late_weight[i - 1]);
    for (int top = i; top > first; top -= SCAN_RANGE) {
        const int count = range_for(top - first), base = top - count;
        V(lanes) least = to_beat, least_swap = to_beat;
        for (int k = top - 4; k >= base; k -= 4) {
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
            V(lanes) shift = V(sub)(own_p, V(load)(p + k));
            V(lanes) swap_bound = V(add)(swap_ends, V(mul)(shift, between));
            carried = V(add)(carried, V(first)(losses));
            KEEP_LANES(k < first, scan_fence + 4 - (first - k))
        }
        OFFER_RANGE()
    }
    best->work += i - first;
}

#undef KEEP_LANES
#undef OFFER_RANGE

# Chooses the blocks round the layers. The channel joins the upper side of the ring to the lower side of the next blade's, by
# straight rungs. Ahead of it (end -1) and behind it (end 1), a block joins its last rung and the rest of the ring to a plane.
# That rest runs counter-clockwise from vertex FROM[end] to TO[end]. The choice is that with the least skew on any master:
# in a staggered row the rungs then cross the channel, and do not lie along the pitch.

function plan_choose(    total, natural, step, k, upper, best) {
    SAMPLES = 3
    total = max(8, round(REFINE * (AROUND ? AROUND : DESERVED[STRIDE - 1])))
    if (total > 800) refuse_usage("that is more than 800 elements around; lower --refine or --around, or raise --size")
    natural = round(total * DESERVED[STEPS_A_SIDE] / DESERVED[STRIDE - 1])
    step = max(1, round(total / 24))
    BEST_SCORE = -1e30
    for (k = -2; k <= 2; k++) {
        upper = natural + k * step
        if (min(upper, total - upper) < 3) continue
        masters_trace(upper, total - upper)
        if (corners_search(0.6 * abs(upper - natural) / total)) best = upper
    }
    masters_trace(best, total - best)
    if (BEST_MARGIN < 0.03)
        refuse(0, "the elements between the blades would fold; lower --size or raise --around, or twist the blade less")
    blocks_divide()
}

# Keeps each master's ring at m * LAP + n, with the outward normal of the step after n, for two laps.
function masters_trace(upper, lower,    m, n, count, k, angle) {
    columns_place(upper, lower)
    count = COLUMNS * SAMPLES
    LAP = 3 * count
    for (m = 0; m <= MASTERS; m++) {
        level_enter(plain_level(MASTER_SHARE[m]))
        MASTER_PITCH[m] = PITCH
        ring_trace(SAMPLES)
        for (n = 0; n < count; n++) {
            angle = angle_near(atan2(RING_X[n] - RING_X[n + 1], RING_Y[n + 1] - RING_Y[n]), n ? angle : 0)
            for (k = -1; k <= 1; k++) {
                PLAN_X[m * LAP + n + k * count] = RING_X[n]
                PLAN_Y[m * LAP + n + k * count] = RING_Y[n]
                PLAN_NORMAL[m * LAP + n + k * count] = angle + 2 * PI * k
            }
        }
        tabulate_turns(m, -1, NOSE * SAMPLES, PI)
        tabulate_turns(m, 1, count, 2 * PI)
    }
}

# The least and the greatest normal between the nose or the tail and each vertex, from the axial direction.
function tabulate_turns(m, end, pivot, axial,    sense, k, normal, low, high) {
    for (sense = -1; sense <= 1; sense += 2) {
        low = LEAST_TURN[m, end, pivot / SAMPLES] = 1e30
        high = MOST_TURN[m, end, pivot / SAMPLES] = -1e30
        for (k = 1; k <= (COLUMNS - 3) * SAMPLES; k++) {
            normal = PLAN_NORMAL[m * LAP + pivot + sense * k - (sense > 0)] - axial
            low = min(low, normal)
            high = max(high, normal)
            if (k % SAMPLES) continue
            LEAST_TURN[m, end, (pivot + sense * k) / SAMPLES] = low
            MOST_TURN[m, end, (pivot + sense * k) / SAMPLES] = high
        }
    }
}

# A rung joins vertices whose numbers have one sum. Returns whether a plan was the best so far.
function corners_search(penalty,    sum, first, last, a, d, front, rear, rung, least, mean, margin, score, found) {
    for (sum = NOSE + 2; sum <= NOSE + COLUMNS - 2; sum++) {
        first = min(NOSE, sum - NOSE)
        last = max(0, sum - COLUMNS)
        for (a = first; a >= last; a--) {
            front[a] = 2 * a < sum ? end_margin(-1, a, sum - a) : -PI
            rear[a] = sum - a < COLUMNS + a ? end_margin(1, sum - a, COLUMNS + a) : -PI
            if (a > last) rung[a] = channel_margin(a, sum - a)
        }
        for (a = first; a > last; a--) {
            least = mean = rung[a]
            for (d = a - 2; d >= last; d--) {
                least = min(least, rung[d + 1])
                mean += rung[d + 1]
                margin = min(least, min(front[a], rear[d]))
                score = margin + 0.3 * mean / (a - d) + 0.1 * (front[a] + rear[d]) - penalty
                if (score <= BEST_SCORE + 1e-6) continue
                BEST_SCORE = score
                BEST_MARGIN = margin
                FROM[-1] = a
                TO[-1] = sum - a
                FROM[1] = sum - d
                TO[1] = COLUMNS + d
                found = 1
            }
        }
    }
    return found
}

# A margin is the least angle between the lines of a block. This is that of the column of the channel behind a rung.
function channel_margin(upper, lower,    m, k, a, b, angle, skew) {
    for (m = 0; m <= MASTERS; m++)
        for (k = 0; k <= SAMPLES; k++) {
            a = m * LAP + upper * SAMPLES - k
            b = m * LAP + lower * SAMPLES + k
            angle = PI / 2 - atan2(PLAN_X[b] - PLAN_X[a], PLAN_Y[b] + MASTER_PITCH[m] - PLAN_Y[a])
            skew = max(skew, max(abs(angle - PLAN_NORMAL[a - (k < SAMPLES)]), abs(angle + PI - PLAN_NORMAL[b - (k == SAMPLES)])))
        }
    return PI / 2 - skew
}

# Also sets HEADING[m], the direction in which the block's lines best leave the blades.
function end_margin(end, from, to,    m, a, b, rung, low, high, skew) {
    for (m = 0; m <= MASTERS; m++) {
        a = m * LAP + from * SAMPLES
        b = m * LAP + to * SAMPLES
        rung = atan2(end * (PLAN_X[b] - PLAN_X[a]), end * (PLAN_Y[a] - PLAN_Y[b]) + MASTER_PITCH[m])
        low = min(rung, min(LEAST_TURN[m, end, from], LEAST_TURN[m, end, to]))
        high = max(rung, max(MOST_TURN[m, end, from], MOST_TURN[m, end, to]))
        HEADING[m] = max(-1, min(1, (low + high) / 2))
        skew = max(skew, max(abs(HEADING[m]), max(high - HEADING[m], HEADING[m] - low)))
    }
    return PI / 2 - skew
}

# The channel has ALONG by ACROSS elements, and the periodic side runs after the first CUT across it.
function blocks_divide(    i, a, b, width, middle) {
    ALONG = FROM[1] - TO[-1]
    middle = MASTERS / 2 * LAP
    for (i = 0; i <= ALONG; i++) {
        a = middle + (FROM[-1] - i) * SAMPLES
        b = middle + (TO[-1] + i) * SAMPLES
        width += hypot(PLAN_X[b] - PLAN_X[a], PLAN_Y[b] + MASTER_PITCH[MASTERS / 2] - PLAN_Y[a]) / (ALONG + 1)
    }
    ACROSS = max(2, round(REFINE * (ACROSS ? ACROSS : width / (SIZE * MEAN_CHORD))))
    CUT = int(ACROSS / 2)
    DEPTH[-1] = end_divide(-1, HAS_ENTRY, FRONT_HEADING, FRONT_SLOPE, FRONT_SHARE)
    DEPTH[1] = end_divide(1, HAS_EXIT, REAR_HEADING, REAR_SLOPE, REAR_SHARE)
}

# Elements grow towards an inlet or an outlet, but hardly towards an interface, which wakes cross.
function end_divide(end, interface, heading, slope, shares,    m, middle, reach, size) {
    end_margin(end, FROM[end], TO[end])
    for (m = 0; m <= MASTERS; m++) heading[m] = HEADING[m]
    curve_fit(MASTER_SHARE, heading, 0, MASTERS, slope, 1)
    middle = MASTERS / 2 * LAP
    reach = abs(PLANE_X[end] - (PLAN_X[middle + FROM[end] * SAMPLES] + PLAN_X[middle + TO[end] * SAMPLES]) / 2)
    size = SIZE * MEAN_CHORD
    return grade(reach, 0.8 * size, 0, (interface ? 1.2 : 6) * size, 1.5, shares)
}

#include "search/pair/choices.h"

#include "search/plane.h"

enum { MAX_PLAIN = 8, MAX_SHARES = 256 };

static bool same_effect(const ChartPiece *a, const ChartPiece *b) {
    return !piece_bends(a) && !piece_bends(b) && a->light == b->light && a->terminate == b->terminate &&
           vec_near(a->value, b->value, 1e-12 * vec_reach(a->value));
}

static int add_looks(const Graph *graph, int robot, double bearing, int index, Part *looks, int count) {
    const ChartPiece *pieces = graph->search->chart->pieces;
    const Frames *frames = &graph->frames;
    for (int i = 0; i < count; i++) {
        if (same_effect(&pieces[looks[i].piece], &pieces[index])) {
            return count;
        }
    }
    int bends = piece_bends(&pieces[index]) && frames->freedom > 0 ? graph->exploration->bends : 0;
    double previous = NAN;
    for (int i = -bends; i <= bends && count < MAX_LOOKS; i++) {
        double range = frames->turn_freely && pieces[index].reach > 0 ? pieces[index].reach : frames->freedom;
        double wish = i ? range * i / bends : 0;
        Fit fit = fit_look(frames, robot, bearing, &pieces[index], wish);
        if (fit.slack >= 0 && (pieces[index].whole || pieces[index].reach >= 0) && fit.deviation != previous) {
            looks[count++] =
                (Part){.piece = index,
                       .deviation = frames->turn_freely ? wish : fit.deviation - frames_deviation(frames, robot)};
        }
        previous = fit.deviation;
    }
    return count;
}

static int looks_of(const Graph *graph, const Pose *pose, int robot, Part *looks) {
    if (pose->of[robot].busy || pose->of[robot].ended) {
        return 0;
    }
    View view = chart_view(graph->search->chart, pose->of[robot].light, pose->of[!robot].light);
    if (vec_is_zero(pose->gap)) {
        return add_looks(graph, robot, 0, view.first, looks, 0);
    }
    double bearing = vec_direction(vec_scale(pose->gap, robot ? -1 : 1));
    int count = 0;
    for (int i = 1; i < view.count; i++) {
        count = add_looks(graph, robot, bearing, view.first + i, looks, count);
    }
    return count;
}

// An interleaved exploration needs no turn in which both look: one can look and hold, and then the other.
// Under lc-atomic it does, since the first would show its new light.
int choose_looks(const Graph *graph, const Pose *pose, Turn *turns) {
    Timing timing = graph->search->model->timing;
    Part looks[2][MAX_LOOKS];
    int counts[2];
    int count = 0;
    for (int robot = 0; robot < 2; robot++) {
        counts[robot] = looks_of(graph, pose, robot, looks[robot]);
        for (int i = 0; i < counts[robot] && (timing != TIMING_FSYNC || pose->of[!robot].ended); i++) {
            turns[count].of[robot] = looks[robot][i];
            turns[count++].of[!robot] = (Part){.piece = NO_LOOK};
        }
    }
    bool both = graph->exploration->interleaved ? timing == TIMING_LC_ATOMIC && graph->search->chart->colors > 1
                                                : timing != TIMING_SEQUENTIAL;
    for (int i = 0; both && i < counts[0] * counts[1]; i++) {
        turns[count++] = (Turn){{looks[0][i % counts[0]], looks[1][i / counts[0]]}};
    }
    return count;
}

static Part advanced(Part part, Advance advance, double share) {
    part.advance = (uint8_t)advance;
    part.share = share;
    return part;
}

// The advances that take no aim. The first `*bases` of them also go with the other robot's aimed ones.
static int plain_advances(const ExplorationPlan *exploration, const Pose *seen, int robot, Part look, Part *parts,
                          int *bases) {
    const RobotState *state = &seen->of[robot];
    bool moves = !vec_is_zero(seen->rest[robot]);
    bool recolors = state->next_light != state->light;
    int count = 0;
    parts[count++] = advanced(look, state->busy ? ADVANCE_STOP : ADVANCE_HOLD, state->busy);
    if (exploration->interleaved && (moves || recolors)) {
        parts[count++] = advanced(look, ADVANCE_HOLD, 0);
    }
    if (exploration->interleaved && moves && recolors) {
        parts[count++] = advanced(look, ADVANCE_MOVE, 0);
    }
    if (exploration->cuts && moves && look.piece != NO_LOOK) {
        parts[count++] = advanced(look, ADVANCE_STOP, 0);
    }
    *bases = count;
    if (exploration->mid_move && moves) {
        parts[count++] = advanced(look, ADVANCE_MOVE, 0.5);
    }
    if (exploration->cuts && moves) {
        parts[count++] = advanced(look, ADVANCE_STOP, 0.5);
    }
    return count;
}

static int add_share(double *shares, int count, double share) {
    shares[count] = share;
    return count + (share >= LEAST_SHARE && share <= 1 - LEAST_SHARE && share != 0.5);
}

// The shares at which gap + share * change points in a key direction. Along the robots' line there is one event, their
// meeting, and then `*meeting` is its share.
static int aimed_shares(const KeyDirections *keys, Vec2 gap, Vec2 change, double *shares, double *meeting) {
    int count = 0;
    *meeting = NAN;
    if (fabs(vec_cross(gap, change)) <= 0x1p-40 * vec_reach(gap) * vec_reach(change)) {
        *meeting = -vec_dot(gap, change) / vec_dot(change, change);
        if (*meeting > 0 && *meeting < 1) {
            count = add_share(shares, count, *meeting);
            count = add_share(shares, count, *meeting / 2);
            count = add_share(shares, count, (*meeting + 1) / 2);
        }
        return count;
    }
    for (int i = 0; i < keys->aim_count && count < MAX_SHARES; i++) {
        Vec2 aim = keys->aims[i];
        double before = vec_cross(aim, gap);
        double after = before + vec_cross(aim, change);
        if (before * after < 0) {
            double share = before / (before - after);
            count = vec_dot(aim, vec_add(gap, vec_scale(change, share))) > 0 ? add_share(shares, count, share) : count;
        }
    }
    return count;
}

typedef struct {
    const Graph *graph;
    const Pose *seen;
    Turn *turns;
    int count;
} Turns;

// A turn must leave a robot that can look, unless it leaves none with anything to do.
static void add_turn(Turns *turns, Turn turn) {
    bool can_look = false;
    bool busy = false;
    for (int i = 0; i < 2; i++) {
        const RobotState *state = &turns->seen->of[i];
        bool stays_busy = state->busy && turn.of[i].advance != ADVANCE_STOP;
        can_look = can_look || (!stays_busy && !state->ending && !state->ended);
        busy = busy || stays_busy;
    }
    if ((can_look || !busy) && turns->count < MAX_ADVANCES) {
        turns->turns[turns->count++] = turn;
    }
}

static void add_aimed(Turns *turns, Turn turn, int robot, int variety) {
    const ExplorationPlan *exploration = turns->graph->exploration;
    const Pose *seen = turns->seen;
    double sign = robot ? 1 : -1;
    Vec2 gap = vec_add(seen->gap, vec_scale(seen->rest[!robot], -sign * turn.of[!robot].share));
    double shares[MAX_SHARES];
    double meeting;
    int count = aimed_shares(&turns->graph->keys, gap, vec_scale(seen->rest[robot], sign), shares, &meeting);
    int picks = count < exploration->aims ? count : exploration->aims;
    for (int i = 0; i < picks; i++) {
        double share = shares[(i * count / picks + variety) % count];
        turn.of[robot].pinned = share == meeting;
        if (exploration->mid_move) {
            turn.of[robot] = advanced(turn.of[robot], ADVANCE_MOVE, share);
            add_turn(turns, turn);
        }
        if (exploration->cuts) {
            turn.of[robot] = advanced(turn.of[robot], ADVANCE_STOP, share);
            add_turn(turns, turn);
        }
    }
}

int choose_advances(const Graph *graph, const Pose *seen, const Turn *looks, int variety, Turn *turns) {
    Turns chosen = {graph, seen, turns, 0};
    Part plain[2][MAX_PLAIN];
    int counts[2];
    int bases[2];
    for (int robot = 0; robot < 2; robot++) {
        counts[robot] = plain_advances(graph->exploration, seen, robot, looks->of[robot], plain[robot], &bases[robot]);
    }
    for (int i = 0; i < counts[0] * counts[1]; i++) {
        add_turn(&chosen, (Turn){{plain[0][i % counts[0]], plain[1][i / counts[0]]}});
    }
    for (int robot = 0; robot < 2 && graph->exploration->aims; robot++) {
        for (int i = 0; i < bases[!robot] && !vec_is_zero(seen->rest[robot]); i++) {
            Turn turn = *looks;
            turn.of[!robot] = plain[!robot][i];
            add_aimed(&chosen, turn, robot, variety);
        }
    }
    return chosen.count;
}

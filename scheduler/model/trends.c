#include "scheduler/model/trends.h"

// A trend is forgotten after so many moves for each robot.
enum { MEMORY_MOVES = 16 };
// A value that rises so far begins a new trend. So many falls make a trend, be they uneven.
enum { MOST_RISE = 64, MANY_FALLS = 5 };

// A turn or a move that begins smaller than this may be the noise of rounding.
#define LEAST_BEGINNING 0x1p-36

static bool is_fresh(const World *world, const Trend *trend) {
    return trend->noted_at && world->moves - trend->noted_at <= (int64_t)MEMORY_MOVES * world->count;
}

static Trend *find(World *world, TrendKey key) {
    for (Trend *trend = world->trends->slots; trend < world->trends->slots + TREND_SLOTS; trend++) {
        if (is_fresh(world, trend) && trend->key.kind == key.kind && trend->key.robot == key.robot &&
            trend->key.other == key.other && fabs(trend->key.axis - key.axis) < 1e-9) {
            return trend;
        }
    }
    return NULL;
}

// A free slot, or else that of the largest value, if this one is smaller.
static Trend *find_room(World *world, double value) {
    Trend *room = NULL;
    for (Trend *trend = world->trends->slots; trend < world->trends->slots + TREND_SLOTS; trend++) {
        if (!is_fresh(world, trend)) {
            return trend;
        }
        room = trend->least > (room ? room->least : value) ? trend : room;
    }
    return room;
}

static bool came_by_whole_moves(const World *world, TrendKind kind) {
    bool all_were_whole = !world->partial_move || world->moves - world->partial_move >= world->count;
    return kind == TREND_MISS || kind == TREND_MOVE || (world->moves > 1 && all_were_whole);
}

// A turn or a move of 0 is an ordinary thing, so these two are judged by where they are heading.
static bool ends_at_zero_event(TrendKind kind) {
    return kind == TREND_AXIS || kind == TREND_MISS;
}

static void begin(World *world, Trend *trend, TrendKey key, double value) {
    if (trend) {
        *trend = (Trend){key, value, value, value, 0, came_by_whole_moves(world, key.kind), world->moves};
        trend->noted_at *= ends_at_zero_event(key.kind) || value > LEAST_BEGINNING;
    }
}

// Convergent algorithms for many robots make ever smaller moves as a matter of course. Unless the goal is to gather,
// that matters only if a robot then changes its mind.
static void note_vanishing(World *world, TrendKind kind) {
    if (kind == TREND_TURN || goal_is_exact(world)) {
        world->hangs_on_rounding = true;
    }
    world->trends->moves_have_vanished = true;
}

// No convergence that is met in practice does more than cube its error.
static bool is_sudden(const Trend *trend, double value) {
    return value < trend->least * trend->least * trend->least / 16;
}

NOINLINE void trend_note(World *world, TrendKey key, double value) {
    if (!world->trends) {
        world->trends = allocate(1, sizeof(Trends));
    }
    Trend *trend = find(world, key);
    if (!trend || value > MOST_RISE * trend->least || (is_sudden(trend, value) && ends_at_zero_event(key.kind))) {
        begin(world, trend ? trend : find_room(world, value), key, value);
        return;
    }
    // One short step of the adversary's says nothing, so such a turn counts only as far as the one before agrees.
    bool is_whole = came_by_whole_moves(world, key.kind);
    double level = key.kind == TREND_TURN && !is_whole ? fmax(value, trend->latest) : value;
    trend->latest = value;
    trend->noted_at = world->moves;
    if (is_sudden(trend, level) || level > 0.9 * trend->least) {
        return;
    }
    double ratio = level / trend->least;
    double fastest = trend->falls ? trend->ratio * trend->ratio / 2 : trend->ratio / 8;
    bool is_steady = ratio < trend->ratio * 2 && ratio > fastest;
    trend->ratio = ratio;
    trend->least = level;
    trend->falls++;
    trend->whole_falls = is_whole ? trend->whole_falls + 1 : 0;
    bool next_is_unseen = level * trend->ratio < 2 * DIRECTION_RESOLUTION;
    bool came_by_degrees = (trend->falls >= MANY_FALLS && ratio > 0x1p-5) || (is_whole && is_steady);
    if (!ends_at_zero_event(key.kind) && next_is_unseen && came_by_degrees) {
        note_vanishing(world, key.kind);
    }
}

NOINLINE void trend_note_large_turn(World *world) {
    Trend *trend = find(world, (TrendKey){.kind = TREND_TURN});
    if (trend) {
        trend->noted_at = 0;
    }
}

NOINLINE void trend_note_zero(World *world, TrendKey key, double value) {
    Trend *trend = find(world, key);
    if (!trend) {
        return;
    }
    bool is_alone = world->count == 2 && key.kind == TREND_AXIS; // among many, some small offset is always found
    bool came_by_degrees = trend->falls > 1 || (trend->whole_falls && (trend->falls == 1 || is_alone));
    double next = trend->least * trend->ratio;
    double next_if_faster =
        trend->whole_falls > trend->falls && trend->least < 0x1p-15 ? next * trend->ratio * trend->ratio : 1;
    bool was_due = trend->least < 0x1p-34 || (trend->whole_falls && next < 0x1p-42) || next_if_faster < 0x1p-36;
    bool fell_too_little = is_alone && value > 0x1p-50 && value > trend->least * 0x1p-10;
    world->hangs_on_rounding = world->hangs_on_rounding || (came_by_degrees && was_due) || fell_too_little;
    trend->noted_at = 0;
}

// Whether no long move has been under way since this robot's last cycle began.
static bool has_seen_it_all(const World *world, const Robot *robot) {
    for (const Robot *other = world->robots; other < world->robots + world->count; other++) {
        if (other->long_move_until >= robot->stopped_look) {
            return false;
        }
    }
    return true;
}

NOINLINE void trend_note_long_move(World *world, const Robot *robot) {
    if (world->trends->moves_have_vanished && has_seen_it_all(world, robot)) {
        world->hangs_on_rounding = true;
    }
    world->trends->moves_have_vanished = false;
}

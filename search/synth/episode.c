#include "search/synth/episode.h"

#include "base/memory.h"

static const int LONGEST_DELAYS[] = {1, 2, 2, 4, 8, 24};
// A follower that turns the line slowly needs many cycles to make the leader's look out of date.
enum { LONGEST_HOLD = 320, IDLE_CYCLES = 12 };
enum { MOST_HANDOVERS = 6, SPARE_ACTS = 16 * (MOST_HANDOVERS + 1) };

typedef struct {
    Vec2 gap;      // from robot 0 to robot 1
    Vec2 moves[2]; // what each robot's whole move adds to the gap
    double fractions[2];
} Geometry;

static void begin_move(Geometry *geometry, const EpisodeAct *look) {
    geometry->moves[look->robot] = vec_scale(vec_turn(geometry->gap, look->look.ratio), -1);
    geometry->fractions[look->robot] = 0;
}

static void advance(Geometry *geometry, const EpisodeAct *act) {
    double *fraction = &geometry->fractions[act->robot];
    geometry->gap = vec_add(geometry->gap, vec_scale(geometry->moves[act->robot], act->fraction - *fraction));
    *fraction = act->fraction;
}

Vec2 episode_factor(const Episode *episode) {
    Geometry geometry = {.gap = {1, 0}};
    for (const EpisodeAct *act = episode->acts; act < episode->acts + episode->count; act++) {
        if (act->kind != STEP_COMPUTE) {
            (act->kind == STEP_LOOK ? begin_move : advance)(&geometry, act);
        }
    }
    return geometry.gap;
}

typedef struct {
    Episode *episode;
    const Style *style; // NULL in a replay
    Compasses *compasses;
    Geometry geometry;
    int lights[2], next_lights[2];
    bool has_computed[2];
    bool has_failed;
} Play;

static void perform(Play *play, EpisodeAct *act) {
    int robot = act->robot;
    play->has_computed[robot] = act->kind != STEP_LOOK;
    if (act->kind == STEP_LOOK) {
        Vec2 toward = vec_scale(play->geometry.gap, robot ? -1 : 1);
        play->next_lights[robot] = glimpse_take(&act->look, play->compasses, robot, play->lights, toward, play->style);
        play->has_failed = play->next_lights[robot] < 0;
        play->episode->has_looked[robot] = true;
        begin_move(&play->geometry, act);
        return;
    }
    play->lights[robot] = play->next_lights[robot];
    if (act->kind != STEP_COMPUTE) {
        advance(&play->geometry, act);
    }
    if (act->kind == STEP_STOP && act->fraction < 1) {
        double distance = vec_length(play->geometry.moves[robot]) * act->fraction;
        play->episode->shortest_cut = fmin(play->episode->shortest_cut, distance);
    }
}

static Play begin_play(Episode *episode, Compasses *compasses, const Rest *from) {
    episode->has_looked[0] = episode->has_looked[1] = false;
    episode->shortest_cut = INFINITY;
    return (Play){episode, .compasses = compasses, .geometry.gap = from->gap,
                  .lights = {from->lights[0], from->lights[1]}};
}

static bool end_play(const Play *play, const Rest *from, Rest *to) {
    double length = sqrt(vec_dot(play->geometry.gap, play->geometry.gap));
    if (play->has_failed || length < CLEARLY_APART) {
        return false;
    }
    *to = (Rest){
        vec_scale(play->geometry.gap, 1 / length), from->size + log2(length), {play->lights[0], play->lights[1]}};
    return true;
}

bool episode_replay(Episode *episode, Compasses *compasses, const Rest *from, Rest *to) {
    Play play = begin_play(episode, compasses, from);
    for (int i = 0; i < episode->count && !play.has_failed; i++) {
        perform(&play, &episode->acts[i]);
    }
    return end_play(&play, from, to);
}

static bool one_in(Play *play, int count) {
    return random_below(&play->compasses->random, count) == 0;
}

static bool is_still(const Play *play, int robot) {
    return vec_is_zero(play->geometry.moves[robot]);
}

static void add(Play *play, StepKind kind, int robot, double fraction) {
    if (!play->has_failed) {
        EpisodeAct *act = &play->episode->acts[play->episode->count++];
        *act = (EpisodeAct){kind, robot, .fraction = fraction};
        perform(play, act);
    }
}

static void compute(Play *play, int robot) {
    if (!play->has_computed[robot]) {
        add(play, STEP_COMPUTE, robot, 0);
    }
}

static void look(Play *play, int robot) {
    add(play, STEP_LOOK, robot, 0);
    if (play->style->timing == TIMING_LC_ATOMIC) {
        compute(play, robot);
    }
}

static double draw_fraction(Play *play) {
    int drawn = random_below(&play->compasses->random, 8);
    return drawn < 3 ? drawn / 2.0 : LEAST_FRACTION + (1 - 2 * LEAST_FRACTION) * random_unit(&play->compasses->random);
}

static void move_partly(Play *play, int robot) {
    double fraction = is_still(play, robot) ? 0 : draw_fraction(play);
    if (fraction == 0) {
        compute(play, robot);
    } else {
        play->episode->free_act = play->episode->count;
        add(play, STEP_MOVE, robot, fraction);
    }
}

// A fraction at which the other robot looks is the better one to solve for, since it needs no cut.
static void stop(Play *play, int robot) {
    Episode *episode = play->episode;
    bool may_cut = !play->style->rigid && !is_still(play, robot) && play->geometry.fractions[robot] == 0;
    if (may_cut && (episode->free_act < 0 || episode->acts[episode->free_act].kind == STEP_STOP)) {
        episode->free_act = episode->count;
    }
    bool cuts = may_cut && play->style->cuts && one_in(play, 3);
    add(play, STEP_STOP, robot, cuts ? fmax(draw_fraction(play), LEAST_FRACTION) : 1);
}

// After the first, a cycle that changes nothing is left out, and some in a row end it.
static void play_cycles(Play *play, int robot, int count) {
    Episode *episode = play->episode;
    for (int cycle = 0, idle = 0;
         cycle < count && idle < IDLE_CYCLES && episode->count < MOST_ACTS - SPARE_ACTS && !play->has_failed; cycle++) {
        int before = episode->count;
        int light = play->lights[robot];
        look(play, robot);
        bool is_idle = cycle > 0 && is_still(play, robot) && play->next_lights[robot] == light;
        stop(play, robot);
        episode->count = is_idle ? before : episode->count;
        idle = !is_idle ? 0 : episode->acts[before].look.sector ? idle + 1 : IDLE_CYCLES;
    }
}

static int draw_delay(Play *play) {
    Random *random = &play->compasses->random;
    return one_in(play, 2)
               ? one_in(play, 2)
               : 1 + random_below(random, LONGEST_DELAYS[random_below(random, (int)COUNT_OF(LONGEST_DELAYS))]);
}

// The leader has looked, and the follower is idle. It plays whole cycles before the leader computes, and more while the
// leader is on its way. Then both are idle, or else the follower has looked once more, and leads from then on.
static bool hands_over(Play *play, int leader, bool may_hand_over) {
    int follower = 1 - leader;
    bool does = may_hand_over && one_in(play, 3);
    if (!play->has_computed[leader] || one_in(play, 2)) {
        play_cycles(play, follower, draw_delay(play));
    }
    if (!one_in(play, does ? 2 : 4)) {
        move_partly(play, leader);
        play_cycles(play, follower, !does + one_in(play, 6));
    }
    if (does) {
        look(play, follower);
    }
    if (does && one_in(play, 2)) {
        compute(play, follower);
    }
    stop(play, leader);
    return does;
}

bool episode_draw(Episode *episode, const Style *style, Compasses *compasses, const Rest *from, Rest *to) {
    Play play = begin_play(episode, compasses, from);
    play.style = style;
    episode->count = 0;
    episode->free_act = -1;
    int leader = one_in(&play, 2);
    bool interleaves = style->interleaves && !style->holds && one_in(&play, 2);
    bool both_look = style->is_lockstep || (!style->takes_turns && one_in(&play, interleaves ? 4 : 2));
    add(&play, STEP_LOOK, leader, 0);
    if (both_look) {
        add(&play, STEP_LOOK, 1 - leader, 0);
    }
    for (int i = 0; style->timing == TIMING_LC_ATOMIC && i <= both_look; i++) {
        compute(&play, leader ^ i);
    }
    if (both_look) {
        stop(&play, 1 - leader);
    }
    for (int handovers = 0; interleaves && hands_over(&play, leader, handovers < MOST_HANDOVERS); handovers++) {
        leader = 1 - leader;
    }
    if (style->holds && !is_still(&play, leader)) {
        play_cycles(&play, 1 - leader, LONGEST_HOLD);
    }
    if (!interleaves) {
        stop(&play, leader);
    }
    return end_play(&play, from, to);
}

void episode_write(const Episode *episode, bool swaps, bool turns_compasses, Steps *steps) {
    for (const EpisodeAct *act = episode->acts; act < episode->acts + episode->count; act++) {
        bool turns = turns_compasses && act->kind == STEP_LOOK;
        steps_add(steps, (Step){act->kind, act->robot ^ swaps, turns, turns ? act->look.deviation + 0.0 : 0,
                                .fraction = act->fraction});
    }
}

#include "search/synth/walk.h"

#include "base/memory.h"
#include "search/plane.h"
#include "search/synth/episode.h"

#include <string.h>

// Plain counterexamples refute the most rules, so the first walks are short, and have only rounds of whole moves.
enum { PLAIN_WALKS = 12, LONGEST_WALK = 1024, MOST_WALK_ACTS = 6 * LONGEST_WALK, MOST_REPLAYS = 8 };
enum { MOST_MISSTEPS = 5, TRIES_PER_EPISODE = 3, LONGEST_HOLDING_WALK = 4 };
enum { ACTS_PER_EPISODE = 16 }; // of the budget

// The sine below which two gaps have one direction: so much for each episode between them, up to a bound.
#define ROUNDING_TURN 3e-14
#define FAINT_TURN 1e-7
#define PARALLEL 2e-12
#define LEAST_GROWTH 1e-4 // in size, of a loop in which a move is cut short
#define FARTHEST_START 1e200

// Of the episodes before a rest: the last with a cut, and the last in which each robot looked; -1 for none.
typedef struct {
    int last_cut, last_look[2];
} Past;

typedef struct {
    const Subject *subject;
    Compasses compasses;
    Style style;
    int length;
    Rest rests[LONGEST_WALK + 1];
    Past pasts[LONGEST_WALK + 1];
    Episode episodes[LONGEST_WALK]; // episode i leads from rest i to the next
    EpisodeAct acts[MOST_WALK_ACTS];
} Walk;

// The robots start so far apart that delta allows every cut.
static double distance_for(const Walk *walk, int start, int end) {
    double shortest = INFINITY;
    for (int i = start; i < end; i++) {
        double cut = walk->episodes[i].shortest_cut;
        shortest = isinf(cut) ? shortest : fmin(shortest, exp2(walk->rests[i].size - walk->rests[start].size) * cut);
    }
    double needed = walk->subject->model->delta / shortest;
    return needed > FARTHEST_START ? INFINITY : needed > 0.5 ? 2 / unit_factor(needed * 1.01) : 1;
}

// The loop is episodes `first` up to `end`; if it `swaps` the robots, then once more with their parts exchanged.
static bool confirm(const Walk *walk, int first, int end, bool swaps, Evidence *evidence) {
    const Subject *subject = walk->subject;
    const int *lights = walk->rests[first].lights;
    int start = pair_may_start_with(subject->model, lights[0], lights[1]) ? first : 0;
    Schedule *schedule = &evidence->schedule;
    double distance = distance_for(walk, start, end);
    for (int i = 0; i < 2; i++) {
        schedule->robots[i] = (RobotSpec){vec_add(vec_scale(walk->rests[start].gap, i * distance), (Vec2){0, 0}),
                                          walk->compasses.deviations[i],
                                          1,
                                          walk->rests[start].lights[i],
                                          walk->compasses.mirrored[i],
                                          true,
                                          true,
                                          true,
                                          ""};
    }
    bool turns = subject->model->compass != COMPASS_STATIC;
    for (int i = start; i < end; i++) {
        episode_write(&walk->episodes[i], false, turns, i < first ? &schedule->steps : &schedule->loop);
    }
    for (int i = first; swaps && i < end; i++) {
        episode_write(&walk->episodes[i], true, turns, &schedule->loop);
    }
    bool refutes = isfinite(distance) && evidence_confirm(evidence, subject->model, subject->rules);
    if (!refutes) {
        evidence_free(evidence);
    }
    return refutes;
}

static bool can_swap(const Compasses *compasses) {
    return compasses->mirrored[0] == compasses->mirrored[1] && compasses->deviations[0] == compasses->deviations[1];
}

static bool lights_recur(const Rest *was, const Rest *is, bool swaps) {
    return was->lights[0] == is->lights[swaps] && was->lights[1] == is->lights[!swaps];
}

// Such a move turns the line, but by too little to tell a loop that creeps from one that closes.
static bool has_faint_turn(const Walk *walk, int first) {
    for (const Episode *episode = &walk->episodes[first]; episode <= &walk->episodes[walk->length]; episode++) {
        for (const EpisodeAct *act = episode->acts; act < episode->acts + episode->count; act++) {
            double sideways = act->kind == STEP_LOOK ? fabs(act->look.ratio.y) : 0;
            if (sideways > ROUNDING_TURN * fabs(act->look.ratio.x) && sideways < FAINT_TURN) {
                return true;
            }
        }
    }
    return false;
}

// Whether the episodes from `first` to the latest make a loop that the model refutes.
static bool closes(const Walk *walk, int first, Evidence *evidence) {
    const Rest *was = &walk->rests[first];
    const Rest *is = &walk->rests[walk->length + 1];
    bool may_turn = frames_turn_freely(walk->subject->model) && lights_recur(was, is, false);
    bool swaps = !may_turn && vec_dot(was->gap, is->gap) < 0;
    if ((!may_turn &&
         fabs(vec_cross(was->gap, is->gap)) > fmin(PARALLEL, ROUNDING_TURN * (walk->length + 1 - first))) ||
        !lights_recur(was, is, swaps) || (swaps && !can_swap(&walk->compasses))) {
        return false;
    }
    const Episode *latest = &walk->episodes[walk->length];
    const Past *past = &walk->pasts[walk->length];
    bool is_fair = swaps || ((latest->has_looked[0] || past->last_look[0] >= first) &&
                             (latest->has_looked[1] || past->last_look[1] >= first));
    bool cuts = isfinite(latest->shortest_cut) || past->last_cut >= first;
    return is_fair && (!cuts || is->size > LEAST_GROWTH + was->size) && (may_turn || !has_faint_turn(walk, first)) &&
           confirm(walk, first, walk->length + 1, swaps, evidence);
}

// Looks for a fraction of the latest episode's free act that closes a loop. It changes the episode.
static bool closes_by_fraction(Walk *walk, Evidence *evidence) {
    Episode *episode = &walk->episodes[walk->length];
    double *unknown = &episode->acts[episode->free_act].fraction;
    bool cuts = episode->acts[episode->free_act].kind == STEP_STOP;
    const Rest *from = &walk->rests[walk->length];
    Rest end = from[1];
    *unknown = 0;
    Vec2 base = vec_turn(from->gap, episode_factor(episode));
    *unknown = 1;
    Vec2 slope = vec_sub(vec_turn(from->gap, episode_factor(episode)), base);
    double largest = from->size + log2(fmax(vec_length(base), vec_length(vec_add(base, slope))));
    for (int first = walk->length, replays = 0; first >= 0 && replays < MOST_REPLAYS; first--) {
        const Rest *was = &walk->rests[first];
        if ((cuts || walk->pasts[walk->length].last_cut >= first) && largest < was->size) {
            continue;
        }
        double across = vec_cross(was->gap, slope);
        *unknown = fabs(across) > LEAST_FRACTION ? vec_cross(base, was->gap) / across : 0;
        if (*unknown > LEAST_FRACTION && *unknown < 1 - LEAST_FRACTION &&
            (lights_recur(was, &end, false) || lights_recur(was, &end, true)) && ++replays &&
            episode_replay(episode, &walk->compasses, from, &walk->rests[walk->length + 1]) &&
            closes(walk, first, evidence)) {
            return true;
        }
    }
    return false;
}

static bool latest_closes(Walk *walk, bool solves, Evidence *evidence) {
    Vec2 gap = walk->rests[walk->length + 1].gap;
    bool may_turn = frames_turn_freely(walk->subject->model);
    for (int first = walk->length; first >= 0; first--) {
        if ((may_turn || fabs(vec_cross(walk->rests[first].gap, gap)) <= PARALLEL) && closes(walk, first, evidence)) {
            return true;
        }
    }
    Episode *episode = &walk->episodes[walk->length];
    if (!solves || episode->free_act < 0) {
        return false;
    }
    EpisodeAct acts[MOST_ACTS];
    Episode drawn = *episode;
    Rest end = walk->rests[walk->length + 1];
    episode->acts = memcpy(acts, drawn.acts, (size_t)drawn.count * sizeof(EpisodeAct));
    bool found = closes_by_fraction(walk, evidence);
    *episode = drawn;
    walk->rests[walk->length + 1] = end;
    return found;
}

static double draw_fixed_deviation(Random *random, double phi) {
    int drawn = random_below(random, 4);
    return drawn < 2 ? (drawn ? phi : -phi) + 0.0 : random_within(random, phi);
}

// Narrow faults lie where a sector comes within a robot's reach.
static double draw_direction(Compasses *compasses, bool is_plain) {
    Random *random = &compasses->random;
    const SectorMap *sectors = compasses->sectors;
    if (sectors->is_isotropic || is_plain || random_below(random, 2)) {
        return sectors->is_isotropic ? 0 : 360 * random_unit(random);
    }
    int robot = random_below(random, 2);
    double end = sectors->items[random_below(random, sectors->count)].from;
    double offset = random_below(random, 4) ? ldexp(random_within(random, 8), -random_below(random, 8)) : 0;
    double freedom = random_below(random, 2) ? compasses->freedom : -compasses->freedom;
    return (compasses->mirrored[robot] ? -end : end) + freedom + compasses->deviations[robot] + 180 * robot + offset;
}

static void begin_walk(Walk *walk, bool is_plain, int length) {
    const Scenario *model = walk->subject->model;
    Compasses *compasses = &walk->compasses;
    Random *random = &compasses->random;
    bool is_static = model->compass == COMPASS_STATIC;
    Style *style = &walk->style;
    *style = (Style){model->timing, .rigid = model->rigid};
    style->is_lockstep = model->timing == TIMING_FSYNC ||
                         (!is_plain && model->timing != TIMING_SEQUENTIAL && random_below(random, 10) == 0);
    style->takes_turns = model->timing == TIMING_SEQUENTIAL || (!is_plain && random_below(random, 5) == 0);
    style->interleaves =
        !is_plain && !style->takes_turns && timing_is_asynchronous(model->timing) && random_below(random, 4) > 0;
    style->holds = style->interleaves && length <= LONGEST_HOLDING_WALK && random_below(random, 4) == 0;
    style->cuts = !is_plain && random_below(random, 4) == 0;
    walk->length = 0;
    walk->pasts[0] = (Past){-1, {-1, -1}};
    compasses->freedom = is_static ? 0 : model->phi;
    Rest *start = walk->rests;
    for (int i = 0; i < 2; i++) {
        compasses->deviations[i] = is_static ? draw_fixed_deviation(random, model->phi) : 0;
        compasses->mirrored[i] = handedness_is_free(model, i) ? random_below(random, 2) : model->robots[i].mirrored;
        start->lights[i] =
            model->start_lights == START_LIGHTS_GIVEN ? model->robots[i].light : random_below(random, model->colors);
    }
    start->lights[1] = start->lights[model->start_lights != START_LIGHTS_SAME];
    start->gap = unit_vector(angle_normal(draw_direction(compasses, is_plain)));
    start->size = 0;
}

static void take_latest(Walk *walk) {
    const Episode *episode = &walk->episodes[walk->length];
    Past past = walk->pasts[walk->length];
    past.last_cut = isfinite(episode->shortest_cut) ? walk->length : past.last_cut;
    for (int robot = 0; robot < 2; robot++) {
        past.last_look[robot] = episode->has_looked[robot] ? walk->length : past.last_look[robot];
    }
    walk->pasts[++walk->length] = past;
}

// It changes nothing, and only robots look in it that have just done so.
static bool latest_is_idle(const Walk *walk) {
    const Rest *from = &walk->rests[walk->length];
    const Episode *episode = &walk->episodes[walk->length];
    const int *last_look = walk->pasts[walk->length].last_look;
    return fabs(from[1].size - from->size) < PARALLEL && vec_near(from[1].gap, from->gap, PARALLEL) &&
           lights_recur(from, from + 1, false) && walk->length > 0 &&
           (!episode->has_looked[0] || last_look[0] >= walk->length - 2) &&
           (!episode->has_looked[1] || last_look[1] >= walk->length - 2);
}

// False where the walk has no room for it.
static bool place_latest(Walk *walk) {
    Episode *episode = &walk->episodes[walk->length];
    *episode = (Episode){.acts = walk->length ? episode[-1].acts + episode[-1].count : walk->acts};
    walk->rests[walk->length + 1] = walk->rests[walk->length];
    return episode->acts + MOST_ACTS <= walk->acts + MOST_WALK_ACTS;
}

// Plain walks have the numbers up to 0. Among the others, each length of 2, 4, 8 and so on gets the same share of the
// budget. Each episode has a seed of its own, so that a walk stays alike for rules that are alike.
static bool walk_once(Walk *walk, int number, int *budget, Evidence *evidence) {
    bool is_plain = number <= 0;
    int length = is_plain ? 2 : (int)fmin(2 * (number & -number), LONGEST_WALK);
    Random seeds = {random_mix((uint64_t)number)};
    walk->compasses.random.state = random_bits(&seeds);
    begin_walk(walk, is_plain, length);
    for (int tries = 0, missteps = 0; walk->length < length && tries < TRIES_PER_EPISODE * length && place_latest(walk);
         tries++) {
        walk->compasses.random.state = random_bits(&seeds);
        Episode *episode = &walk->episodes[walk->length];
        Rest *from = &walk->rests[walk->length];
        bool is_drawn = episode_draw(episode, &walk->style, &walk->compasses, from, from + 1);
        *budget -= 1 + episode->count / ACTS_PER_EPISODE;
        if (is_drawn && latest_closes(walk, !is_plain, evidence)) {
            return true;
        }
        if (is_drawn && !latest_is_idle(walk)) {
            take_latest(walk);
            missteps = 0;
        } else if (++missteps == MOST_MISSTEPS) { // the robots can do little but meet, so it backs out
            walk->length -= 1 + random_below(&walk->compasses.random, 4);
            missteps = 0;
        }
        if (walk->length < 0) {
            return false;
        }
    }
    return false;
}

static bool note_luck(LuckyWalks *lucky, int number) {
    int place = 0;
    while (place < lucky->count && place < MOST_LUCKY - 1 && lucky->numbers[place] != number) {
        place++;
    }
    lucky->count += place == lucky->count;
    memmove(lucky->numbers + 1, lucky->numbers, (size_t)place * sizeof(int));
    lucky->numbers[0] = number;
    return true;
}

bool walk_refutes(const Subject *subject, int episodes, LuckyWalks *lucky, Evidence *evidence) {
    Walk walk; // too large to zero for each search
    walk.subject = subject;
    walk.compasses = (Compasses){.sectors = subject->sectors, .shunned = subject->shunned};
    for (int number = 1 - PLAIN_WALKS; number <= 0; number++) {
        if (walk_once(&walk, number, &episodes, evidence)) {
            return true;
        }
    }
    for (int i = 0; i < lucky->count; i++) {
        if (walk_once(&walk, lucky->numbers[i], &(int){0}, evidence)) {
            return note_luck(lucky, lucky->numbers[i]);
        }
    }
    for (int number = 1; episodes > 0; number++) {
        if (walk_once(&walk, number, &episodes, evidence)) {
            return note_luck(lucky, number);
        }
    }
    return false;
}

#include "search/many/job.h"

#include "base/memory.h"
#include "search/many/layout.h"

#include <stdlib.h>

enum { ENDLESS_PASSES = 1000, RESTART_PASSES = 32, MOST_REJECTIONS = 3, MOST_KEPT_STEPS = 2000 };

void job_result_free(JobResult *result) {
    scenario_free(&result->script);
}

static bool is_split(const World *world) {
    Layout layout = layout_of_judged(world, false);
    return world->scenario->visibility > 0 && layout_longest_link(&layout) > world->scenario->visibility;
}

static void keep_first_steps(Scenario *script) {
    Steps *steps = &script->adversary.steps;
    if (steps->count > MOST_KEPT_STEPS && !script->adversary.loop.count) {
        steps->count = MOST_KEPT_STEPS;
        script->max_cycles = steps_count_looks(*steps);
    }
}

static void note_doubt(SearchJob *job, const Play *play, Found found) {
    JobResult *result = job->result;
    if (found > result->found) {
        scenario_free(&result->script);
        play_write_script(play, &result->script);
        keep_first_steps(&result->script);
        result->found = found;
        result->endless_looks = play->world.summary.cycles;
        result->is_split = is_split(&play->world);
    }
}

static bool confirm(SearchJob *job, const Play *play, Showing *shows) {
    JobResult *result = job->result;
    Scenario script;
    Confirmation confirmation;
    play_write_script(play, &script);
    bool answered = script_confirm(&script, job->oracle, &confirmation, &result->tried.looks, job->error);
    *shows = confirmation.shows;
    bool is_best = result->found != FOUND_FAILURE || confirmation.looks < result->confirmation.looks;
    if (answered && *shows == SHOWS_FAILURE && is_best) {
        scenario_free(&result->script);
        result->script = script;
        result->confirmation = confirmation;
        result->found = FOUND_FAILURE;
    } else {
        scenario_free(&script);
    }
    return answered;
}

// Robots that have come very near share a point, and the whole is as large as a usual start.
static void start_at_limit(Trial *trial, const Play *play, const Space *space) {
    Layout layout = layout_of_all(&play->world);
    double width = layout_width(&layout);
    double factor = space->model.visibility > 0 || width == 0 ? 1 : 4 * space->unit / width;
    *trial = play->trial;
    for (int i = 0; i < layout.count; i++) {
        int first = 0;
        while (vec_length(vec_sub(layout.at[first], layout.at[i])) > 0x1p-20 * width) {
            first++;
        }
        trial->starts[i].at = first < i ? trial->starts[first].at : vec_scale(layout.at[i], factor);
        trial->starts[i].light =
            space->model.start_lights == START_LIGHTS_ANY ? play->world.robots[i].light : trial->starts[i].light;
    }
    trial->turn_count -= trial->lead_in;
    memmove(trial->turns, trial->turns + trial->lead_in, (size_t)trial->turn_count * sizeof(TrialTurn));
    trial->lead_in = 0;
    for (int i = 0; i < space->model.fault_count; i++) {
        if (crash_is_free(&space->model.faults[i]) && space->model.faults[i].fraction == 0) {
            trial->faults[i] = space->model.faults[i];
        }
    }
}

// An execution that only nears a failure may show it, or show it sooner, when it starts at its limit.
static bool doubt(SearchJob *job, const Play *play, Found found) {
    Layout layout = layout_of_all(&play->world);
    note_doubt(job, play, found);
    if (job->space->starts == STARTS_GIVEN || !isfinite(layout_width(&layout))) {
        return true;
    }
    Play *again = allocate(1, sizeof(Play));
    start_at_limit(&again->trial, play, job->space);
    play_begin(again, job->space, AIM_NONE, RESTART_PASSES);
    Showing shows;
    bool answered = plays_advance(again, 1, job->oracle, &job->result->tried.looks, job->error) &&
                    (again->state != PLAY_FAILED || confirm(job, again, &shows));
    play_free(again);
    free(again);
    return answered;
}

// A loop may break the bound k only while the order of its looks is settling, so the play goes on.
static bool examine_failure(SearchJob *job, Play *play) {
    Showing shows;
    if (!confirm(job, play, &shows)) {
        return false;
    }
    bool goes_on = shows == SHOWS_NOTHING && !world_is_over(&play->world);
    play->ignores_loops = goes_on && play->passes > MOST_REJECTIONS * MOST_ROBOTS;
    bool answered = job_is_settled(job) || goes_on || doubt(job, play, FOUND_ROUNDING);
    play->state = goes_on ? PLAY_GOING : PLAY_VOID;
    return answered;
}

static bool has_missed_fault(const Space *space, const World *world) {
    for (int i = 0; i < space->model.fault_count; i++) {
        const Fault *fault = &space->model.faults[i];
        bool recovers = fault->kind == FAULT_BYZANTINE && fault->until != FOREVER;
        if ((recovers ? fault->until : fault->at) > world->summary.cycles) {
            return true;
        }
    }
    return false;
}

// A play that has ended is void once it is counted.
static bool examine(SearchJob *job, Play *play) {
    PlayState state = play->state;
    job->result->tried.near_misses += play->world.summary.near_misses;
    play->world.summary.near_misses = 0;
    if (state == PLAY_FAILED) {
        return examine_failure(job, play);
    }
    bool is_rounded = state == PLAY_LOST && world_is_over(&play->world);
    bool is_suspect = is_rounded && !play->has_stalled && play->world.count > 2;
    job->result->tried.finished += state == PLAY_MET || is_suspect;
    job->result->tried.early += (state == PLAY_MET || is_suspect) && has_missed_fault(job->space, &play->world);
    job->result->tried.suspect += is_suspect;
    if (is_suspect) {
        note_doubt(job, play, FOUND_SUSPECT);
    }
    bool answered = state != PLAY_LOST || is_suspect || doubt(job, play, is_rounded ? FOUND_ROUNDING : FOUND_ENDLESS);
    play->state = state == PLAY_GOING ? PLAY_GOING : PLAY_VOID;
    return answered;
}

bool job_advance(SearchJob *job, Play *plays, int count, int pass_limit) {
    for (int i = 0; i < count; i++) {
        plays[i].pass_limit = pass_limit;
    }
    bool answered = plays_advance(plays, count, job->oracle, &job->result->tried.looks, job->error);
    for (int i = 0; answered && i < count && !job_is_settled(job); i++) {
        answered = examine(job, &plays[i]);
    }
    return answered;
}

static double judged_width(const World *world) {
    Layout layout = layout_of_judged(world, false);
    return layout_width(&layout);
}

// Robots that are to converge get more time for as long as they keep drawing together.
bool job_finish(SearchJob *job, Play *play) {
    const Scenario *model = &job->space->model;
    // Looks in mid-move can halve the steps of a right algorithm once for each robot.
    int limit = play->passes + (ENDLESS_PASSES << (model->robot_count > 7 ? model->robot_count - 7 : 0));
    double width = judged_width(&play->world);
    while (play->state == PLAY_GOING && play->passes < limit && job->result->found != FOUND_FAILURE) {
        if (!job_advance(job, play, 1, limit)) {
            return false;
        }
        if (model->converge > 0 && play->world.summary.cycles < model->max_cycles &&
            judged_width(&play->world) < 0.75 * width) {
            width = judged_width(&play->world);
            limit += ENDLESS_PASSES;
        }
    }
    if (play->state != PLAY_GOING || job->result->found == FOUND_FAILURE) {
        return true;
    }
    bool answered = doubt(job, play, FOUND_ENDLESS);
    play->state = PLAY_VOID;
    return answered;
}

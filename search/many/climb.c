#include "search/many/climb.h"

#include "base/memory.h"
#include "search/many/mutation.h"
#include "search/many/schedules.h"
#include "search/many/starts.h"

#include <stdlib.h>

enum { KEPT = 4, PATIENCE = 7 };

// How many passes a trial is played for its score, and the score beyond which a record is played to its end.
static const struct {
    int passes;
    double promising;
} AIMS[] = {[AIM_STRETCH] = {0, 1}, [AIM_CROWD] = {1, INFINITY}, [AIM_JUDGE] = {1, INFINITY}, [AIM_STALL] = {4, 0.999}};

typedef struct {
    SearchJob *job;
    Aim aim;
    Trial kept[KEPT]; // best first
    double scores[KEPT];
    int count;
    int barren; // generations since the best score last rose by much
    bool has_cuts;
} Climb;

static void draw_trial(const Climb *climb, Trial *trial) {
    SearchJob *job = climb->job;
    if (climb->count) {
        int first = random_below(&job->random, climb->count);
        int second = random_below(&job->random, climb->count);
        *trial = climb->kept[first < second ? first : second];
        trial_mutate(trial, job->space, climb->aim != AIM_STRETCH, &job->random);
    } else if (climb->aim == AIM_STRETCH) {
        start_draw(trial, job->space, STYLE_SCATTERED, &job->random);
        schedule_draw_lead_in(trial, job->space, &job->random);
    } else {
        start_draw(trial, job->space, one_in(&job->random, 2) ? STYLE_SCATTERED : STYLE_ORDINARY, &job->random);
        schedule_draw(trial, job->space, &job->random);
    }
    for (int i = 0; !climb->has_cuts && i < trial->turn_count; i++) {
        trial->turns[i].cut = 0;
    }
}

// A trial displaces one with the same score, so the climb drifts across level ground.
static void keep_if_good(Climb *climb, const Trial *trial, double score) {
    int place = 0;
    while (place < climb->count && climb->scores[place] > score) {
        place++;
    }
    if (place == KEPT || !(score > -INFINITY)) {
        return;
    }
    if (place == climb->count || climb->scores[place] < score) {
        climb->count += climb->count < KEPT;
        memmove(climb->kept + place + 1, climb->kept + place, (size_t)(climb->count - 1 - place) * sizeof(Trial));
        memmove(climb->scores + place + 1, climb->scores + place, (size_t)(climb->count - 1 - place) * sizeof(double));
    }
    climb->kept[place] = *trial;
    climb->scores[place] = score;
}

static bool play_generation(Climb *climb) {
    SearchJob *job = climb->job;
    double record = climb->count ? climb->scores[0] : -INFINITY;
    for (Play *play = job->plays; play < job->plays + BATCH; play++) {
        draw_trial(climb, &play->trial);
        play_begin(play, job->space, climb->aim, 0);
    }
    bool answered = job_advance(job, job->plays, BATCH, AIMS[climb->aim].passes);
    Play *best = job->plays;
    for (Play *play = job->plays; play < job->plays + BATCH; play++) {
        job->result->tried.climbed += play->state == PLAY_GOING;
        keep_if_good(climb, &play->trial, play->margin.score);
        best = play->margin.score > best->margin.score ? play : best;
    }
    double gain = best->margin.score - record;
    climb->barren = gain > 0.01 * fabs(best->margin.score) ? 0 : climb->barren + 1;
    if (answered && gain > 0 && best->margin.score > AIMS[climb->aim].promising && job->result->found < FOUND_ENDLESS) {
        answered = job_finish(job, best);
    }
    for (int i = 0; i < BATCH; i++) {
        play_free(&job->plays[i]);
    }
    return answered;
}

bool climb_run(SearchJob *job, Aim aim) {
    Climb *climb = allocate(1, sizeof(Climb));
    *climb = (Climb){.job = job, .aim = aim};
    bool answered = true;
    for (; answered && job_goes_on(job); job->trials += BATCH) {
        if (job->trials == 0 || climb->barren >= PATIENCE) {
            climb->count = climb->barren = 0;
            // Cut moves alone make robots slow, which would hide what else does.
            climb->has_cuts = aim != AIM_STALL || one_in(&job->random, 4);
        }
        answered = play_generation(climb);
    }
    free(climb);
    return answered;
}

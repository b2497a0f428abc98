#include "search/many/sample.h"

#include "base/memory.h"
#include "search/many/schedules.h"

// Of those that go on: the one with the highest score, or the lowest.
static Play *extreme_play(Play *plays, double sign) {
    Play *most = NULL;
    for (Play *play = plays; play < plays + BATCH; play++) {
        most =
            play->state == PLAY_GOING && (!most || sign * play->margin.score > sign * most->margin.score) ? play : most;
    }
    return most;
}

// The slow plays cannot all be played on. The likeliest to be endless have shrunk least, or most without meeting.
static bool finish_slow_plays(SearchJob *job) {
    JobResult *result = job->result;
    int64_t most_looks = result->tried.looks + job->budget / 2;
    double sign = one_in(&job->random, 2) ? 1 : -1;
    bool answered = true;
    for (Play *play; answered && result->found < FOUND_ENDLESS && result->tried.looks < most_looks &&
                     (play = extreme_play(job->plays, sign));
         sign = -sign) {
        answered = job_finish(job, play);
    }
    for (int i = 0; i < BATCH && result->found != FOUND_FAILURE; i++) {
        result->tried.left += job->plays[i].state == PLAY_GOING;
    }
    return answered;
}

// Most failures show within a few passes, and end the batch before it costs much.
static bool play_batch(SearchJob *job) {
    static const int pass_limits[] = {3, 12, 80};
    bool answered = true;
    for (size_t i = 0; answered && i < COUNT_OF(pass_limits) && !job_is_settled(job); i++) {
        answered = job_advance(job, job->plays, BATCH, pass_limits[i]);
    }
    return answered && finish_slow_plays(job);
}

bool sample_run(SearchJob *job, StartStyle style) {
    bool answered = true;
    for (; answered && job_goes_on(job); job->trials += BATCH) {
        for (Play *play = job->plays; play < job->plays + BATCH; play++) {
            start_draw(&play->trial, job->space, style, &job->random);
            schedule_draw(&play->trial, job->space, &job->random);
            play_begin(play, job->space, AIM_STALL, 0);
        }
        answered = play_batch(job);
        for (int i = 0; i < BATCH; i++) {
            play_free(&job->plays[i]);
        }
    }
    return answered;
}

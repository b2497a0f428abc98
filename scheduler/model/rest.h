// Decides whether robots with lights that are at rest will stay permanently, although their colours may still change.
#ifndef ASKEW_SCHEDULER_MODEL_REST_H
#define ASKEW_SCHEDULER_MODEL_REST_H

#include "scheduler/model/state.h"

enum { MAX_REST_ANSWERS = 1024 };

// A robot that had this view stayed where it was, and chose this colour.
typedef struct {
    uint64_t view; // a hash of the colours that it saw
    int light;
} RestAnswer;

// What has been learnt during the current rest.
typedef struct RestAnswers {
    int64_t moves, since;   // the world's `moves` and look count when the rest began
    int active;             // the world's `active` at that time
    int64_t scripted_looks; // the looks of a script before its loop, during which the schedule does not repeat
    int64_t next_try;       // the look count at which to save a state again, or to search again
    uint64_t saved_state;   // for cycle detection: a hash of the state that is expected to recur
    int64_t saved_at;       // the look count when it was saved
    int count;
    RestAnswer answers[];
} RestAnswers;

// Call this only if every robot has stayed since the last move. It returns false until the rest is known to last.
bool rest_is_permanent(World *world);

// If world->rest is set, call these at each look and with each answer.
void rest_note_look(const World *world, Robot *robot);
void rest_note_answer(World *world, const Robot *robot);

// Returns NULL for NULL.
RestAnswers *rest_answers_copy(const RestAnswers *rest);

#endif

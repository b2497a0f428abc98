// Plays trials on the model, many in step, so that an outside controller gets its questions in batches.
#ifndef ASKEW_MANY_PLAY_H
#define ASKEW_MANY_PLAY_H

#include "proto/oracle.h"
#include "search/many/agenda.h"
#include "search/many/margin.h"

enum { BATCH = 32 };

typedef enum {
    PLAY_GOING,  // it has not ended, and waits once it has made `pass_limit` passes of its loop
    PLAY_VOID,   // its start is not allowed, or breaks an invariant
    PLAY_MET,    // the goal
    PLAY_FAILED, // by the model's verdict, or by a loop that closed
    PLAY_LOST    // the model's verdict is `undecided`, or the robots' size has left the range that the search measures
} PlayState;

// It points into itself, so it must stay where it is.
typedef struct {
    Trial trial;
    Scenario scenario;
    RobotSpec robots[MOST_ROBOTS];
    World world;
    PlayState state;
    Steps steps; // owned: all that were taken
    LookBound bound;
    Agenda agenda;
    int next_turn, passes, pass_limit;
    int64_t looks_before_pass;
    World anchor; // owned: an earlier end of a pass, which later ones are compared with
    size_t anchor_steps;
    int next_anchor;
    bool ignores_loops, has_new_moves;
    double stride;     // the longest of the last pass, as a share of the robots' width
    int fading_passes; // in a row, with tiny strides that grew shorter
    bool has_stalled;  // there were several just before the model saw a limit end
    int64_t moves;     // the world's, at the end of the last pass
    int still_passes;  // in a row
    Margin margin;
} Play;

// For a play that has its trial.
void play_begin(Play *play, const Space *space, Aim aim, int pass_limit);
void play_free(Play *play);

// Takes each play as far as it goes, and adds up the looks. Fails only as the oracle does.
bool plays_advance(Play *plays, int count, Oracle oracle, int64_t *looks, Error *error);

// Its steps as a script, with a loop if one closed. The caller frees it.
void play_write_script(const Play *play, Scenario *script);

#endif

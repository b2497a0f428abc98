// How the search asks its oracle about two robots, and says how far it has come.
#ifndef ASKEW_QUESTION_H
#define ASKEW_QUESTION_H

#include "proto/oracle.h"
#include "proto/scenario.h"

// All that one of two robots can see.
typedef struct {
    Vec2 point;
    int light, other_light;
} Question;

// Without multiplicity detection, a robot does not see its like on its own point: the snapshot is empty.
static inline Question question_of(const Activation *activation) {
    return activation->count ? (Question){activation->snapshot[0], activation->light, activation->lights[0]}
                             : (Question){{0, 0}, activation->light, activation->light};
}

typedef struct {
    const Scenario *model;
    Oracle oracle;
    Progress progress;
    Error *error;
    bool halted; // for good, once the oracle has failed or the progress report has given false
} Asker;

bool asker_ask(Asker *asker, const Question *questions, size_t count, Move *moves);

static inline bool asker_report(Asker *asker, double share_done) {
    asker->halted = asker->halted || !progress_report(asker->progress, share_done);
    return !asker->halted;
}

#endif

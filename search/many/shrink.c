#include "search/many/shrink.h"

#include "search/many/fewer.h"
#include "search/many/rounder.h"

// Of looks, for each attempt.
enum { ATTEMPT_BUDGET = 25000 };

static size_t size_of(const Scenario *script) {
    return script_length(&script->adversary) + (size_t)script->robot_count;
}

// Each success may open the way for another.
static void remove_all_that_can_go(Shrinker *shrinker) {
    shrinker->budget = shrinker->looks + ATTEMPT_BUDGET;
    for (size_t before = SIZE_MAX; shrinker_goes_on(shrinker) && size_of(shrinker->best) < before;) {
        before = size_of(shrinker->best);
        shrink_lead_in(shrinker);
        shrink_cycles(shrinker);
        shrink_robots(shrinker);
        shrink_steps(shrinker);
    }
}

static void round_all(Shrinker *shrinker) {
    shrinker->budget = shrinker->looks + ATTEMPT_BUDGET;
    round_frames(shrinker);
    round_moments(shrinker);
    round_places(shrinker);
}

bool script_shrink(const Space *space, Oracle oracle, Scenario *script, Confirmation *confirmation, Error *error) {
    Shrinker shrinker = {.space = space,
                         .oracle = oracle,
                         .best = script,
                         .confirmation = confirmation,
                         .most_looks = 2 * confirmation->looks + 8 * (int64_t)script->robot_count,
                         .error = error};
    scenario_copy(&shrinker.draft, script);
    for (int attempt = 0; attempt < 2; attempt++) {
        remove_all_that_can_go(&shrinker);
        round_all(&shrinker);
    }
    scenario_free(&shrinker.draft);
    return !shrinker.has_failed;
}

// A counterexample that comes from a random search is long, and full of arbitrary numbers. Shrinking is greedy: it
// makes one simplification in a draft, replays the draft, and keeps it if it still fails with the same outcome. Since
// every change is confirmed, a simplification does not have to be right, only likely to work.
//
// One phase removes things (shrink_remove.c), and another rounds numbers (shrink_round.c). Both run twice, since each
// can make more of the other possible.
#include "search/many/shrink.h"

#include "base/tuning.h"
#include "search/diagnosis.h"
#include "search/many/shrink_remove.h"
#include "search/many/shrink_round.h"

#include <assert.h>

static size_t size_of(const Scenario *script) {
    return script_length(&script->adversary) + (size_t)script->robot_count;
}

// One removal may make another possible, so this repeats until the script stops getting smaller.
static void remove_all_possible(Shrinker *shrinker) {
    shrinker->budget = shrinker->looks + LOOKS_PER_PHASE;
    for (size_t before = SIZE_MAX; shrinker_should_continue(shrinker) && size_of(shrinker->best) < before;) {
        before = size_of(shrinker->best);
        shrink_prefix(shrinker);
        shrink_cycles(shrinker);
        shrink_robots(shrinker);
        shrink_steps(shrinker);
    }
}

static void round_all(Shrinker *shrinker) {
    shrinker->budget = shrinker->looks + LOOKS_PER_PHASE;
    shrink_round_frames(shrinker);
    shrink_round_timing(shrinker);
    shrink_round_positions(shrinker);
}

static bool shrink(const SearchSpace *space, Oracle oracle, Scenario *script, Confirmation *confirmation,
                   bool keeps_diagnosis, Error *error) {
    assert(confirmation_refutes(confirmation));
    Shrinker shrinker = {.space = space,
                         .oracle = oracle,
                         .best = script,
                         .confirmation = confirmation,
                         .max_looks = 2 * confirmation->summary.cycles + 8 * (int64_t)script->robot_count,
                         .keeps_diagnosis = keeps_diagnosis,
                         .error = error};
    scenario_copy(&shrinker.draft, script);
    for (int attempt = 0; attempt < 2; attempt++) {
        remove_all_possible(&shrinker);
        round_all(&shrinker);
    }
    assert(confirmation_refutes(confirmation));
    scenario_free(&shrinker.draft);
    return !shrinker.oracle_failed;
}

// Shrinking may slip from a failure of the algorithm to one of its arithmetic. That is rare, and diagnosing every draft
// is slow. So it is done only in a second try, if the first has slipped.
bool script_shrink(const SearchSpace *space, Oracle oracle, Scenario *script, Confirmation *confirmation,
                   Error *error) {
    Scenario original;
    Confirmation before = *confirmation;
    scenario_copy(&original, script);
    bool answered = shrink(space, oracle, script, confirmation, false, error) &&
                    diagnose(script, oracle, ALL_DEPENDENCIES, confirmation, &(int64_t){0}, error);
    if (!answered || !(confirmation->depends_on & ~before.depends_on)) {
        scenario_free(&original);
        return answered;
    }
    scenario_free(script);
    *script = original;
    *confirmation = before;
    return shrink(space, oracle, script, confirmation, true, error);
}

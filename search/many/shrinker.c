// Tests a draft, and accepts or rejects it.
#include "search/many/shrinker.h"

#include "search/diagnosis.h"
#include "search/many/proposal.h"

#include <assert.h>

// No algorithm gathers an even split, so shrinking a start to one would hide the bug that was found.
static bool is_acceptable_start(const Shrinker *shrinker) {
    const Scenario *draft = &shrinker->draft;
    return space_allows_start(shrinker->space, draft) &&
           (!start_is_even_split(draft) || start_is_even_split(shrinker->best));
}

static bool fails_with_same_outcome(Shrinker *shrinker, Confirmation *confirmation) {
    Scenario *draft = &shrinker->draft;
    int64_t loop_looks = steps_count_looks(draft->adversary.loop);
    draft->max_cycles = shrinker->max_looks;
    if (!shrinker_should_continue(shrinker) || !is_acceptable_start(shrinker) ||
        (draft->adversary.loop.count && !loop_looks)) {
        return false;
    }
    shrinker->looks++; // an illegal script may take no look, but it must still use up some budget
    shrinker->oracle_failed =
        !proposal_confirm(draft, shrinker->oracle, confirmation, &shrinker->looks, shrinker->error);
    return !shrinker->oracle_failed && confirmation_refutes(confirmation) &&
           confirmation->summary.outcome == shrinker->confirmation->summary.outcome;
}

static bool adds_no_dependency(Shrinker *shrinker, Confirmation *confirmation) {
    int most = confirmation_count_dependencies(shrinker->confirmation);
    shrinker->oracle_failed =
        !diagnose(&shrinker->draft, shrinker->oracle, most, confirmation, &shrinker->looks, shrinker->error);
    return !shrinker->oracle_failed && !(confirmation->depends_on & ~shrinker->confirmation->depends_on);
}

bool shrinker_try_draft(Shrinker *shrinker) {
    for (size_t i = 0; i < script_length(&shrinker->draft.adversary); i++) {
        assert(script_step(&shrinker->draft.adversary, i)->robot >= 0);
        assert(script_step(&shrinker->draft.adversary, i)->robot < shrinker->draft.robot_count);
    }
    Confirmation confirmation;
    bool is_accepted = fails_with_same_outcome(shrinker, &confirmation) &&
                       (!shrinker->keeps_diagnosis || adds_no_dependency(shrinker, &confirmation));
    if (is_accepted) {
        scenario_free(shrinker->best);
        *shrinker->best = shrinker->draft;
        *shrinker->confirmation = confirmation;
        shrinker->best->adversary.steps.count = confirmation.steps;
    } else {
        scenario_free(&shrinker->draft);
    }
    scenario_copy(&shrinker->draft, shrinker->best);
    return is_accepted;
}

#include "search/many/shrinker.h"

// Nothing gathers an even split, so shrinking to one would hide the fault that was found.
static bool is_fair_start(const Shrinker *shrinker) {
    const Scenario *draft = &shrinker->draft;
    return space_allows_start(shrinker->space, draft) &&
           (!start_is_even_split(draft) || start_is_even_split(shrinker->best));
}

static bool fails_alike(Shrinker *shrinker, Confirmation *confirmation) {
    Scenario *draft = &shrinker->draft;
    int64_t loop_looks = steps_count_looks(draft->adversary.loop);
    draft->max_cycles = shrinker->most_looks;
    if (!shrinker_goes_on(shrinker) || !is_fair_start(shrinker) || (draft->adversary.loop.count && !loop_looks)) {
        return false;
    }
    shrinker->looks++; // an illegal script may ask nothing
    shrinker->has_failed = !script_confirm(draft, shrinker->oracle, confirmation, &shrinker->looks, shrinker->error);
    return !shrinker->has_failed && confirmation->shows == SHOWS_FAILURE &&
           confirmation->outcome == shrinker->confirmation->outcome;
}

bool shrinker_offer(Shrinker *shrinker) {
    Confirmation confirmation;
    bool is_taken = fails_alike(shrinker, &confirmation);
    if (is_taken) {
        scenario_free(shrinker->best);
        *shrinker->best = shrinker->draft;
        *shrinker->confirmation = confirmation;
        shrinker->best->adversary.steps.count = confirmation.steps;
    } else {
        scenario_free(&shrinker->draft);
    }
    scenario_copy(&shrinker->draft, shrinker->best);
    return is_taken;
}

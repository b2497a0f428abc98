// A cycle of the graph ends only near the configuration where it began. This file tries to make it a real loop: first
// by solving for its parameters, then by doing so with one pass moved into the prefix, and then by repeating it in case
// it converges (solve.c). All that uses the answer map, which is cheap. A loop that closes is shortened (shorten.c),
// closed again with the algorithm's real answers, and confirmed on the ordinary model (script.c). The search keeps the
// best counterexample: an exact one before one that closes in the limit, and then the shortest.
#include "search/pair/close_cycle.h"

#include "base/memory.h"
#include "search/pair/script.h"
#include "search/pair/shorten.h"
#include "search/pair/solve.h"

#include <string.h>

enum { WORK_PER_TURN_SAVED = 15000, MAX_FURTHER_WORK = 400000 };

static Refutation close_loop(PairSearch *search, Lasso *lasso) {
    const Lasso original = *lasso;
    Refutation refutation = solve_parameters(search, lasso);
    if (!refutation && original.prefix) { // the first pass inherits a move from the prefix, unlike later ones
        *lasso = original;
        refutation = lasso_unroll(lasso) ? solve_parameters(search, lasso) : REFUTATION_NONE;
    }
    if (!refutation) {
        *lasso = original;
        refutation = solve_by_repeating(search, lasso);
    }
    return refutation;
}

static void replace_tiny_cuts(Lasso *lasso, double share) {
    for (int i = 0; i < 2 * lasso->count; i++) {
        TurnAction *action = &lasso->turns[i / 2].actions[i % 2];
        action->share = action_is_tiny_cut(action) ? share : action->share;
    }
}

// In the graph, a tiny cut has a share of 0, so it first gets TINY_CUT_SHARE. If the loop then closes, larger shares
// are tried, because they make a simpler counterexample.
static Refutation close_with_tiny_cuts(PairSearch *search, Lasso *lasso) {
    static const double shares[] = {0.25, 1.0 / 64, 1.0 / 2048};
    Lasso plain = *lasso;
    replace_tiny_cuts(lasso, TINY_CUT_SHARE);
    bool has_tiny_cuts = memcmp(plain.turns, lasso->turns, (size_t)lasso->count * sizeof(Turn)) != 0;
    Refutation refutation = close_loop(search, lasso);
    for (size_t i = 0; has_tiny_cuts && refutation && i < COUNT_OF(shares); i++) {
        plain = *lasso;
        replace_tiny_cuts(&plain, shares[i]);
        if (close_loop(search, &plain) == REFUTATION_EXACT) {
            *lasso = plain;
            return REFUTATION_EXACT;
        }
    }
    return refutation;
}

static size_t length_of(const Finding *finding) {
    return script_length(&finding->scenario.adversary);
}

// After an exact counterexample, the search continues only to find a shorter one. The longer this one is, the more work
// that is worth.
static void limit_further_search(PairSearch *search, const Lasso *lasso, Refutation refutation) {
    if (refutation == REFUTATION_EXACT) {
        int64_t further = (int64_t)(lasso->count - 1) * WORK_PER_TURN_SAVED;
        int64_t until = search->work + (further < MAX_FURTHER_WORK ? further : MAX_FURTHER_WORK);
        search->stop_at_work = search->finding->refutation == REFUTATION_EXACT && search->stop_at_work < until
                                   ? search->stop_at_work
                                   : until;
        search->max_cycle_turns =
            lasso->count - 1 < search->max_cycle_turns ? lasso->count - 1 : search->max_cycle_turns;
    }
}

// The answer map is only approximate in an interpolated sector, so the loop may have to be closed again with the real
// answers.
static Refutation confirm(PairSearch *search, Lasso *lasso) {
    Finding found = {.lost_digits = search->finding->lost_digits, .coverage = search->finding->coverage};
    lasso->real_answers = true;
    Refutation refutation = close_loop(search, lasso);
    if (!refutation || !script_refutes(search, lasso, &found)) {
        return REFUTATION_NONE;
    }
    found.refutation = refutation;
    Finding *best = search->finding;
    if (refutation > best->refutation || (refutation == best->refutation && length_of(&found) < length_of(best))) {
        limit_further_search(search, lasso, refutation);
        finding_free(best);
        *best = found;
    } else {
        finding_free(&found);
    }
    return refutation;
}

Refutation close_cycle(PairSearch *search, Lasso *lasso) {
    search->finding->coverage.cycles_tried++;
    lasso->real_answers = false;
    Refutation refutation = close_with_tiny_cuts(search, lasso);
    if (!refutation || (refutation == REFUTATION_IN_THE_LIMIT && search->finding->refutation)) {
        return REFUTATION_NONE;
    }
    Lasso shortened = *lasso;
    lasso_shorten(search, &shortened, refutation);
    refutation = confirm(search, &shortened);
    return refutation ? refutation : confirm(search, lasso);
}

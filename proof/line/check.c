// Checks an invariant in one pass over its states.
#include "proof/line/line.h"

static bool check_starts(const Claim *claim, const LineInvariant *invariant, Error *fault) {
    for (int pair = 0; pair < claim->colors * claim->colors; pair++) {
        LineState start = line_start(pair / claim->colors, pair % claim->colors);
        if (claim_may_start_with(claim, start.light[0], start.light[1]) && line_invariant_find(invariant, &start) < 0) {
            return FAIL(fault, "the start with the colours %d and %d is not listed", start.light[0], start.light[1]);
        }
    }
    return true;
}

static bool rank_allows(int before, int after, const LineStep *step) {
    return after < before || (after == before && !(step->events >> before % LINE_EVENTS & 1));
}

static bool check_step(const LineModel *model, const LineInvariant *invariant, const RankedState *from,
                       const LineStep *step, Error *fault) {
    int to = line_invariant_find(invariant, &step->to);
    if (to < 0) {
        return FAIL(fault, "a step leads to a state that is not listed");
    }
    NextTails next = line_next_tails(&from->state, step);
    for (int tail = line_tail_count(model, &from->state) - 1; tail >= 0; tail--) {
        for (unsigned tails = next.after[tail]; tails; tails &= tails - 1) {
            if (!rank_allows(from->ranks[tail], invariant->items[to].ranks[__builtin_ctz(tails)], step)) {
                return FAIL(fault, "the step to states[%d] does not lower the rank in tail %d as it must", to, tail);
            }
        }
    }
    return true;
}

static bool check_state(const LineModel *model, const LineInvariant *invariant, const RankedState *item, Error *fault) {
    for (int robot = 0; robot < 2; robot++) {
        if (item->state.light[robot] >= model->colors || item->state.next[robot] >= model->colors) {
            return FAIL(fault, "it has a colour that the model lacks");
        }
    }
    for (int tail = line_tail_count(model, &item->state) - 1; tail >= 0; tail--) {
        if (!(line_tail_events(tail) >> item->ranks[tail] % LINE_EVENTS & 1)) {
            return FAIL(fault, "its rank in tail %d waits for an event that need never come", tail);
        }
    }
    LineStep steps[MAX_LINE_STEPS];
    int count = line_steps(model, &item->state, steps);
    while (count > 0 && check_step(model, invariant, item, &steps[count - 1], fault)) {
        count--;
    }
    return count == 0;
}

ProofStatus line_check(const Claim *claim, const LineModel *model, const LineInvariant *invariant, Progress progress,
                       Error *fault) {
    if (!check_starts(claim, invariant, fault)) {
        return PROOF_FAILS;
    }
    for (int i = 0; i < invariant->count; i++) {
        if (i % STATES_PER_REPORT == 0 && !progress_report(progress, (double)i / invariant->count)) {
            return PROOF_HALTED;
        }
        if (!check_state(model, invariant, &invariant->items[i], fault)) {
            error_prefix(fault, "states[%d]", i);
            return PROOF_FAILS;
        }
    }
    return PROOF_HOLDS;
}

// The counterexample is played again with altered snapshots (scaling.h).
//
// - If the failure goes away at an ordinary size, it depends on the unit. So does a loop that shrinks or grows, if that
//   or a smaller size changes an answer: the loop then repeats only because the adversary keeps rescaling the frames.
// - If the failure goes away or changes with other last bits, it depends on rounding.
//
// Playing a script takes a round trip for each look, and testing its loop takes many more. So a first step plays only
// the looks, and asks each with all the scalings in one batch. The script is then played with those that change an
// answer.
#include "search/diagnosis.h"

#include "base/memory.h"
#include "base/plane.h"
#include "search/scaling.h"

#include <assert.h>
#include <stdlib.h>

typedef struct {
    Oracle oracle;
    int scaling;
} ScalingOracle;

static bool ask_with_scaling(void *context, const Activation *activations, size_t count, Move *moves, Error *error) {
    const ScalingOracle *scaler = context;
    return ask_scaled(scaler->oracle, &scaler->scaling, 1, activations, count, moves, error);
}

// A tiny move is not the same as staying. If robots wait for one that stands on a point they compare with ==, that
// robot's tiny move is all that shows of the cause.
static bool is_same_answer(const Activation *activation, const Move *answer, const Move *other) {
    double size = fmax(snapshot_size(activation), vec_max_norm(answer->target));
    return answer->light == other->light && answer->terminate == other->terminate &&
           vec_is_zero(answer->target) == vec_is_zero(other->target) &&
           vec_near(answer->target, other->target, ROUNDING_SHARE * size);
}

// The oracle of the first step. It ends the execution by failing, once it has seen enough.
typedef struct {
    Oracle oracle;
    bool has_common_unit; // so the controller may rely on the unit
    bool is_rescaled;     // the script has a loop that shrinks or grows
    int max_dependencies;
    int64_t looks_left; // the further questions of the test of a loop only repeat the looks, so they are not asked
    int64_t thorough_looks_left;
    int64_t *questions;
    bool changes[SCALINGS]; // some look gets another answer with this scaling
    unsigned suspected;     // what the failure may depend on, by those changes
    bool has_ended;
} AnswerComparison;

static unsigned dependency_shown_by(const AnswerComparison *comparison, int scaling) {
    if (scaling >= LAST_BITS) {
        return DEPENDS_ON_ROUNDING;
    }
    bool shows_unit = scaling == ORDINARY_SIZE || (scaling == QUARTER_SIZE && comparison->is_rescaled);
    return shows_unit && !comparison->has_common_unit ? DEPENDS_ON_UNIT : 0;
}

static bool suspects_too_many(const AnswerComparison *comparison) {
    return __builtin_popcount(comparison->suspected) > comparison->max_dependencies;
}

// Asks the scalings from `first` up to `end` that may still show something new. The unscaled answers go to `moves`.
static bool compare_scalings(AnswerComparison *comparison, int first, int end, const Activation *activations,
                             size_t count, Move *moves, Error *error) {
    int scalings[SCALINGS] = {0};
    size_t scaling_count = 0;
    for (int scaling = first; scaling < end; scaling++) {
        if (scaling == UNSCALED || (dependency_shown_by(comparison, scaling) && !comparison->changes[scaling])) {
            scalings[scaling_count++] = scaling;
        }
    }
    Move *answers = allocate(scaling_count * count + 1, sizeof(Move));
    bool answered = ask_scaled(comparison->oracle, scalings, scaling_count, activations, count, answers, error);
    for (size_t i = 0; answered && i < scaling_count * count; i++) {
        int scaling = scalings[i / count];
        if (scaling == UNSCALED) {
            moves[i] = answers[i];
        } else if (!is_same_answer(&activations[i % count], &moves[i % count], &answers[i])) {
            comparison->changes[scaling] = true;
            comparison->suspected |= dependency_shown_by(comparison, scaling);
        }
    }
    free(answers);
    *comparison->questions += (int64_t)(scaling_count * count);
    return answered;
}

static bool ask_and_compare(void *context, const Activation *activations, size_t count, Move *moves, Error *error) {
    AnswerComparison *comparison = context;
    comparison->has_ended = comparison->looks_left <= 0 || suspects_too_many(comparison);
    if (comparison->has_ended ||
        !compare_scalings(comparison, UNSCALED, MORE_LAST_BITS, activations, count, moves, error)) {
        return false;
    }
    bool is_thorough = comparison->thorough_looks_left > 0 && !(comparison->suspected & DEPENDS_ON_ROUNDING);
    comparison->looks_left -= (int64_t)count;
    comparison->thorough_looks_left -= (int64_t)count;
    return !is_thorough || compare_scalings(comparison, MORE_LAST_BITS, SCALINGS, activations, count, moves, error);
}

static bool compare_answers(const Scenario *script, AnswerComparison *comparison, Error *error) {
    Error failure = {""};
    Oracle oracle = {ask_and_compare, comparison};
    return script_confirm(script, oracle, &(Confirmation){0}, &(int64_t){0}, &failure) || comparison->has_ended ||
           FAIL(error, "%s", failure.text);
}

// The second step, which keeps only the suspected dependencies that make a difference to the failure.
static bool replay_with_changes(const Scenario *script, const AnswerComparison *comparison, Confirmation *confirmation,
                                Error *error) {
    const Summary *summary = &confirmation->summary;
    confirmation->depends_on = comparison->is_rescaled ? comparison->suspected & DEPENDS_ON_UNIT : 0;
    for (int scaling = UNSCALED + 1; scaling < SCALINGS; scaling++) {
        unsigned dependency = dependency_shown_by(comparison, scaling);
        if (!comparison->changes[scaling] || confirmation->depends_on & dependency) {
            continue;
        }
        Confirmation again;
        Oracle oracle = {ask_with_scaling, &(ScalingOracle){comparison->oracle, scaling}};
        if (!script_confirm(script, oracle, &again, comparison->questions, error)) {
            return false;
        }
        bool differs = dependency == DEPENDS_ON_UNIT
                           ? !confirmation_refutes(&again)
                           : again.summary.outcome != summary->outcome || again.summary.cycles != summary->cycles;
        confirmation->depends_on |= differs ? dependency : 0;
    }
    return true;
}

// NOLINTNEXTLINE(readability-non-const-parameter): the comparison adds to `questions`
bool diagnose(const Scenario *script, Oracle oracle, int max_dependencies, Confirmation *confirmation,
              int64_t *questions, Error *error) {
    assert(confirmation_refutes(confirmation) && max_dependencies >= 0);
    if (confirmation->is_diagnosed || !script->asks_controller) {
        return true;
    }
    AnswerComparison comparison = {.oracle = oracle,
                                   .has_common_unit = script->unit == UNIT_COMMON,
                                   .is_rescaled = confirmation->summary.outcome == OUTCOME_CYCLE &&
                                                  fabs(confirmation->multiple - 1) > ROUNDING_SHARE,
                                   .max_dependencies = max_dependencies,
                                   .looks_left = confirmation->summary.cycles,
                                   .thorough_looks_left = script->robot_count,
                                   .questions = questions};
    if (!compare_answers(script, &comparison, error)) {
        return false;
    }
    if (suspects_too_many(&comparison)) {
        confirmation->depends_on = comparison.suspected;
        return true;
    }
    confirmation->is_diagnosed = replay_with_changes(script, &comparison, confirmation, error);
    return confirmation->is_diagnosed;
}

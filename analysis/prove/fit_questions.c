#include "analysis/prove/fit_questions.h"

#include "base/json_writer.h"
#include "base/memory.h"

#include <stdlib.h>

static Activation activation_of(const FitAsker *asker, const Vec2 *seen) {
    return (Activation){.algorithm = &asker->spec,
                        .snapshot = seen,
                        .count = 1,
                        .colors = asker->model->colors,
                        .light = asker->own,
                        .lights = &asker->other,
                        .multiplicity = asker->model->multiplicity};
}

bool fit_asker_ask(FitAsker *asker, FitExchange *exchanges, size_t count) {
    Activation *activations = allocate(count, sizeof(Activation));
    Move *moves = allocate(count, sizeof(Move));
    bool hides_twin = asker->model->multiplicity == MULTIPLICITY_NONE && asker->own == asker->other;
    for (size_t i = 0; i < count; i++) {
        activations[i] = activation_of(asker, &exchanges[i].seen);
        activations[i].count = !(hides_twin && vec_is_zero(exchanges[i].seen));
    }
    asker->broken =
        !(progress_report(asker->progress, asker->share_done) || FAIL(asker->error, "the fitting was stopped")) ||
        !oracle_ask(asker->oracle, activations, count, moves, asker->error);
    for (size_t i = 0; i < count; i++) {
        exchanges[i].move = moves[i];
        exchanges[i].move.light = moves[i].light == KEEP_LIGHT ? asker->own : moves[i].light;
    }
    free(activations);
    free(moves);
    return !asker->broken;
}

bool fit_asker_ask_at(FitAsker *asker, double degrees, FitExchange *exchange) {
    exchange->seen = unit_vector(degrees);
    return fit_asker_ask(asker, exchange, 1);
}

bool fit_asker_agrees(const FitAsker *asker, const Rules *rules, const FitExchange *exchange) {
    Activation activation = activation_of(asker, &exchange->seen);
    Move expected = rules_decide(rules, &activation);
    const Move *given = &exchange->move;
    return !given->terminate && given->light == (expected.light == KEEP_LIGHT ? asker->own : expected.light) &&
           vec_length(vec_sub(given->target, expected.target)) <= FIT_MOVE_TOLERANCE * vec_length(expected.target);
}

bool fit_asker_refuse(const FitAsker *asker, const FitExchange *exchange, const char *what) {
    Text text = {0};
    text_printf(&text, "with phi %g", asker->spec.phi);
    if (asker->model->colors > 1) {
        text_printf(&text, " and the colours %d%d", asker->own, asker->other);
    }
    text_add(&text, ", it answers the snapshot [");
    json_write_point(&text, exchange->seen);
    text_add(&text, "] with the target ");
    json_write_point(&text, exchange->move.target);
    error_set(asker->error, "%s, %s", text.data, exchange->move.terminate ? "and terminates" : what);
    text_free(&text);
    return false;
}

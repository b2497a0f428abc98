// A counterexample is valid only if the controller's answer depends on the activation alone. A controller that has a
// memory or uses random numbers could otherwise be refuted by an execution that it would never repeat. That cannot be
// ruled out from outside, but it can be tested: the guard stores questions with their answers, asks some of them again
// in another order, and requires exactly the same answers.
#include "analysis/check/determinism.h"

#include "base/json_writer.h"
#include "base/memory.h"
#include "base/text.h"

#include <assert.h>
#include <stdlib.h>

enum {
    // A batch this large is followed by a few repeated questions, so that a randomised controller is caught early.
    LARGE_BATCH = 64,
    REPEATS_PER_BATCH = 32,
    // The very first answers are always kept and repeated, since a controller with a memory may behave differently
    // soon after them.
    FIRST_ANSWERS = 16,
    MAX_ANSWERS = 1 << 14
};

typedef struct PastAnswer {
    Activation activation; // owns its snapshot and lights
    Move move;
} PastAnswer;

static int light_after(const Activation *activation, const Move *move) {
    return move->light == KEEP_LIGHT ? activation->light : move->light;
}

static void describe_answer(const char *prefix, const Activation *activation, const Move *move, Text *out) {
    text_add(out, prefix);
    json_write_point(out, move->target);
    if (activation->colors > 1) {
        text_printf(out, " with light %d", light_after(activation, move));
    }
    text_add(out, move->terminate ? " and terminate" : "");
}

static bool agrees(const PastAnswer *past, const Move *move, Error *error) {
    const Activation *activation = &past->activation;
    if (move->target.x == past->move.target.x && move->target.y == past->move.target.y &&
        light_after(activation, move) == light_after(activation, &past->move) &&
        move->terminate == past->move.terminate) {
        return true;
    }
    Text text = {0};
    json_write_points(&text, activation->snapshot, activation->count);
    if (activation->colors > 1) {
        text_printf(&text, " (own light %d", activation->light);
        for (int i = 0; i < activation->count; i++) {
            text_printf(&text, i ? ", %d" : ", the other's %d", activation->lights[i]);
        }
        text_add(&text, ")");
    }
    describe_answer(" it answered ", activation, &past->move, &text);
    describe_answer(", and later ", activation, move, &text);
    error_set(error,
              "the controller is not oblivious or not deterministic: to the snapshot %s. The search needs answers "
              "that depend on the activation alone; askew sweep can measure a randomised algorithm",
              text.data);
    text_free(&text);
    return false;
}

// Chooses one of `count` stored answers to repeat: the first ones, then the latest up to half of the count, and then
// random ones.
static size_t pick_answer(DeterminismGuard *guard, size_t index, size_t count) {
    size_t known = guard->past_count;
    return index < FIRST_ANSWERS ? index % known
           : index < count / 2   ? known - 1 - (index - FIRST_ANSWERS) % known
                                 : random_bits(&guard->random) % known;
}

bool determinism_ask_again(DeterminismGuard *guard, size_t count, Error *error) {
    count = guard->past_count ? count : 0;
    size_t *picks = allocate(count, sizeof(size_t));
    Activation *activations = allocate(count, sizeof(Activation));
    Move *moves = allocate(count, sizeof(Move));
    for (size_t i = 0; i < count; i++) { // shuffles as it picks
        size_t place = random_bits(&guard->random) % (i + 1);
        picks[i] = picks[place];
        picks[place] = pick_answer(guard, i, count);
    }
    for (size_t i = 0; i < count; i++) {
        activations[i] = guard->past[picks[i]].activation;
    }
    bool answered = oracle_ask(guard->inner, activations, count, moves, error);
    for (size_t i = 0; answered && !guard->contradicted && i < count; i++) {
        guard->contradicted = !agrees(&guard->past[picks[i]], &moves[i], error);
    }
    free(picks);
    free(activations);
    free(moves);
    return answered && !guard->contradicted;
}

static void past_answer_free(const PastAnswer *past) {
    free((void *)past->activation.snapshot);
    free((void *)past->activation.lights);
}

// Keeps the first answers, the latest eighth, and every second one of those between.
static void thin_out_answers(DeterminismGuard *guard) {
    size_t kept = FIRST_ANSWERS;
    for (size_t i = kept; i < guard->past_count; i++) {
        if (i % 2 && i < MAX_ANSWERS - MAX_ANSWERS / 8) {
            past_answer_free(&guard->past[i]);
        } else {
            guard->past[kept++] = guard->past[i];
        }
    }
    assert(kept < MAX_ANSWERS);
    guard->past_count = kept;
}

static bool ask(void *context, const Activation *activations, size_t count, Move *moves, Error *error) {
    DeterminismGuard *guard = context;
    if (!oracle_ask(guard->inner, activations, count, moves, error)) {
        return false;
    }
    guard->past = guard->past ? guard->past : reallocate(NULL, MAX_ANSWERS, sizeof(PastAnswer));
    for (size_t i = 0; i < count; i++) {
        if (guard->past_count == MAX_ANSWERS) {
            thin_out_answers(guard);
        }
        Activation copy = activations[i];
        copy.snapshot = duplicate(copy.snapshot, (size_t)copy.count, sizeof(Vec2));
        copy.lights = duplicate(copy.lights, (size_t)copy.count, sizeof(int));
        guard->past[guard->past_count++] = (PastAnswer){copy, moves[i]};
    }
    return count < LARGE_BATCH || determinism_ask_again(guard, REPEATS_PER_BATCH, error);
}

Oracle determinism_oracle(DeterminismGuard *guard) {
    return (Oracle){ask, guard};
}

void determinism_free(DeterminismGuard *guard) {
    for (size_t i = 0; i < guard->past_count; i++) {
        past_answer_free(&guard->past[i]);
    }
    free(guard->past);
}

#include "analysis/check/determinism.h"

#include "base/json_writer.h"
#include "base/memory.h"
#include "base/text.h"

#include <stdlib.h>

// A batch this large is followed by a few repeats, so that a controller that tosses coins is caught early.
enum { LARGE_BATCH = 64, REPEATS = 32, FIRST_ANSWERS = 16, MOST_ANSWERS = 1 << 14 };

typedef struct PastAnswer {
    Activation activation; // owns its snapshot and lights
    Move move;
} PastAnswer;

static int light_after(const Activation *activation, const Move *move) {
    return move->light == KEEP_LIGHT ? activation->light : move->light;
}

static void describe_answer(const char *lead, const Activation *activation, const Move *move, Text *out) {
    text_add(out, lead);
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

// The very first answers are among them, since a controller with a memory may change its ways soon after them.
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
    for (size_t i = 0; i < count; i++) {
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

static void forget(const PastAnswer *past) {
    free((void *)past->activation.snapshot);
    free((void *)past->activation.lights);
}

// Keeps the first answers and the latest, and every other one of those between.
static void make_room(DeterminismGuard *guard) {
    size_t kept = FIRST_ANSWERS;
    for (size_t i = kept; i < guard->past_count; i++) {
        if (i % 2 && i < MOST_ANSWERS - MOST_ANSWERS / 8) {
            forget(&guard->past[i]);
        } else {
            guard->past[kept++] = guard->past[i];
        }
    }
    guard->past_count = kept;
}

static bool ask(void *context, const Activation *activations, size_t count, Move *moves, Error *error) {
    DeterminismGuard *guard = context;
    if (!oracle_ask(guard->inner, activations, count, moves, error)) {
        return false;
    }
    guard->past = guard->past ? guard->past : reallocate(NULL, MOST_ANSWERS, sizeof(PastAnswer));
    for (size_t i = 0; i < count; i++) {
        if (guard->past_count == MOST_ANSWERS) {
            make_room(guard);
        }
        Activation copy = activations[i];
        copy.snapshot = duplicate(copy.snapshot, (size_t)copy.count, sizeof(Vec2));
        copy.lights = duplicate(copy.lights, (size_t)copy.count, sizeof(int));
        guard->past[guard->past_count++] = (PastAnswer){copy, moves[i]};
    }
    return count < LARGE_BATCH || determinism_ask_again(guard, REPEATS, error);
}

Oracle determinism_oracle(DeterminismGuard *guard) {
    return (Oracle){ask, guard};
}

void determinism_free(DeterminismGuard *guard) {
    for (size_t i = 0; i < guard->past_count; i++) {
        forget(&guard->past[i]);
    }
    free(guard->past);
}

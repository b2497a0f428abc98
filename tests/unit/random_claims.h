// Seeded rules and models. Most are near misses or near hits of the paper's algorithms, since a false proof would be
// of such a rule, and angles lie on a grid, so that boundaries often meet.
#ifndef ASKEW_TESTS_RANDOM_CLAIMS_H
#define ASKEW_TESTS_RANDOM_CLAIMS_H

#include "base/memory.h"
#include "proto/scenario.h"
#include "scheduler/model/random.h"

#define PICK(random, ...)                                                                                              \
    ((const char *[]){__VA_ARGS__})[random_below(random, (int)COUNT_OF(((const char *[]){__VA_ARGS__})))]

static inline bool one_in(Random *random, int count) {
    return random_below(random, count) == 0;
}

// Mostly 0, and more often up than down.
static inline int nudge(Random *random) {
    static const int nudges[] = {1, 1, 5, 5, 10, 15, 30, -1, -5, -15};
    return one_in(random, 3) ? nudges[random_below(random, (int)COUNT_OF(nudges))] : 0;
}

static inline const char *any_length(Random *random) {
    return one_in(random, 3) ? PICK(random, "1/2", "2", "0.9", "1.1", "1/10", "3") : "1";
}

static inline void add_any_move(Random *random, Text *out) {
    const char *angle = PICK(random, "0", "1", "-1", "0.01", "179", "180", "181", "179.99", "90", "-90", "120", "45");
    const char *length = any_length(random);
    switch (random_below(random, 6)) {
    case 0:
        text_printf(out, "rotate(%s,%s)", angle, length);
        break;
    case 1:
        text_printf(out, "head(%s,%s)", angle, length);
        break;
    case 2:
        text_printf(out, "go(%s)", PICK(random, "1/2", "1/3", "2/3", "2", "-1", "0.999"));
        break;
    default:
        text_add(out, PICK(random, "wait", "approach", "half"));
    }
}

typedef struct {
    Random *random;
    Text *out;
    int colors;
    int turn; // of all arcs and headings
} Drafter;

static inline void begin_rule(const Drafter *drafter) {
    Random *random = drafter->random;
    for (int i = 0; drafter->colors > 1 && i < 2; i++) {
        text_add_char(drafter->out, (char)(one_in(random, 16) ? '0' + random_below(random, drafter->colors) : '*'));
    }
}

static inline void add_arc(const Drafter *drafter, int from, const char *from_phi, int to, const char *to_phi) {
    Random *random = drafter->random;
    begin_rule(drafter);
    text_add(drafter->out, PICK(random, "(", "(", "(", "["));
    text_printf(drafter->out, "%d%s,", drafter->turn + from + nudge(random), from_phi);
    text_printf(drafter->out, "%d%s", drafter->turn + to - nudge(random), to_phi);
    text_add(drafter->out, PICK(random, "):", "]:", "]:"));
}

// With `usual` NULL, any move.
static inline void end_rule(const Drafter *drafter, const char *usual) {
    if (usual && !one_in(drafter->random, 25)) {
        text_add(drafter->out, usual);
    } else {
        add_any_move(drafter->random, drafter->out);
    }
    if (drafter->colors > 1 && one_in(drafter->random, 2)) {
        text_printf(drafter->out, "%d", random_below(drafter->random, drafter->colors));
    }
    text_add(drafter->out, " ");
}

static inline void add_last_rule(const Drafter *drafter, const char *move, int degrees, const char *phi) {
    Text usual = {0};
    text_printf(&usual, "%s(%d%s,", move, degrees + nudge(drafter->random), phi);
    text_printf(&usual, "%s)", any_length(drafter->random));
    text_add(drafter->out, "else:");
    end_rule(drafter, usual.data);
    text_free(&usual);
}

static inline void add_like_ss(const Drafter *drafter) {
    add_arc(drafter, 0, "", 180, "");
    end_rule(drafter, "approach");
    add_arc(drafter, 270, "+phi", 360, "");
    end_rule(drafter, "wait");
    add_last_rule(drafter, "head", drafter->turn + 180, "");
}

static inline void add_like_sd(const Drafter *drafter, bool is_ad) {
    Random *random = drafter->random;
    add_arc(drafter, is_ad ? 120 : 90, "+phi", 270, is_ad ? "" : "-phi");
    end_rule(drafter, "approach");
    add_arc(drafter, -90, is_ad ? "" : "+phi", is_ad ? 60 : 90, "-phi");
    end_rule(drafter, "wait");
    if (one_in(random, 6)) {
        add_last_rule(drafter, "rotate", one_in(random, 2) ? 179 : 1, "");
    } else {
        add_last_rule(drafter, "rotate", is_ad ? 120 : 90, PICK(random, "+2*phi", "+2*phi", "+phi", "+3/2*phi"));
    }
}

static inline void add_any_arcs(const Drafter *drafter) {
    for (int from = 0, to; from < 360; from = to) {
        to = from + 90 * (1 + random_below(drafter->random, 2));
        add_arc(drafter, from, "", to, "");
        end_rule(drafter, NULL);
    }
}

// A table of lights that gathers in rounds, with one arc that does otherwise.
static inline void add_like_table(const Drafter *drafter) {
    text_printf(drafter->out, "%s[%d,%d):", PICK(drafter->random, "00", "01", "10", "11"), drafter->turn,
                drafter->turn + 180);
    end_rule(drafter, NULL);
    text_add(drafter->out, PICK(drafter->random, "00:S1 10:O1 11:H0", "00:H1 01:O 11:S0", "1*=:S 00:S1 10:O1 11:H0"));
}

static inline void add_model(Random *random, int family, int colors, Text *out) {
    static const int bounds[] = {90, 45, 30, 30, 30};
    int phi =
        one_in(random, 4) ? bounds[family] - random_below(random, 3) : 5 * random_below(random, bounds[family] / 5);
    bool has_rounds = one_in(random, 2) || (family == 1 && !one_in(random, 4));
    text_printf(out, ",\"timing\":\"%s\"",
                has_rounds ? PICK(random, "ssync", "ssync", "fsync", "sequential")
                           : PICK(random, "async", "async", "lc-atomic"));
    const char *compass = one_in(random, 30)                                      ? "none"
                          : (family == 0) != one_in(random, family == 0 ? 10 : 5) ? "static"
                                                                                  : "dynamic";
    text_printf(out, ",\"compass\":{\"kind\":\"%s\",\"phi\":%d},\"colors\":%d", compass, phi, colors);
    text_printf(out, ",\"rigid\":%s", one_in(random, 4) ? "true" : "false");
    text_printf(out, ",\"mirrored\":\"%s\"", one_in(random, 6) ? PICK(random, "all", "all", "random") : "none");
    text_printf(out, ",\"start_lights\":\"%s\"", PICK(random, "any", "any", "same", "given"));
}

// A scenario in JSON.
static inline void add_random_scenario(Random *random, Text *out) {
    static const int families[] = {0, 0, 0, 1, 1, 1, 2, 2, 2, 3, 4};
    int family = families[random_below(random, (int)COUNT_OF(families))];
    Drafter drafter = {random, out, .colors = family == 4 || one_in(random, 5) ? 2 : 1};
    drafter.turn = one_in(random, 2) ? 15 * random_below(random, 24) : 0;
    text_add(out, "{\"algorithm\":{\"rules\":\"");
    if (family == 0) {
        add_like_ss(&drafter);
    } else if (family <= 2) {
        add_like_sd(&drafter, family == 2);
    } else {
        (family == 3 ? add_any_arcs : add_like_table)(&drafter);
    }
    text_add(out, "\"}");
    add_model(random, family, drafter.colors, out);
    text_add(out, "}");
}

#endif

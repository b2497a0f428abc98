// The rule language: what it reads and refuses, and that the built-ins answer as their rules do.
#include "algorithms/algorithm.h"
#include "base/memory.h"
#include "proto/rules.h"
#include "scheduler/model/random.h"
#include "tests/unit/suite.h"

#include <stdio.h>
#include <string.h>

static const char *const SPELLINGS[][2] = {
    {"00:s1,10=:O*; **:h", "00:S1 10=:O **:H"},
    {"\ufeff# a\r\n[120 + φ, 270°) : Approach // b\r\n/* c */ ELSE:wait", "[120+phi,270):approach else:wait"},
    {"(−pi/2+phi, 2 pi/3 - 2phi]:rotate((180-phi)/4, 1/3)", "(-90+phi,120-2*phi]:rotate(45-0.25*phi,1/3)"},
    {"10 [0,.5e2):wait 1 01:half\n2*:go(-1.50)2", "10[0,50):wait 1 01:half 2*:go(-1.5)2"},
    {"=:wait 1 [270,90):head(-phi,1)", "=:wait 1 [-90,90):head(-phi)"},
    {"(270-phi,90+phi):S (90-phi,45+phi):O", "(-90-phi,90+phi):S (90-phi,45+phi):O"},
    {"else:go(2/4) (0.000000000000000001,100/3):O", "else:half (1/1000000000000000000,100/3):O"},
};

START_TEST(rules_are_read_as_people_write_them) {
    for (int pass = 0; pass < 2; pass++) {
        Text written = {0};
        Error error;
        ck_assert_msg(rules_normalize(SPELLINGS[_i][pass], &written, &error), "%s", error.text);
        ck_assert_str_eq(written.data, SPELLINGS[_i][1]);
        text_free(&written);
    }
}
END_TEST

static const char *const MISTAKES[][3] = {
    {"00:S1 00:X1", "line 1, column 10: \"00:X1\"", "expected a move"},
    {"# φ\r\n[0,φ*φ):O", "line 2, column 4:", "linear in phi"},
    {"00:S\r\r[0,φ:O", "line 3, column 5:", "] to end the arc"},
    {"0:S", "line 1, column 2:", "other robot's colour"},
    {"00:S12", "line 1, column 5:", "one digit"},
    {"00:S10:O", "line 1, column 5:", "a space before the next rule"},
    {"else:go(1/0)", "line 1, column 9:", "divides by zero"},
    {"else:go(phi)", "line 1, column 9:", "expected a number"},
    {"else:go(1e-9)", "line 1, column 9:", "times the distance"},
    {"else:head(1,-1)", "line 1, column 13:", "cannot be negative"},
    {"else:rotate(1e30)", "line 1, column 13:", "18 digits"},
    {"else:rotate(4000)", "line 1, column 13:", "at most 3600"},
    {"00:{S,H}", "line 1, column 4:", "askew synth"},
    {"# nothing\n", "line 2, column 1:", "needs rules"},
};

START_TEST(an_error_names_its_position_and_cause) {
    Rules rules;
    Error error;
    ck_assert(!rules_parse(MISTAKES[_i][0], &rules, &error));
    ck_assert_msg(strstr(error.text, MISTAKES[_i][1]) == error.text && strstr(error.text, MISTAKES[_i][2]), "%s",
                  error.text);
}
END_TEST

static const struct {
    const char *rules;
    int colors;
    const char *warning;
} UNREACHABLE_RULES[] = {
    {"**:S\n00:O", 1, "line 2, column 1: the rule \"00:O\" can never apply, as earlier"},
    {"0*:S 1*:O else:H", 2, "line 1, column 11"},
    {"0*:S 1*:O else:H", 3, NULL},
    {"[30,30):O", 1, "line 1, column 1: the rule \"[30,30):O\" can never apply, as its arc is empty"},
    {"[0,180):O [180,360):S [90,200]:H", 1, "line 1, column 23"},
    {"(0,180):O (180,360):S [90,200]:H", 1, NULL},
    {"[0,180):O [180,360):S else:H1", 2, NULL},
    {"[0,90+phi]:O [10,phi+80]:S", 1, "line 1, column 14"},
    {"(phi,phi+360):O [170.5,170.5]:S", 1, NULL},
    {"[-phi,phi):O", 1, NULL},
};

START_TEST(only_a_rule_that_can_never_apply_gets_a_warning) {
    Text lines = {0};
    rules_warn(UNREACHABLE_RULES[_i].rules, UNREACHABLE_RULES[_i].colors, &lines);
    const char *expected = UNREACHABLE_RULES[_i].warning;
    ck_assert_msg(expected ? strstr(text_string(&lines), expected) && !strchr(lines.data, '\n')[1] : !lines.length,
                  "%s", text_string(&lines));
    text_free(&lines);
}
END_TEST

static Move answer(Oracle oracle, const AlgorithmSpec *spec, Vec2 seen) {
    Activation activation = {.algorithm = spec, .snapshot = &seen, .count = 1, .colors = 1, .lights = &(int){0}};
    Move move;
    if (!oracle_ask(oracle, &activation, 1, &move, &(Error){0})) {
        ck_abort_msg("no answer");
    }
    return move;
}

static void assert_same_answers(const Algorithm *algorithm, const char *text, double max_phi) {
    static const double offsets[] = {0, 1e-13, -1e-13, 1e-10, -1e-10};
    AlgorithmSpec spec = {0};
    snprintf(spec.rules, sizeof spec.rules, "%s", text);
    Random random = {1};
    for (int i = 0; i < 60000; i++) {
        double phi = i % 2 ? random_below(&random, 181) : random_below(&random, 18001) / 100.0;
        spec.phi = fmin(phi, max_phi);
        double boundary = 30 * random_below(&random, 12) + (random_below(&random, 3) - 1) * spec.phi;
        double degrees = i % 7 ? boundary + offsets[i % 5] : random_within(&random, 180);
        Vec2 seen = vec_scale(unit_vector(degrees), i % 101 ? ldexp(1.37, random_below(&random, 1998) - 1000) : 0);
        Move built_in = answer(algorithm_oracle(algorithm), &spec, seen);
        Move by_rules = answer(algorithm_oracle(algorithm_find("table")), &spec, seen);
        if (!vec_is_zero(vec_sub(built_in.target, by_rules.target)) || built_in.state[0] != by_rules.state[0] ||
            built_in.light != by_rules.light) {
            ck_abort_msg("%s and \"%s\" differ at phi %g, %.17g degrees", algorithm->name, text, spec.phi, degrees);
        }
    }
}

START_TEST(built_ins_answer_as_their_rules_do) {
    int compared = 0;
    for (const Algorithm *const *entry = ALGORITHMS; *entry; entry++) {
        if ((*entry)->rules) {
            assert_same_answers(*entry, (*entry)->rules, 180);
            compared++;
        }
    }
    ck_assert_int_ge(compared, 6);
}
END_TEST

START_TEST(the_examples_answer_as_the_built_ins_do) {
    static const char *const names[] = {"ss", "sd", "sd-printed", "ad"};
    char path[64], text[RULES_BYTES] = "";
    snprintf(path, sizeof path, "examples/rules/%s.rules", names[_i]);
    FILE *file = fopen(path, "r");
    ck_assert(file && fread(text, 1, sizeof text - 1, file) > 0);
    fclose(file);
    assert_same_answers(algorithm_find(names[_i]), text, 90);
}
END_TEST

static Vec2 target(const char *text, double phi, Vec2 seen) {
    Rules rules;
    ck_assert(rules_parse(text, &rules, &(Error){0}));
    rules_free(&rules);
    AlgorithmSpec spec = {.phi = phi};
    snprintf(spec.rules, sizeof spec.rules, "%s", text);
    return answer(algorithm_oracle(algorithm_find("table")), &spec, seen).target;
}

static void assert_target(const char *text, double phi, Vec2 seen, Vec2 expected) {
    ck_assert_msg(vec_is_zero(vec_sub(target(text, phi, seen), expected)), "%s", text);
}

START_TEST(moves_and_arcs_mean_what_the_manual_says) {
    const Vec2 seen = {0, 2}, stays = {0, 0};
    assert_target("else:go(-1/4)", 0, seen, (Vec2){0, -0.5});
    assert_target("else:rotate(3*phi,2)", 30, seen, (Vec2){-4, 0});
    assert_target("else:head(-3510,1/2)", 0, (Vec2){3, 4}, (Vec2){0, 2.5});
    assert_target("[90,90]:O", 0, seen, seen);
    assert_target("[90,90):O (90,90]:O (90,450):O", 0, seen, stays);
    assert_target("(90,451):O", 0, seen, seen);
    assert_target("[350,90]:O", 0, seen, seen);
    assert_target("[-990,-989):O", 0, seen, seen);
    assert_target("[80+phi,100-phi]:O", 11, seen, stays);
    assert_target("=:O", 0, seen, stays);
}
END_TEST

START_TEST(the_simplest_fraction_is_found) {
    Fraction found;
    ck_assert(fraction_between(0.3333, 0.3334, &found) && fraction_is(found, 1, 3));
    ck_assert(fraction_between(-29.99 - 1e-9, -29.99 + 1e-9, &found) && fraction_is(found, -2999, 100));
    ck_assert(fraction_between(-1e-9, 1e-9, &found) && fraction_is(found, 0, 1));
    ck_assert(!fraction_between(1e30, 2e30, &found) && !fraction_between(NAN, NAN, &found));
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, rules_are_read_as_people_write_them, 0, COUNT_OF(SPELLINGS));
    tcase_add_loop_test(tests, an_error_names_its_position_and_cause, 0, COUNT_OF(MISTAKES));
    tcase_add_loop_test(tests, only_a_rule_that_can_never_apply_gets_a_warning, 0, COUNT_OF(UNREACHABLE_RULES));
    tcase_add_test(tests, built_ins_answer_as_their_rules_do);
    tcase_add_loop_test(tests, the_examples_answer_as_the_built_ins_do, 0, 4);
    tcase_add_test(tests, moves_and_arcs_mean_what_the_manual_says);
    tcase_add_test(tests, the_simplest_fraction_is_found);
}

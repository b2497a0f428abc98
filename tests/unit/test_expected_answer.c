// world_expect_answer drops most of a saved observation. The answer must still have the same effect on the world.
#include "runtime/files/scenario_setup.h"
#include "scheduler/model/random.h"
#include "scheduler/model/world.h"
#include "tests/unit/suite.h"

enum { ROBOTS = 9 };

// Returns a target on a robot in the snapshot, just off it, short of it or beyond it, or an answer to stay.
static Move draw_answer(Random *random, const Activation *activation) {
    static const double shares[] = {1, 1 + 0x1p-50, 1 - 0x1p-43, 1 - 0x1p-30, 0x1p-40, 0.5, 3, 0};
    Vec2 seen = activation->snapshot[random_below(random, activation->count)];
    return (Move){.target = vec_scale(seen, shares[random_below(random, COUNT_OF(shares))]), .light = KEEP_LIGHT};
}

static void read_scenario(int seed, Scenario *scenario) {
    Text text = {0};
    Error error;
    text_printf(&text, "{\"algorithm\":\"cog\",\"timing\":\"async\",\"robots\":%d,\"seed\":%d,\"goal\":%s}", ROBOTS,
                seed, seed % 2 ? "\"gather\"" : "{\"converge\":1e-9}");
    cJSON *document = json_read(text.data, text.length, &error);
    ck_assert_msg(scenario_from_json(document, scenario, &error), "%s", error.text);
    cJSON_Delete(document);
    text_free(&text);
}

START_TEST(an_expected_answer_has_the_same_effect) {
    Scenario scenario;
    World full;
    World trimmed;
    Move answers[ROBOTS];
    Random random = {(uint64_t)_i + 1};
    read_scenario(_i, &scenario);
    world_init(&full, &scenario, (EventSink){0});
    for (int robot = 0; robot < ROBOTS; robot++) {
        ck_assert(world_step(&full, &(Step){.kind = STEP_LOOK, .robot = robot}, &(Error){""}));
        answers[robot] = draw_answer(&random, world_activation(&full, robot));
    }
    world_copy(&trimmed, &full);
    for (int robot = 0; robot < ROBOTS - 1; robot++) {
        world_expect_answer(&trimmed, robot, &answers[robot]);
        ck_assert_int_le(world_activation(&trimmed, robot)->count, 3);
        full.has_left_hull = trimmed.has_left_hull = false;
        world_answer(&full, robot, &answers[robot]);
        world_answer(&trimmed, robot, &answers[robot]);
        ck_assert(point_equal(&full.robots[robot].target, &trimmed.robots[robot].target));
        ck_assert(full.robots[robot].long_move_until == trimmed.robots[robot].long_move_until);
        ck_assert(full.has_left_hull == trimmed.has_left_hull &&
                  full.depends_on_rounding == trimmed.depends_on_rounding);
        ck_assert(full.summary.near_misses == trimmed.summary.near_misses && !full.trends == !trimmed.trends);
    }
    world_free(&full);
    world_free(&trimmed);
    scenario_free(&scenario);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, an_expected_answer_has_the_same_effect, 0, 60);
}

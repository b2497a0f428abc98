// A look that is cut down to what its answer needs must lead to the same world as the whole look.
#include "runtime/files/setting.h"
#include "scheduler/model/random.h"
#include "scheduler/model/world.h"
#include "tests/unit/suite.h"

enum { ROBOTS = 9 };

// On a robot that it sees, just off one, short of one, beyond one, or nowhere.
static Move draw_answer(Random *random, const Activation *activation) {
    static const double shares[] = {1, 1 + 0x1p-50, 1 - 0x1p-43, 1 - 0x1p-30, 0x1p-40, 0.5, 3, 0};
    Vec2 seen = activation->snapshot[random_below(random, activation->count)];
    return (Move){.target = vec_scale(seen, shares[random_below(random, COUNT_OF(shares))]), .light = KEEP_LIGHT};
}

static void read_setting(int seed, Scenario *scenario) {
    Text text = {0};
    Error error;
    text_printf(&text, "{\"algorithm\":\"cog\",\"timing\":\"async\",\"robots\":%d,\"seed\":%d,\"goal\":%s}", ROBOTS,
                seed, seed % 2 ? "\"gather\"" : "{\"converge\":1e-9}");
    cJSON *document = json_read(text.data, text.length, &error);
    ck_assert_msg(setting_from_json(document, scenario, &error), "%s", error.text);
    cJSON_Delete(document);
    text_free(&text);
}

START_TEST(an_expected_answer_has_the_same_effect) {
    Scenario scenario;
    World whole;
    World cut;
    Move answers[ROBOTS];
    Random random = {(uint64_t)_i + 1};
    read_setting(_i, &scenario);
    world_init(&whole, &scenario, (EventSink){0});
    for (int robot = 0; robot < ROBOTS; robot++) {
        ck_assert(world_step(&whole, &(Step){.kind = STEP_LOOK, .robot = robot}, &(Error){""}));
        answers[robot] = draw_answer(&random, world_activation(&whole, robot));
    }
    world_copy(&cut, &whole);
    for (int robot = 0; robot < ROBOTS - 1; robot++) {
        world_expect_answer(&cut, robot, &answers[robot]);
        ck_assert_int_le(world_activation(&cut, robot)->count, 3);
        whole.has_left_hull = cut.has_left_hull = false;
        world_answer(&whole, robot, &answers[robot]);
        world_answer(&cut, robot, &answers[robot]);
        ck_assert(point_equal(&whole.robots[robot].target, &cut.robots[robot].target));
        ck_assert(whole.robots[robot].long_move_until == cut.robots[robot].long_move_until);
        ck_assert(whole.has_left_hull == cut.has_left_hull && whole.hangs_on_rounding == cut.hangs_on_rounding);
        ck_assert(whole.summary.near_misses == cut.summary.near_misses && !whole.trends == !cut.trends);
    }
    world_free(&whole);
    world_free(&cut);
    scenario_free(&scenario);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, an_expected_answer_has_the_same_effect, 0, 60);
}

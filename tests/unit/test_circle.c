// Tests the smallest enclosing circle on difficult inputs: cocircular, collinear and nearly equal points, and extreme
// sizes.
#include "algorithms/circle.h"
#include "base/memory.h"
#include "scheduler/model/random.h"
#include "tests/unit/suite.h"

enum { MAX_POINTS = 60 };

// A circle is the smallest if and only if it contains every point, and every closed half of its boundary has a point.
static void assert_smallest(const Vec2 *points, int count, Circle circle) {
    Vec2 boundary[MAX_POINTS + 1];
    int boundary_count = 0;
    for (int i = 0; i <= count; i++) {
        Vec2 radial = vec_scale(vec_sub(i < count ? points[i] : (Vec2){0, 0}, circle.centre), 1 / circle.radius);
        ck_assert(vec_length(radial) < 1 + 1e-13);
        if (vec_length(radial) > 1 - 1e-10) {
            boundary[boundary_count++] = radial;
        }
    }
    ck_assert_int_ge(boundary_count, 2);
    for (int i = 0; i < boundary_count; i++) {
        bool has_successor = false; // within half a turn, counterclockwise
        for (int j = 0; j < boundary_count; j++) {
            Vec2 turned = vec_turn_back(boundary[j], boundary[i]);
            has_successor = has_successor || turned.y > (turned.x < 0 ? -1e-10 : 1e-10);
        }
        ck_assert(has_successor);
    }
}

static Vec2 shape_point(int shape, int index, int count, Random *random) {
    switch (shape) {
    case 0:
        return (Vec2){random_within(random, 1), random_within(random, 1)};
    case 1:
        return vec_sub(unit_vector(360.0 * (index + 1) / (count + 1)), (Vec2){1, 0});
    case 2:
        return (Vec2){index - 2.5, 0};
    default: { // clusters on a lattice
        double x = random_below(random, 3) + 1 + random_within(random, 1e-14);
        return (Vec2){x, random_below(random, 3) + random_within(random, 1e-14)};
    }
    }
}

START_TEST(the_circle_is_the_smallest) {
    static const double sizes[] = {1, 0.37, 0x1p-999, 0x1p993};
    Random random = {(uint64_t)_i};
    Vec2 points[MAX_POINTS];
    for (size_t trial = 0; trial < 2000; trial++) {
        int count = 1 + random_below(&random, trial % 3 ? 6 : MAX_POINTS);
        Vec2 frame = vec_scale(unit_vector(360 * random_unit(&random)), sizes[trial % COUNT_OF(sizes)]);
        for (int i = 0; i < count; i++) {
            points[i] = vec_turn(shape_point(_i, i, count, &random), frame);
        }
        assert_smallest(points, count, enclosing_circle(points, count));
    }
}
END_TEST

START_TEST(a_robot_alone_is_its_own_circle) {
    Circle circle = enclosing_circle(&(Vec2){0, 0}, 1);
    ck_assert(vec_is_zero(circle.centre) && circle.radius == 0);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, the_circle_is_the_smallest, 0, 4);
    tcase_add_test(tests, a_robot_alone_is_its_own_circle);
}

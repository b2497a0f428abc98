// Algorithms go wrong at ties: equal distances, collinear robots and symmetric configurations. Points that are drawn
// uniformly never have any. So most shapes here are lines, grids, regular polygons, points on a circle, mirror images
// and clusters, and only a few are scattered points.
#include "search/many/random_shapes.h"

#include "search/many/trial.h"

#include <assert.h>

// Returns a multiple of 0.01 between -bound and bound.
static double draw_hundredths(Random *random, double bound) {
    return rint(random_within(random, 100 * bound)) / 100 + 0.0;
}

static void add_point(Layout *layout, Vec2 point) {
    assert(layout->count < MANY_MAX_ROBOTS);
    layout->at[layout->count++] = point;
}

Layout shape_scattered(Random *random, int count) {
    Layout layout = {0};
    while (layout.count < count) {
        double x = draw_hundredths(random, 2);
        add_point(&layout, (Vec2){x, draw_hundredths(random, 2)});
    }
    return layout;
}

Layout shape_chain(Random *random, int count) {
    Layout layout = {.count = 1};
    bool is_square = one_in(random, 3);
    while (layout.count < count) {
        Vec2 from = layout.at[one_in(random, 3) ? random_below(random, layout.count) : layout.count - 1];
        Vec2 way =
            unit_vector(is_square && !one_in(random, 3) ? 90 * random_below(random, 4) : random_within(random, 180));
        add_point(&layout, vec_add(from, vec_scale(way, one_in(random, 3) ? random_unit(random) : 1)));
    }
    return layout;
}

// Selection sampling: whether to take the next of the `remaining` candidates, so that the layout ends with `count`
// points and every candidate is equally likely.
static bool should_take(Random *random, const Layout *layout, int count, int remaining) {
    return random_below(random, remaining) < count - layout->count;
}

static Layout on_lattice(Random *random, int count, int columns, int rows, Vec2 row_step) {
    assert(count <= columns * rows);
    Layout layout = {0};
    for (int cell = 0; cell < columns * rows; cell++) {
        int row = cell / columns;
        if (should_take(random, &layout, count, columns * rows - cell)) {
            add_point(&layout, vec_add((Vec2){cell % columns, 0}, vec_scale(row_step, row)));
        }
    }
    return layout;
}

Layout shape_on_axis(Random *random, int count) {
    if (one_in(random, 4)) {
        Layout layout = shape_scattered(random, count);
        for (int i = 0; i < count; i++) {
            layout.at[i].y = 0;
        }
        return layout;
    }
    return on_lattice(random, count, count + (one_in(random, 3) ? 0 : random_below(random, count + 2)), 1,
                      (Vec2){0, 0});
}

static Layout on_grid(Random *random, int count) {
    int columns = 2 + random_below(random, 4);
    int rows = (count + columns - 1) / columns + random_below(random, 3);
    return on_lattice(random, count, columns, rows, one_in(random, 4) ? unit_vector(60) : (Vec2){0, 1});
}

static void add_ring(Layout *layout, int count, double radius, double angle) {
    for (int i = 0; i < count; i++) {
        add_point(layout, vec_scale(unit_vector(angle + 360.0 * i / count), radius));
    }
}

// Concentric regular polygons. The first point that is left over usually goes to the centre, and the rest are
// scattered.
static Layout on_rings(Random *random, int count) {
    Layout layout = {0};
    int order =
        one_in(random, 2) ? count - random_below(random, count > 2 ? 2 : 1) : 2 + random_below(random, count - 1);
    add_ring(&layout, order, 1, 0);
    while (layout.count + order <= count) {
        double radii[] = {1, 0.5, 2, 1.5, 0.25, 1 + draw_hundredths(random, 0.9)};
        double angles[] = {0, 180.0 / order, rint(random_within(random, 180))};
        double radius = DRAW_FROM(random, radii);
        add_ring(&layout, order, radius, DRAW_FROM(random, angles));
    }
    Layout rest = shape_scattered(random, count - layout.count);
    for (int i = 0; i < rest.count; i++) {
        add_point(&layout, i == 0 && !one_in(random, 4) ? (Vec2){0, 0} : vec_scale(rest.at[i], 0.5));
    }
    return layout;
}

// Some corners of a regular polygon, and sometimes its centre.
static Layout on_circle(Random *random, int count) {
    int corner_counts[] = {count + 1, count + 2, 12, 24, 360};
    int corners = DRAW_FROM(random, corner_counts);
    Layout layout = {.count = one_in(random, 3)};
    for (int i = 0; i < corners; i++) {
        if (should_take(random, &layout, count, corners - i)) {
            add_point(&layout, unit_vector(360.0 * i / corners));
        }
    }
    return layout;
}

// A shape that is symmetric about the x-axis.
static Layout reflected(Random *random, int count) {
    Layout layout = one_in(random, 2) ? shape_scattered(random, count) : on_grid(random, count);
    int on_axis = count % 2 + (count > 3 && one_in(random, 3) ? 2 : 0);
    for (int i = 0; i < count; i++) {
        bool is_image = i >= on_axis && (i - on_axis) % 2;
        Vec2 point = layout.at[is_image ? i - 1 : i];
        layout.at[i] = (Vec2){point.x, i < on_axis ? 0 : is_image ? -point.y : fabs(point.y) + 0.5};
    }
    return layout;
}

static Layout clustered(Random *random, int count) {
    static const double widths[] = {0.25, 0x1p-4, 0x1p-10};
    Layout centres = shape_scattered(random, 2 + random_below(random, 2));
    Layout layout = one_in(random, 2) ? shape_scattered(random, count) : on_grid(random, count);
    double width = DRAW_FROM(random, widths);
    for (int i = 0; i < count; i++) {
        layout.at[i] = vec_add(centres.at[random_below(random, centres.count)], vec_scale(layout.at[i], width));
    }
    return layout;
}

Layout shape_draw(Random *random, int count) {
    static Layout (*const shapes[])(Random *, int) = {shape_scattered, shape_scattered, shape_on_axis, shape_on_axis,
                                                      on_grid,         on_grid,         on_rings,      on_rings,
                                                      on_rings,        on_circle,       reflected,     clustered};
    return count > 1 ? DRAW_FROM(random, shapes)(random, count) : (Layout){.count = 1};
}

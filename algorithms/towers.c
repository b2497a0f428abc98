#include "algorithms/towers.h"

#include "base/memory.h"

#include <assert.h>
#include <stdlib.h>

static int compare_points(const void *first, const void *second) {
    const Vec2 *a = first;
    const Vec2 *b = second;
    return a->x != b->x ? (a->x > b->x) - (a->x < b->x) : (a->y > b->y) - (a->y < b->y);
}

Towers towers_seen(const Activation *activation) {
    int robots = activation->count + 1;
    Vec2 *points = allocate((size_t)robots, sizeof(Vec2));
    for (int i = 0; i < activation->count; i++) {
        points[i] = activation->snapshot[i];
    }
    qsort(points, (size_t)robots, sizeof(Vec2), compare_points);
    Towers towers = {.points = points};
    int max_height = 0;
    for (int first = 0, height = 1; first < robots; first += height, height = 1) {
        while (first + height < robots && compare_points(&points[first], &points[first + height]) == 0) {
            height++;
        }
        if (height >= max_height) {
            towers.tallest = points[first];
            towers.tallest_is_unique = height > max_height;
            max_height = height;
        }
        points[towers.count++] = points[first];
    }
    assert(towers.count >= 1 && towers.count <= robots);
    return towers;
}

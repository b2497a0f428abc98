#include "scheduler/model/sight_lines.h"

#include "base/memory.h"

#include <stdlib.h>

typedef struct {
    double degrees;
    Wide distance;
    int robot;
} Ray;

static int by_direction(const void *a, const void *b) {
    const Ray *first = a;
    const Ray *second = b;
    return (first->degrees > second->degrees) - (first->degrees < second->degrees);
}

// Rays of one direction follow each other around the circle, so `start` may be at the end of the list.
static void hide_all_but_nearest(const Ray *rays, int count, int start, int length, bool *hidden) {
    Wide nearest = rays[start % count].distance;
    for (int i = start; i < start + length; i++) {
        nearest = wide_less(rays[i % count].distance, nearest) ? rays[i % count].distance : nearest;
    }
    for (int i = start; i < start + length; i++) {
        hidden[rays[i % count].robot] = wide_less(wide_times(nearest, 1 + LINE_RESOLUTION), rays[i % count].distance);
    }
}

static bool joins_previous(const Ray *rays, int count, int index) {
    double step = rays[index % count].degrees - rays[(index + count - 1) % count].degrees;
    return step + (index % count ? 0 : 360) <= LINE_RESOLUTION * DEGREES_PER_RADIAN;
}

void find_hidden(const WideVec *gaps, int count, bool *hidden) {
    Ray *rays = allocate((size_t)count, sizeof(Ray));
    int ray_count = 0;
    for (int i = 0; i < count; i++) {
        hidden[i] = false;
        if (!vec_is_zero(gaps[i].value)) {
            rays[ray_count++] = (Ray){vec_argument(gaps[i].value), widevec_length(gaps[i]), i};
        }
    }
    qsort(rays, (size_t)ray_count, sizeof(Ray), by_direction);
    for (int start = 0; start < ray_count; start++) {
        int length = 0;
        while (joins_previous(rays, ray_count, start + length) == (length > 0)) {
            length++;
        }
        if (length > 1) {
            hide_all_but_nearest(rays, ray_count, start, length, hidden);
        }
    }
    free(rays);
}

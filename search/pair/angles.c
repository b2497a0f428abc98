#include "search/pair/angles.h"

#include "base/memory.h"
#include "base/sort.h"
#include "search/plane.h"

#include <stdlib.h>

void angles_add(Angles *angles, double degrees) {
    angles->items = reallocate(angles->items, (size_t)angles->count + 1, sizeof(double));
    angles->items[angles->count++] = angle_normal(angle_tidy(angle_normal(degrees)));
}

void angles_settle(Angles *angles) {
    if (angles->count == 0) {
        return;
    }
    sort_doubles(angles->items, (size_t)angles->count);
    int kept = 0;
    for (int first = 0, end = 1; end <= angles->count; end++) {
        if (end == angles->count || angles->items[end] - angles->items[first] > SAME_ANGLE) {
            angles->items[kept++] = (angles->items[first] + angles->items[end - 1]) / 2;
            first = end;
        }
    }
    angles->count = kept;
}

void angles_thin(Angles *angles, int most) {
    if (angles->count > most) {
        for (int i = 0; i < most; i++) {
            angles->items[i] = angles->items[(long)i * angles->count / most];
        }
        angles->count = most;
    }
}

void angles_free(Angles *angles) {
    free(angles->items);
    *angles = (Angles){0};
}

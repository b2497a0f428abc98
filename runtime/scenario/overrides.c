#include "runtime/scenario/overrides.h"

#include "base/memory.h"

#include <stdlib.h>

void overrides_add(Overrides *overrides, const Setting *setting, const char *value) {
    overrides->items = reallocate(overrides->items, (size_t)overrides->count + 1, sizeof(Override));
    overrides->items[overrides->count++] = (Override){setting, value};
}

void overrides_remove_last(Overrides *overrides, const Setting *setting) {
    for (int i = overrides->count - 1; i >= 0; i--) {
        if (overrides->items[i].setting == setting) {
            memmove(&overrides->items[i], &overrides->items[i + 1],
                    (size_t)(--overrides->count - i) * sizeof(Override));
            return;
        }
    }
}

void overrides_set(Overrides *overrides, const Setting *setting, const char *value) {
    while (overrides_get(overrides, setting->name)) {
        overrides_remove_last(overrides, setting);
    }
    if (value) {
        overrides_add(overrides, setting, value);
    }
}

const char *overrides_get(const Overrides *overrides, const char *name) {
    for (int i = overrides->count - 1; i >= 0; i--) {
        if (setting_is(overrides->items[i].setting, name)) {
            return overrides->items[i].value;
        }
    }
    return NULL;
}

Overrides overrides_copy(const Overrides *overrides) {
    return (Overrides){duplicate(overrides->items, (size_t)overrides->count, sizeof(Override)), overrides->count};
}

void overrides_free(Overrides *overrides) {
    free(overrides->items);
    *overrides = (Overrides){0};
}

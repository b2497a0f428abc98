// Reads and writes the value of any setting, by its row in the table.
#ifndef ASKEW_PROTO_SETTING_VALUES_H
#define ASKEW_PROTO_SETTING_VALUES_H

#include "proto/settings.h"

// Gives each setting its initial value.
void settings_init(Scenario *scenario);
// Gives a number, a switch or a choice its default.
void setting_reset(const Setting *setting, Scenario *scenario);

// The value of a number, a switch or a choice, as a number.
double setting_number(const Setting *setting, const Scenario *scenario);
// The value of a text, or the name of a choice.
const char *setting_text(const Setting *setting, const Scenario *scenario);

// Leaves the scenario alone if `item` is NULL.
bool setting_read(const Setting *setting, const cJSON *item, Scenario *scenario, Error *error);
// Reads the settings that are fields of `object`, apart from those with their own code. `parent` is the object's key,
// or NULL for the top level.
bool settings_read(const cJSON *object, const char *parent, Scenario *scenario, Error *error);

bool setting_is_written(const Setting *setting, const Scenario *scenario);
// Writes the JSON value, without its key.
void setting_write(const Setting *setting, const Scenario *scenario, Text *out);

// The setting that is this field, or NULL.
const Setting *setting_of_field(const char *parent, const char *key);

// Ends with NULL.
typedef struct {
    const char *keys[MAX_SETTINGS];
} FieldKeys;

// The keys of an object: those of `first`, which ends with NULL, and then those of its other settings in the order of
// the table. So a list fixes the order of the fields that have been released, and a new setting needs no entry in it.
FieldKeys field_keys(const char *parent, const char *const *first);

#endif

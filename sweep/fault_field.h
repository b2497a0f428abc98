// A fault field, such as `delay.ms`, is a numeric field of the faults that have some kind or name. A sweep treats it as
// one more setting, which is made when it is needed. So axes, columns, summaries and figures need no code of their own
// for it. varied_faults.h gives the faults its value.
#ifndef ASKEW_SWEEP_FAULT_FIELD_H
#define ASKEW_SWEEP_FAULT_FIELD_H

#include "base/csv.h"
#include "sweep/columns.h"

enum { MAX_FAULT_FIELDS = 16 }; // in one sweep

// No setting of the table has a dot in its name.
static inline bool is_fault_field_name(const char *name) {
    return strchr(name, '.') != NULL;
}

// `name` is KIND.FIELD, and is copied. Release the result with free.
Setting *fault_field_new(const char *name);

// The FIELD of KIND.FIELD.
const char *fault_field_key(const Setting *field);
// The KIND, which may also be a fault's name.
const char *fault_field_selector(const Setting *field);

// Adds the field at its place in the order of the names, which is that of the columns.
void fault_fields_insert(SettingList *fields, const Setting *field);
// Makes a field for each such column of the file. Free them even after a failure.
bool fault_fields_from_header(SettingList *fields, const CsvReader *reader, Error *error);
void fault_fields_free(SettingList *fields);

#endif

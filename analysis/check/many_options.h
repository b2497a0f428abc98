// The options that only the search for many robots has.
#ifndef ASKEW_MANY_OPTIONS_H
#define ASKEW_MANY_OPTIONS_H

#include "base/options.h"

extern const Option MANY_OPTIONS[];

// {0} is the default.
typedef struct {
    bool has_starts;
    int starts; // an index of STARTS_NAMES
} ManyOptions;

bool many_options_read(const Arguments *arguments, ManyOptions *options, Error *error);

#endif

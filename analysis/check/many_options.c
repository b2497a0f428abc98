#include "analysis/check/many_options.h"

#include "base/names.h"
#include "search/many/space.h"

const Option MANY_OPTIONS[] = {
    {"starts", "KIND", "any, uneven (no even split), distinct (no stack), line (the x-axis) or given (the scenario's)"},
    {0}};

bool many_options_read(const Arguments *arguments, ManyOptions *options, Error *error) {
    const char *starts = flag_value(arguments, "starts");
    *options = (ManyOptions){.has_starts = starts != NULL};
    return !starts || name_parse(STARTS_NAMES, starts, "kind of start", &options->starts, error) ||
           FAIL_IN(error, "--starts");
}

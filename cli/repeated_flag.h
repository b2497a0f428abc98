// Reads a flag that may be given several times.
#ifndef ASKEW_CLI_REPEATED_FLAG_H
#define ASKEW_CLI_REPEATED_FLAG_H

#include "base/options.h"

// Returns the flag's values in order, ended by NULL. If the flag is absent, the list holds only `fallback`, which may
// be NULL. The caller frees the array, which borrows the strings.
const char **repeated_flag_values(const Arguments *arguments, const char *name, const char *fallback);

#endif

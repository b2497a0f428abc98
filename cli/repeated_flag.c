#include "cli/repeated_flag.h"

#include "base/memory.h"

#include <string.h>

const char **repeated_flag_values(const Arguments *arguments, const char *name, const char *fallback) {
    const char **values = allocate((size_t)arguments->flag_count + 2, sizeof(char *));
    values[0] = fallback;
    for (int i = 0, count = 0; i < arguments->flag_count; i++) {
        if (strcmp(arguments->flags[i].name, name) == 0) {
            values[count++] = arguments->flags[i].value;
        }
    }
    return values;
}

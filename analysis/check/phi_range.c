#include "analysis/check/phi_range.h"

#include "base/memory.h"
#include "base/number.h"
#include "platform/log.h"
#include "runtime/scenario/notes.h"

#include <stdlib.h>
#include <string.h>

bool phi_is_range(const char *text) {
    return text && strchr(text, ':');
}

void phi_warn_if_radians(double degrees) {
    Text note = {0};
    phi_write_unit_note(degrees, &note);
    log_lines(text_string(&note));
    text_free(&note);
}

static bool parse_end(const char *text, double *degrees, Error *error) {
    bool has_no_unit = false;
    if (!angle_parse(text, degrees, &has_no_unit, error)) {
        return false;
    }
    if (has_no_unit) {
        phi_warn_if_radians(*degrees);
    }
    return (*degrees >= 0 && *degrees <= 180) || FAIL(error, "%g° is not between 0° and 180°", *degrees);
}

bool phi_range_parse(const char *text, PhiRange *range, Error *error) {
    char *low = duplicate_string(text);
    char *high = strchr(low, ':');
    bool valid = (high && !strchr(high + 1, ':')) ||
                 FAIL(error, "a range is LO:HI, and not \"%s\"; the search chooses its own steps", excerpt(text).text);
    if (valid) {
        *high++ = '\0';
        valid = parse_end(low, &range->low, error) && parse_end(high, &range->high, error) &&
                (range->low <= range->high || FAIL(error, "in LO:HI, LO is above HI"));
    }
    free(low);
    return valid;
}

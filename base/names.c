#include "base/names.h"

#include "base/text.h"

#include <ctype.h>
#include <string.h>

enum { MAX_COMPARED_LENGTH = 32 };

static const char *skip_separators(const char *name) {
    while (*name == '-' || *name == '_' || *name == ' ') {
        name++;
    }
    return name;
}

static int lower_case(char letter) {
    return tolower((unsigned char)letter);
}

int names_compare(const char *a, const char *b) {
    for (;; a++, b++) {
        a = skip_separators(a);
        b = skip_separators(b);
        if (!*a || lower_case(*a) != lower_case(*b)) {
            return lower_case(*a) - lower_case(*b);
        }
    }
}

bool names_equal(const char *a, const char *b) {
    return names_compare(a, b) == 0;
}

int name_find(const char *const *names, const char *name) {
    for (int i = 0; names[i]; i++) {
        if (names_equal(names[i], name)) {
            return i;
        }
    }
    return -1;
}

static size_t min_size(size_t a, size_t b) {
    return a < b ? a : b;
}

// Swapping two adjacent letters counts as one edit.
static size_t edit_distance(const char *a, const char *b) {
    size_t rows = strnlen(a, MAX_COMPARED_LENGTH);
    size_t columns = strnlen(b, MAX_COMPARED_LENGTH);
    size_t edits[MAX_COMPARED_LENGTH + 1][MAX_COMPARED_LENGTH + 1] = {{0}};
    for (size_t i = 0; i <= rows; i++) {
        for (size_t j = 0; j <= columns; j++) {
            size_t best = i + j;
            if (i && j) {
                best = min_size(min_size(edits[i - 1][j], edits[i][j - 1]) + 1,
                                edits[i - 1][j - 1] + (lower_case(a[i - 1]) != lower_case(b[j - 1])));
            }
            if (i > 1 && j > 1 && lower_case(a[i - 1]) == lower_case(b[j - 2]) &&
                lower_case(a[i - 2]) == lower_case(b[j - 1])) {
                best = min_size(best, edits[i - 2][j - 2] + 1);
            }
            edits[i][j] = best;
        }
    }
    return edits[rows][columns];
}

// Returns NULL unless a name is within two edits of a long word, or one edit of a short one.
static const char *closest_name(const char *const *names, const char *name) {
    const char *likely = NULL;
    size_t fewest = strlen(name) > 4 ? 3 : 2;
    for (; *names; names++) {
        size_t edits = edit_distance(*names, name);
        if (edits < fewest && edits < strlen(*names)) {
            fewest = edits;
            likely = *names;
        }
    }
    return likely;
}

bool name_parse(const char *const *names, const char *name, const char *thing, int *index, Error *error) {
    int found = name_find(names, name);
    if (found >= 0) {
        *index = found;
        return true;
    }
    Text advice = {0};
    const char *likely = closest_name(names, name);
    if (likely) {
        text_printf(&advice, "did you mean \"%s\"? ", likely);
    }
    text_add(&advice, likely ? "Known: " : "known: ");
    for (int i = 0; names[i]; i++) {
        text_printf(&advice, "%s%s", i ? ", " : "", names[i]);
    }
    error_set(error, "unknown %s \"%s\"; %s", thing, excerpt(name).text, advice.data);
    text_free(&advice);
    return false;
}

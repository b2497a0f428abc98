#include "base/names.h"

#include "base/text.h"

#include <ctype.h>
#include <string.h>

enum { LONGEST_COMPARED = 32 };

static const char *skip_separators(const char *name) {
    while (*name == '-' || *name == '_' || *name == ' ') {
        name++;
    }
    return name;
}

static int folded(char letter) {
    return tolower((unsigned char)letter);
}

int names_compare(const char *a, const char *b) {
    for (;; a++, b++) {
        a = skip_separators(a);
        b = skip_separators(b);
        if (!*a || folded(*a) != folded(*b)) {
            return folded(*a) - folded(*b);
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

static size_t smaller(size_t a, size_t b) {
    return a < b ? a : b;
}

// Edit distance, where swapping two neighbours is one edit.
static size_t edits_between(const char *a, const char *b) {
    size_t rows = strnlen(a, LONGEST_COMPARED);
    size_t columns = strnlen(b, LONGEST_COMPARED);
    size_t edits[LONGEST_COMPARED + 1][LONGEST_COMPARED + 1] = {{0}};
    for (size_t i = 0; i <= rows; i++) {
        for (size_t j = 0; j <= columns; j++) {
            size_t best = i + j;
            if (i && j) {
                best = smaller(smaller(edits[i - 1][j], edits[i][j - 1]) + 1,
                               edits[i - 1][j - 1] + (folded(a[i - 1]) != folded(b[j - 1])));
            }
            if (i > 1 && j > 1 && folded(a[i - 1]) == folded(b[j - 2]) && folded(a[i - 2]) == folded(b[j - 1])) {
                best = smaller(best, edits[i - 2][j - 2] + 1);
            }
            edits[i][j] = best;
        }
    }
    return edits[rows][columns];
}

static const char *likely_name(const char *const *names, const char *name) {
    const char *likely = NULL;
    size_t fewest = strlen(name) > 4 ? 3 : 2;
    for (; *names; names++) {
        size_t edits = edits_between(*names, name);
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
    const char *likely = likely_name(names, name);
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

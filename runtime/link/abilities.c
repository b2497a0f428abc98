// askew-robotd lists its algorithms in `ready`, but those of the first two releases did not. What they understand is
// written down here, and never changes. Only the second announces that it takes batches, which tells them apart.
#include "runtime/link/abilities.h"

#include "base/memory.h"

#include <ctype.h>
#include <string.h>

static const char *const FIRST_RELEASE_ALGORITHMS[] = {
    "ss", "sd", "sd-printed", "ad", "midpoint", "approach", "table", "coin", "cog", "go-to-centre", "gather"};
static const char *const ADDED_IN_SECOND_RELEASE[] = {"down-right", "late-compass", "trim-fsync", "trim-ssync",
                                                      "trim-async"};

static bool is_among(const char *name, const char *const *names, size_t count) {
    for (size_t i = 0; i < count; i++) {
        if (strcmp(name, names[i]) == 0) {
            return true;
        }
    }
    return false;
}

static bool is_listed(const Link *link, const char *name) {
    for (const cJSON *known = link->algorithms ? link->algorithms->child : NULL; known; known = known->next) {
        if (cJSON_IsString(known) && strcmp(known->valuestring, name) == 0) {
            return true;
        }
    }
    return false;
}

bool link_is_built_in(const Link *link) {
    return strcmp(link->controller, BUILT_IN_CONTROLLER) == 0;
}

bool link_takes_signals(const Link *link) {
    return link->local || link->allows_faults;
}

bool link_knows_algorithm(const Link *link, const char *name) {
    if (strcmp(name, EXTERNAL_ALGORITHM) == 0) {
        return !link_is_built_in(link);
    }
    if (link->algorithms) {
        return is_listed(link, name);
    }
    return link->local || !link_is_built_in(link) ||
           is_among(name, FIRST_RELEASE_ALGORITHMS, COUNT_OF(FIRST_RELEASE_ALGORITHMS)) ||
           (link->takes_batches && is_among(name, ADDED_IN_SECOND_RELEASE, COUNT_OF(ADDED_IN_SECOND_RELEASE)));
}

static bool is_color(char letter) {
    return letter == '*' || isdigit((unsigned char)letter);
}

// Whether the rules are all in the short form, such as `00:S1 1*=:H`, which is the only one of the first release.
static bool are_short_rules(const char *at) {
    static const char separators[] = " ,;\t\r\n";
    for (at += strspn(at, separators); *at; at += strspn(at, separators)) {
        if (!is_color(at[0]) || !is_color(at[1])) {
            return false;
        }
        at += 2 + (at[2] == '=');
        if (at[0] != ':' || !at[1] || !strchr("HOShos", at[1])) {
            return false;
        }
        at += 2 + is_color(at[2]);
        if (!strchr(separators, *at)) { // which also finds the end of the text
            return false;
        }
    }
    return true;
}

// The first release stops reading at a rule that it does not know, and says nothing. It does so under any label.
bool link_reads_rules(const Link *link, const AlgorithmSpec *algorithm) {
    return link->local || link->takes_batches || is_listed(link, algorithm->name) || are_short_rules(algorithm->rules);
}

// Glances go up the range and then bisect, since a refutation is cheap and sure while a survival is neither. The full
// search goes down from there. Then a survey of all that is left below says where else it is needed.
#include "analysis/check/threshold.h"

#include "analysis/check/pair_survey.h"
#include "base/json_writer.h"
#include "base/memory.h"
#include "base/number.h"
#include "cli/model_flags.h"

#include <stdlib.h>
#include <string.h>

enum { GLANCES = 12, STEPS_ABOVE_DOUBT = 24 };

static bool read_end(const char *text, double *degrees, Error *error) {
    bool bare = false;
    if (!angle_parse(text, degrees, &bare, error)) {
        return false;
    }
    if (bare) {
        warn_of_radians(*degrees);
    }
    return (*degrees >= 0 && *degrees <= 180) || FAIL(error, "%g° is not between 0° and 180°", *degrees);
}

bool threshold_read_range(Threshold *threshold, const char *range, Error *error) {
    char *low = duplicate_string(range);
    char *high = strchr(low, ':');
    bool valid = (high && !strchr(high + 1, ':')) ||
                 FAIL(error, "a range is LO:HI, and not \"%s\"; the search chooses its own steps", excerpt(range).text);
    if (valid) {
        *high++ = '\0';
        valid = read_end(low, &threshold->low, error) && read_end(high, &threshold->high, error) &&
                (threshold->low <= threshold->high || FAIL(error, "in LO:HI, LO is above HI"));
    }
    free(low);
    return valid || FAIL_IN(error, "--phi");
}

// Places are multiples of THRESHOLD_STEP, but for the range's own two ends.
typedef struct {
    Threshold *threshold;
    CheckRequest *request;
    Error *error;
    int first, last;
    int refuted, failed; // the lowest place that is refuted, and that is refuted or undecided; last + 1 for none
    int survived;        // the place of the survival
    int *codes;          // owned: the verdict of the full search at each place, plus 1; or 0
    int failure;         // its exit code, or 0
} Bracket;

static double phi_at(const Bracket *bracket, int place) {
    return fmax(bracket->threshold->low, fmin(place * THRESHOLD_STEP, bracket->threshold->high));
}

static bool is_halted(const Bracket *bracket) {
    return bracket->failure || bracket->threshold->out_of_time;
}

// Where the check belongs, if it says more than the one that is there.
static Check *home_of(Bracket *bracket, int place, bool glance, const Check *check) {
    Threshold *threshold = bracket->threshold;
    bool is_lowest = place <= bracket->failed;
    if (check->out_of_time && !check->has_execution) {
        return &threshold->unfinished;
    }
    if (check->code == EXIT_OK) {
        bool is_closer = !glance && is_lowest && (place > bracket->survived || bracket->survived >= bracket->failed);
        bracket->survived = is_closer ? place : bracket->survived;
        return is_closer ? &threshold->survival : NULL;
    }
    bracket->failed = is_lowest ? place : bracket->failed;
    if (check->code == EXIT_REFUTED) {
        bracket->refuted = place;
        return &threshold->refutation;
    }
    return is_lowest ? &threshold->doubt : NULL;
}

// Takes places below the lowest refutation. Gives the verdict's code, and EXIT_OK once the work is halted.
static int check_at(Bracket *bracket, int place, bool glance) {
    Threshold *threshold = bracket->threshold;
    if (is_halted(bracket)) {
        return EXIT_OK;
    }
    Check check;
    int code = check_request_run(bracket->request, phi_at(bracket, place), glance, &check, bracket->error);
    bracket->failure = code_is_verdict(code) ? 0 : code;
    threshold->out_of_time = check.out_of_time;
    threshold->checks++;
    if (!glance && !is_halted(bracket)) {
        bracket->codes[place - bracket->first] = code + 1;
    }
    Check *home = bracket->failure ? NULL : home_of(bracket, place, glance, &check);
    check_free(home ? home : &check);
    if (home) {
        *home = check;
    }
    return is_halted(bracket) ? EXIT_OK : code;
}

static int search_once(Bracket *bracket, int place) {
    int known = bracket->codes[place - bracket->first];
    return known ? known - 1 : check_at(bracket, place, false);
}

static void bisect(Bracket *bracket, int survived, bool glance) {
    while (bracket->failed - survived > 1 && !is_halted(bracket)) {
        int middle = (survived + bracket->failed) / 2;
        survived = check_at(bracket, middle, glance) ? survived : middle;
    }
}

static void glance_upwards(Bracket *bracket) {
    int survived = bracket->first - 1;
    for (int i = 0; i <= GLANCES && bracket->failed > bracket->last; i++) {
        int place = bracket->first + (bracket->last - bracket->first) * i / GLANCES;
        survived = place > survived && !check_at(bracket, place, true) ? place : survived;
    }
    bisect(bracket, survived, true);
}

static void search_downwards(Bracket *bracket) {
    for (int stride = 1; bracket->failed > bracket->first; stride *= 4) {
        int place = bracket->failed - stride > bracket->first ? bracket->failed - stride : bracket->first;
        if (!check_at(bracket, place, false)) {
            bisect(bracket, place, false);
            break;
        }
    }
}

static void survey_below(Bracket *bracket) {
    int count = bracket->failed - bracket->first;
    if (count < 2 || is_halted(bracket) ||
        !check_is_of_pair(&bracket->threshold->survival.model, &bracket->request->options)) {
        return;
    }
    double *phis = allocate((size_t)count, sizeof(double));
    bool *deserves = allocate((size_t)count, sizeof(bool));
    for (int i = 0; i < count; i++) {
        phis[i] = phi_at(bracket, bracket->first + i);
    }
    bracket->failure = pair_survey(bracket->request, phis, count, deserves, bracket->error);
    if (bracket->request->deadline.passed) {
        check_at(bracket, bracket->first, false); // ends at once, and says so
    }
    for (int i = 0; bracket->first + i < bracket->failed; i++) {
        if (deserves[i] && search_once(bracket, bracket->first + i)) {
            search_downwards(bracket);
        }
    }
    free(phis);
    free(deserves);
}

// Just past its bound an algorithm may fail only by loops too long to close, and those close at some phi and not at
// the next. So the first steps above a doubt are all searched, and only then do the strides grow.
static void search_above_doubt(Bracket *bracket) {
    int doubted = bracket->failed - 1;
    for (int steps = 0, stride = 1; doubted + 1 < bracket->refuted && !is_halted(bracket); steps++) {
        bool nears_refutation = bracket->refuted <= bracket->last && doubted + 2 * stride >= bracket->refuted;
        int place = nears_refutation ? (doubted + bracket->refuted) / 2 : doubted + stride;
        place = place < bracket->last ? place : bracket->last;
        doubted = search_once(bracket, place) == EXIT_REFUTED ? doubted : place;
        stride *= steps >= STEPS_ABOVE_DOUBT ? 2 : 1;
    }
}

static void conclude(const Bracket *bracket) {
    Threshold *threshold = bracket->threshold;
    threshold->refuted = bracket->refuted <= bracket->last;
    threshold->doubted = bracket->failed < bracket->refuted;
    threshold->survived = bracket->survived >= bracket->first && bracket->survived < bracket->failed;
    threshold_deciding_check(threshold)->out_of_time = threshold->out_of_time;
    for (int place = bracket->first; place <= bracket->last; place++) {
        if (bracket->codes[place - bracket->first]) {
            text_add(&threshold->searched, threshold->searched.length ? "," : "");
            text_add_number(&threshold->searched, phi_at(bracket, place));
        }
    }
}

int threshold_find(Threshold *threshold, CheckRequest *request, Error *error) {
    int first = (int)floor(threshold->low / THRESHOLD_STEP);
    int last = threshold->high > threshold->low ? (int)ceil(threshold->high / THRESHOLD_STEP) : first;
    Bracket bracket = {threshold,
                       request,
                       error,
                       first,
                       last,
                       .refuted = last + 1,
                       .failed = last + 1,
                       .survived = first - 1,
                       .codes = allocate((size_t)(last - first) + 1, sizeof(int))};
    glance_upwards(&bracket);
    search_downwards(&bracket);
    survey_below(&bracket);
    search_above_doubt(&bracket);
    conclude(&bracket);
    free(bracket.codes);
    return bracket.failure ? bracket.failure : threshold->refuted ? EXIT_REFUTED : EXIT_OK;
}

void threshold_free(Threshold *threshold) {
    check_free(&threshold->refutation);
    check_free(&threshold->doubt);
    check_free(&threshold->survival);
    check_free(&threshold->unfinished);
    text_free(&threshold->searched);
}

static void write_phi(const char *key, bool known, const Check *check, Text *out) {
    if (known) {
        json_add_number(out, key, check->model.phi);
    } else {
        text_printf(out, ",\"%s\":null", key);
    }
}

void threshold_write_fields(const Threshold *threshold, Text *out) {
    write_phi("threshold", threshold->refuted, &threshold->refutation, out);
    write_phi("survived_at", threshold->survived, &threshold->survival, out);
    write_phi("undecided_at", threshold->doubted, &threshold->doubt, out);
    text_printf(out, ",\"searched_at\":[%s]", text_string(&threshold->searched));
}

void threshold_write_text(const Threshold *threshold, Text *out) {
    if (threshold->refuted) {
        text_printf(out, "threshold: %.10g°, the smallest phi refuted.", threshold->refutation.model.phi);
    } else {
        text_printf(out, "threshold: none of %d tries from %.10g° to %.10g° was refuted.", threshold->checks,
                    threshold->low, threshold->high);
    }
    if (threshold->doubted) {
        text_printf(out, " It is undecided (%s), and probably fails, at %.10g°.", threshold->doubt.reason,
                    threshold->doubt.model.phi);
    }
    if (threshold->survived) {
        text_printf(out, " It survived at %.10g°, which is no proof.", threshold->survival.model.phi);
    }
    if (threshold->searched.length) {
        text_printf(out, "\nThe full search ran at phi %s only.", threshold->searched.data);
    }
    text_add(out, threshold->out_of_time ? "\nThe time limit ended the work on the range early.\n" : "\n");
}

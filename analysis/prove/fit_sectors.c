// The controller is asked about directions a quarter of a degree apart, at distance 1. A sector's move is read from the
// answers just after its start. The sector continues for as long as the samples agree with that move. Where one does
// not, bisection finds the boundary, and the next sector starts there. A sector that lies wholly between two samples
// can be missed.
#include "analysis/prove/fit_sectors.h"

#include "base/memory.h"

#include <assert.h>
#include <stdlib.h>

enum { SAMPLES_PER_DEGREE = 4, SAMPLES = 360 * SAMPLES_PER_DEGREE, BISECTIONS = 32 };
#define TURN_TOLERANCE 1e-11 // degrees
#define SCALE_TOLERANCE 1e-13

bool fit_move(const FitAsker *asker, const FitSample *sample, bool by_heading, Rule *rule) {
    const Move *move = &sample->move;
    *rule = (Rule){.own = ANY_COLOR,
                   .other = ANY_COLOR,
                   .scale = {0, 1},
                   .angle = {{0, 1}, {0, 1}},
                   .light = move->light == asker->own ? KEEP_LIGHT : move->light,
                   .in_words = true};
    if (vec_is_zero(move->target) || vec_is_zero(sample->seen)) {
        return fit_move_agrees(asker, *rule, sample);
    }
    double scale = vec_length(move->target) / vec_length(sample->seen);
    double degrees = vec_argument(move->target) - (by_heading ? 0 : vec_argument(sample->seen));
    degrees -= 360 * floor((degrees + 1e-9) / 360);
    Fraction *angle = &rule->angle.degrees;
    if (!fraction_between(scale * (1 - SCALE_TOLERANCE), scale * (1 + SCALE_TOLERANCE), &rule->scale) ||
        !fraction_between(degrees - TURN_TOLERANCE, degrees + TURN_TOLERANCE, angle)) {
        return false;
    }
    rule->move = by_heading ? MOVE_HEAD : MOVE_ROTATE;
    if (!by_heading && (angle->numerator == 0 || fraction_is(*angle, 180, 1))) {
        rule->move = MOVE_GO;
        rule->scale.numerator *= angle->numerator == 0 ? 1 : -1;
        *angle = (Fraction){0, 1};
    }
    return fit_move_agrees(asker, *rule, sample);
}

// One answer fits both a turn and a heading. A second direction tells them apart.
static bool add_sector(FitAsker *asker, double start, FittedSectors *sectors) {
    FitSample pair[] = {{.seen = unit_vector(start + FIT_MARGIN)}, {.seen = unit_vector(start + 2 * FIT_MARGIN)}};
    if (!fit_asker_ask(asker, pair, 2)) {
        return false;
    }
    if (sectors->count == MAX_FITTED_SECTORS) {
        return fit_asker_fail(asker, pair, "and its move changes with the direction too often for rules");
    }
    FittedSector *sector = &sectors->items[sectors->count++];
    sector->start = start;
    for (int by_heading = 0; by_heading < 2; by_heading++) {
        if (fit_move(asker, pair, by_heading, &sector->move) && fit_move_agrees(asker, sector->move, &pair[1])) {
            return true;
        }
    }
    return fit_asker_fail(asker, pair, "and the answers beside that follow no move of the rules");
}

static bool find_boundary(FitAsker *asker, Rule move, double inside, double outside, double *boundary) {
    for (int i = 0; i < BISECTIONS; i++) {
        FitSample sample;
        double middle = (inside + outside) / 2;
        if (!fit_asker_ask_at(asker, middle, &sample)) {
            return false;
        }
        *(fit_move_agrees(asker, move, &sample) ? &inside : &outside) = middle;
    }
    *boundary = outside;
    return true;
}

static bool divide_into_sectors(FitAsker *asker, const FitSample *samples, FittedSectors *sectors) {
    bool valid = add_sector(asker, 0, sectors);
    for (int i = 1; valid && i <= SAMPLES;) {
        const FittedSector *last = &sectors->items[sectors->count - 1];
        double degrees = i == SAMPLES ? 360 - FIT_MARGIN : (double)i / SAMPLES_PER_DEGREE;
        double inside = fmax(last->start + 2 * FIT_MARGIN, (double)(i - 1) / SAMPLES_PER_DEGREE);
        double boundary;
        if (degrees <= inside || fit_move_agrees(asker, last->move, &samples[i])) {
            i++;
        } else {
            valid =
                find_boundary(asker, last->move, inside, degrees, &boundary) && add_sector(asker, boundary, sectors);
        }
    }
    return valid;
}

bool fit_sectors(FitAsker *asker, FittedSectors *sectors) {
    FitSample *samples = allocate(SAMPLES + 1, sizeof(FitSample));
    for (int i = 0; i <= SAMPLES; i++) {
        samples[i].seen = unit_vector(i == SAMPLES ? 360 - FIT_MARGIN : (double)i / SAMPLES_PER_DEGREE);
    }
    sectors->count = 0;
    bool valid = fit_asker_ask(asker, samples, SAMPLES + 1) && divide_into_sectors(asker, samples, sectors);
    Rule first = sectors->items[0].move;
    if (valid && sectors->count > 1 && fit_move_agrees(asker, first, &samples[0]) &&
        fit_move_agrees(asker, first, &samples[SAMPLES])) { // the last sector continues through 0
        sectors->count--;
        for (int i = 0; i < sectors->count; i++) {
            sectors->items[i] = sectors->items[i + 1];
        }
    }
    assert(!valid || sectors->count > 0);
    free(samples);
    return valid;
}

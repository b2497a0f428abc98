#include "search/pair/outline.h"

#include "base/memory.h"
#include "scheduler/model/random.h"
#include "search/pair/charting.h"
#include "search/plane.h"

#include <stdlib.h>

// In degrees.
#define SAME_NUMBER 1e-7
#define EVEN_CHANGE 0.01

enum { PIECE_NUMBERS = 4 };

// The side of the line that a move is on counts as a kind, since right and wrong often part where that changes.
static void add_piece(Outline *outline, const ChartPiece *piece) {
    Vec2 point = unit_vector(piece->centre);
    Move move = piece_answer(piece, point, piece->centre);
    double angle = vec_is_zero(move.target) ? 0 : angle_tidy(vec_direction(vec_ratio(move.target, point)));
    double length = vec_length(move.target);
    const int kinds[] = {(int)piece->shape, piece->light,           piece->terminate,
                         length == 0,       (int)floor(angle / 90), (int)ceil(angle / 90)};
    for (size_t i = 0; i < COUNT_OF(kinds); i++) {
        outline->kinds = random_mix(outline->kinds + (uint64_t)kinds[i] + 1);
    }
    double *numbers = &outline->numbers[outline->count];
    numbers[0] = piece->centre;
    numbers[1] = piece->reach;
    numbers[2] = angle;
    numbers[3] = vec_argument((Vec2){1, length});
    outline->count += PIECE_NUMBERS;
}

bool outline_make(Outline *outline, Asker *asker) {
    Chart chart;
    bool made = chart_make(&chart, 0, asker);
    *outline = (Outline){.phi = asker->model->phi,
                         .numbers = allocate((size_t)chart.piece_count, PIECE_NUMBERS * sizeof(double))};
    for (int i = 0; made && i < chart.piece_count; i++) {
        add_piece(outline, &chart.pieces[i]);
    }
    chart_free(&chart);
    return made;
}

void outline_free(Outline *outline) {
    free(outline->numbers);
    *outline = (Outline){0};
}

// Whether `middle` lies at this share of the way from `low` to `high`.
static bool is_between(const Outline *low, const Outline *middle, const Outline *high, double share, double tolerance) {
    bool between = low->kinds == middle->kinds && middle->kinds == high->kinds && low->count == middle->count &&
                   middle->count == high->count;
    for (int i = 0; between && i < middle->count; i++) {
        double expected = low->numbers[i] + share * angle_signed(high->numbers[i] - low->numbers[i]);
        between = fabs(angle_signed(middle->numbers[i] - expected)) <= tolerance;
    }
    return between;
}

bool outlines_equal(const Outline *a, const Outline *b) {
    return is_between(a, b, a, 0, SAME_NUMBER);
}

bool outlines_line_up(const Outline *low, const Outline *middle, const Outline *high) {
    return is_between(low, middle, high, (middle->phi - low->phi) / (high->phi - low->phi), EVEN_CHANGE);
}

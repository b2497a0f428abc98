#include "search/pair/settle.h"

#include "base/memory.h"
#include "search/pair/script.h"
#include "search/pair/solve.h"
#include "search/plane.h"

#include <string.h>

enum { SHORTENING_WORK = 40000, WORK_PER_TURN_SAVED = 15000, MAX_FURTHER_WORK = 400000, LONGEST_DROP = 4 };

static Grade close_loop(Search *search, Lasso *lasso) {
    const Lasso proposed = *lasso;
    Grade grade = solve_numbers(search, lasso);
    if (!grade && proposed.lead) { // the first pass inherits a move from the lead, and the second does not
        *lasso = proposed;
        grade = lasso_unroll(lasso) ? solve_numbers(search, lasso) : GRADE_NONE;
    }
    if (!grade) {
        *lasso = proposed;
        grade = solve_by_repeating(search, lasso);
    }
    return grade;
}

static void replace_tokens(Lasso *lasso, double share) {
    for (int i = 0; i < 2 * lasso->count; i++) {
        Part *part = &lasso->turns[i / 2].of[i % 2];
        part->share = part_is_token(part) ? share : part->share;
    }
}

// In the graph a token is no move at all. A fair share in its place makes the plainer counterexample.
static Grade close_with_tokens(Search *search, Lasso *lasso) {
    static const double shares[] = {0.25, 1.0 / 64, 1.0 / 2048};
    Lasso plain = *lasso;
    replace_tokens(lasso, TOKEN_SHARE);
    bool has_tokens = memcmp(plain.turns, lasso->turns, (size_t)lasso->count * sizeof(Turn)) != 0;
    Grade grade = close_loop(search, lasso);
    for (size_t i = 0; has_tokens && grade && i < COUNT_OF(shares); i++) {
        plain = *lasso;
        replace_tokens(&plain, shares[i]);
        if (close_loop(search, &plain) == GRADE_EXACT) {
            *lasso = plain;
            return GRADE_EXACT;
        }
    }
    return grade;
}

typedef struct {
    Search *search;
    Lasso *lasso;
    Grade grade;
    int64_t until;
    Lasso trial;
} Shortening;

static Lasso *begin_trial(Shortening *shortening) {
    shortening->trial = *shortening->lasso;
    return &shortening->trial;
}

static bool keep_trial(Shortening *shortening, Grade (*grade_of)(Search *, Lasso *)) {
    Grade grade =
        shortening->search->work < shortening->until ? grade_of(shortening->search, &shortening->trial) : GRADE_NONE;
    if (grade >= shortening->grade) {
        shortening->grade = grade;
        *shortening->lasso = shortening->trial;
        return true;
    }
    return false;
}

static Grade as_it_is(Search *search, Lasso *lasso) {
    return lasso_grade(search, lasso);
}

static bool drop_turns(Shortening *shortening, int first, int count) {
    Lasso *trial = begin_trial(shortening);
    int end = first < trial->lead ? trial->lead : trial->count;
    if (first + count > end || (first >= trial->lead && count == trial->count - trial->lead)) {
        return false;
    }
    memmove(&trial->turns[first], &trial->turns[first + count], (size_t)(trial->count - first - count) * sizeof(Turn));
    trial->lead -= first < trial->lead ? count : 0;
    trial->count -= count;
    return keep_trial(shortening, solve_numbers);
}

static void drop_needless_turns(Shortening *shortening) {
    for (int count = LONGEST_DROP; count > 0; count--) {
        for (int first = 0; first < shortening->lasso->count;) {
            first += !drop_turns(shortening, first, count);
        }
    }
}

// Leaves a robot out of a round, or lets a cut move finish, or gives its share a round value.
static void simplify_part(Shortening *shortening, int index, int robot) {
    const Turn *turn = &shortening->lasso->turns[index];
    const Part part = turn->of[robot];
    if (part.piece != NO_LOOK && turn->of[!robot].piece != NO_LOOK &&
        shortening->search->model->timing != TIMING_FSYNC) {
        begin_trial(shortening)->turns[index].of[robot] = (Part){.piece = NO_LOOK};
        if (keep_trial(shortening, as_it_is)) {
            return;
        }
    }
    const double shares[] = {1, 0.5, rint(part.share * 10) / 10, rint(part.share * 100) / 100};
    for (size_t i = !part_is_cut(&part); part.share > 0 && part.share < 1 && i < COUNT_OF(shares); i++) {
        Part *changed = &begin_trial(shortening)->turns[index].of[robot];
        changed->share = shares[i];
        changed->pinned = true;
        if (shares[i] > 0 && (shares[i] < 1 || part_is_cut(&part)) && keep_trial(shortening, solve_numbers)) {
            return;
        }
    }
}

static void round_angles(Shortening *shortening) {
    static const double steps[] = {90, 15, 5, 1, 0.1, 0.01};
    for (int deviation = 0; deviation < 2; deviation++) {
        for (size_t i = 0; i < COUNT_OF(steps); i++) {
            Lasso *trial = begin_trial(shortening);
            double *angle = deviation ? &trial->frames.deviation : &trial->direction;
            *angle = angle_tidy(rint(*angle / steps[i]) * steps[i]);
            if (fabs(trial->frames.deviation) <= shortening->search->model->phi && keep_trial(shortening, as_it_is)) {
                break;
            }
        }
    }
}

static Grade shorten(Search *search, Lasso *lasso, Grade grade) {
    Shortening shortening = {.search = search, .lasso = lasso, .grade = grade, .until = search->work + SHORTENING_WORK};
    drop_needless_turns(&shortening);
    for (int i = 0; i < 2 * lasso->count; i++) {
        simplify_part(&shortening, i / 2, i % 2);
    }
    shortening.until = INT64_MAX;
    round_angles(&shortening);
    return shortening.grade;
}

static size_t length_of(const Finding *finding) {
    return script_length(&finding->scenario.adversary);
}

// The longer the first counterexample, the more work a shorter one is worth.
static void note_record(Search *search, const Lasso *lasso, Grade grade) {
    if (grade == GRADE_EXACT) {
        int64_t further = (int64_t)(lasso->count - 1) * WORK_PER_TURN_SAVED;
        int64_t until = search->work + (further < MAX_FURTHER_WORK ? further : MAX_FURTHER_WORK);
        search->until = search->finding->grade == GRADE_EXACT && search->until < until ? search->until : until;
        search->longest = lasso->count - 1 < search->longest ? lasso->count - 1 : search->longest;
    }
}

// The chart is only near the truth where a piece is curved, so the numbers may need solving again.
static Grade confirm(Search *search, Lasso *lasso) {
    Finding found = {.lost_digits = search->finding->lost_digits, .coverage = search->finding->coverage};
    lasso->live = true;
    Grade grade = close_loop(search, lasso);
    if (!grade || !script_refutes(search, lasso, &found)) {
        return GRADE_NONE;
    }
    found.grade = grade;
    Finding *best = search->finding;
    if (grade > best->grade || (grade == best->grade && length_of(&found) < length_of(best))) {
        note_record(search, lasso, grade);
        finding_free(best);
        *best = found;
    } else {
        finding_free(&found);
    }
    return grade;
}

Grade settle(Search *search, Lasso *lasso) {
    search->finding->coverage.proposals++;
    lasso->live = false;
    Grade grade = close_with_tokens(search, lasso);
    if (!grade || (grade == GRADE_LIMIT && search->finding->grade)) {
        return GRADE_NONE;
    }
    Lasso shortened = *lasso;
    shorten(search, &shortened, grade);
    grade = confirm(search, &shortened);
    return grade ? grade : confirm(search, lasso);
}

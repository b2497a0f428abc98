// The method for rules with arcs and turns: it keeps directions, and forgets lengths.
#include "base/growth.h"
#include "proof/plane/covering.h"
#include "proof/plane/explanation.h"
#include "proof/plane/obligations.h"
#include "proof/zones/checker.h"
#include "proof/zones/evidence.h"

#include <stdlib.h>

enum { MOST_COLORS = 16 };

static bool covers(const Claim *claim, Error *why_not) {
    return claim->colors <= MOST_COLORS || FAIL(why_not, "a proof by directions takes at most %d colours", MOST_COLORS);
}

// What the pieces that have been checked add up to.
typedef struct {
    Progress progress;
    size_t total, count;
    PhiSpan *spans;
    double widest;
    Text explanation; // of the widest
} Checked;

static bool report(void *context, double share_done) {
    const Checked *checked = context;
    return progress_report(checked->progress, ((double)checked->count + share_done) / (double)checked->total);
}

static void note_piece(Checked *checked, const Piece *piece) {
    double width = fraction_value(piece->span.to) - fraction_value(piece->span.from);
    if (checked->count == 0 || width > checked->widest) {
        checked->widest = width;
        text_clear(&checked->explanation);
        if (checked->total > 1) {
            text_printf(&checked->explanation, "The range falls into %zu pieces. The widest is phi in ",
                        checked->total);
            span_write(piece->span, &checked->explanation);
            text_add(&checked->explanation, ", and goes like this.\n");
        }
        explain_piece(piece, &checked->explanation);
    }
    checked->spans = make_room(checked->spans, checked->count, sizeof(PhiSpan));
    checked->spans[checked->count++] = piece->span;
}

static ProofStatus check_piece(const Claim *claim, const cJSON *item, Checked *checked, Account *account) {
    Piece piece;
    Error error;
    ProofStatus status = piece_read(item, claim, &piece, &error);
    if (status == PROOF_HOLDS) {
        status = piece_check(&piece, (Progress){.report = report, .context = checked}, &error);
    }
    if (status == PROOF_HOLDS && !sample_holds_for(&piece.system.sample, piece.span)) {
        error_set(&error, "it holds at its sample, but not for every phi of its span");
        status = PROOF_FAILS;
    }
    if (status == PROOF_HOLDS) {
        account->size += (int64_t)piece.region_count;
        note_piece(checked, &piece);
    } else if (status != PROOF_HALTED) {
        text_printf(&account->text, "piece %zu: %s\n", checked->count, error.text);
    }
    piece_free(&piece);
    return status;
}

static ProofStatus check(const Claim *claim, const cJSON *evidence, Progress progress, Account *account) {
    if (!cJSON_IsArray(evidence)) {
        text_add(&account->text, "expected a list of pieces\n");
        return PROOF_MALFORMED;
    }
    Checked checked = {.progress = progress, .total = (size_t)cJSON_GetArraySize(evidence)};
    ProofStatus status = PROOF_HOLDS;
    for (const cJSON *item = evidence->child; item && status == PROOF_HOLDS; item = item->next) {
        status = check_piece(claim, item, &checked, account);
    }
    if (status == PROOF_HOLDS && !spans_make_range(claim, checked.spans, checked.count)) {
        text_add(&account->text, "the pieces' spans do not make up the claim's phi\n");
        status = PROOF_FAILS;
    }
    text_add(&account->text, status == PROOF_HOLDS ? text_string(&checked.explanation) : "");
    text_free(&checked.explanation);
    free(checked.spans);
    return status;
}

const Method METHOD_DIRECTIONS = {"directions", covers, covering_find, check, obligations_write};

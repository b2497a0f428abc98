// The method "directions", for rules with arcs and turns. It keeps the directions of a few vectors and forgets their
// lengths. The evidence is a list of pieces, each for one span of phi. See "The method" in docs/prove.md.
//
// `check` and `check_piece` decide whether evidence is accepted, so they are trusted, together with zones/. The other
// files of this folder search, explain and write SMT, and acceptance does not depend on them.
#include "base/growth.h"
#include "proof/plane/covering.h"
#include "proof/plane/explanation.h"
#include "proof/plane/obligations.h"
#include "proof/plane/piece_writer.h"
#include "proof/zones/checker.h"
#include "proof/zones/evidence.h"

#include <assert.h>
#include <stdlib.h>

enum { MAX_DIRECTION_COLORS = 16 };

static bool covers(const Claim *claim, Error *why_not) {
    return claim->colors <= MAX_DIRECTION_COLORS ||
           FAIL(why_not, "a proof by directions takes at most %d colours", MAX_DIRECTION_COLORS);
}

// What is kept of the pieces that have been accepted so far.
typedef struct {
    size_t total, count;
    PhiSpan *spans;
    double max_width;
    Text widest_text; // the explanation of the piece with the widest span
} CheckedPieces;

static void record_piece(CheckedPieces *checked, const Piece *piece) {
    assert(checked->count < checked->total);
    double width = fraction_value(piece->span.to) - fraction_value(piece->span.from);
    if (checked->count == 0 || width > checked->max_width) {
        checked->max_width = width;
        text_clear(&checked->widest_text);
        if (checked->total > 1) {
            text_printf(&checked->widest_text, "The range falls into %zu pieces. The widest is phi in ",
                        checked->total);
            span_write(piece->span, &checked->widest_text);
            text_add(&checked->widest_text, ", and goes like this.\n");
        }
        explain_piece(piece, &checked->widest_text);
    }
    checked->spans = grow_array(checked->spans, checked->count, sizeof(PhiSpan));
    checked->spans[checked->count++] = piece->span;
}

static ProofStatus check_piece(const Claim *claim, const cJSON *item, Progress progress, CheckedPieces *checked,
                               ProofExplanation *explanation) {
    Piece piece;
    Error error;
    ProofStatus status = piece_read(item, claim, &piece, &error);
    if (status == PROOF_HOLDS) {
        status = piece_check(&piece, progress, &error);
    }
    if (status == PROOF_HOLDS && !sample_holds_for(&piece.system.sample, piece.span)) {
        error_set(&error, "it holds at its sample, but not for every phi of its span");
        status = PROOF_FAILS;
    }
    if (status == PROOF_HOLDS) {
        explanation->size += (int64_t)piece.region_count;
        record_piece(checked, &piece);
    } else if (status != PROOF_CANCELLED) {
        text_printf(&explanation->text, "piece %zu: %s\n", checked->count, error.text);
    }
    piece_free(&piece);
    return status;
}

static ProofStatus check(const Claim *claim, const cJSON *evidence, Progress progress, ProofExplanation *explanation) {
    if (!cJSON_IsArray(evidence)) {
        text_add(&explanation->text, "expected a list of pieces\n");
        return PROOF_MALFORMED;
    }
    CheckedPieces checked = {.total = (size_t)cJSON_GetArraySize(evidence)};
    ProofStatus status = PROOF_HOLDS;
    for (const cJSON *item = evidence->child; item && status == PROOF_HOLDS; item = item->next) {
        double done = (double)checked.count, total = (double)checked.total;
        status =
            check_piece(claim, item, progress_part(progress, done / total, (done + 1) / total), &checked, explanation);
    }
    assert(status != PROOF_HOLDS || checked.count == checked.total);
    if (status == PROOF_HOLDS && !spans_cover_range(claim, checked.spans, checked.count)) {
        text_add(&explanation->text, "the pieces' spans do not make up the claim's phi\n");
        status = PROOF_FAILS;
    }
    text_add(&explanation->text, status == PROOF_HOLDS ? text_string(&checked.widest_text) : "");
    text_free(&checked.widest_text);
    free(checked.spans);
    return status;
}

const ProofMethod METHOD_DIRECTIONS = {
    .name = "directions", .covers = covers, .find = covering_find, .check = check, .write_smt = obligations_write};

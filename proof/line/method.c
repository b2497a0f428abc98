// The method "lengths", for rules that ignore direction and move along the line through the robots. docs/lights.md
// describes it.
//
// Such a proof trusts `check` below, which decides acceptance, and what it calls: evidence.c, invariant.c, checker.c,
// steps.c and tails.c. Like every proof, it also trusts proof.c, claim.c and the readers of JSON and rules. Acceptance
// does not depend on find.c, explanation.c or smt.c.
#include "proof/line/line.h"

#include <assert.h>

static ProofStatus check(const Claim *claim, const cJSON *evidence, Progress progress, ProofExplanation *explanation) {
    LineModel model;
    LineInvariant invariant = {0};
    Error error;
    line_model_init(&model, claim);
    ProofStatus status = line_invariant_read(evidence, &invariant, &error)
                             ? line_check(claim, &model, &invariant, progress, &error)
                             : PROOF_MALFORMED;
    if (status == PROOF_HOLDS) {
        line_explain(&model, &invariant, &explanation->text);
    } else if (status != PROOF_CANCELLED) {
        text_printf(&explanation->text, "%s\n", error.text);
    }
    explanation->size = invariant.count;
    line_invariant_free(&invariant);
    return status;
}

static void write_smt(const Claim *claim, const cJSON *evidence, Text *out) {
    LineModel model;
    LineInvariant invariant = {0};
    line_model_init(&model, claim);
    bool is_read = line_invariant_read(evidence, &invariant, &(Error){0});
    assert(is_read); // `check` has already read the same evidence
    (void)is_read;
    line_write_smt(claim, &model, &invariant, out);
    line_invariant_free(&invariant);
}

const ProofMethod METHOD_LENGTHS = {
    .name = "lengths", .covers = line_covers, .find = line_find, .check = check, .write_smt = write_smt};

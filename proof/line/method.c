#include "proof/line/line.h"

static ProofStatus check(const Claim *claim, const cJSON *evidence, Progress progress, Account *account) {
    LineModel model;
    LineInvariant invariant = {0};
    Error fault;
    line_model_init(&model, claim);
    ProofStatus status = line_invariant_read(evidence, &invariant, &fault)
                             ? line_check(claim, &model, &invariant, progress, &fault)
                             : PROOF_MALFORMED;
    if (status == PROOF_HOLDS) {
        line_explain(&model, &invariant, &account->text);
    } else if (status != PROOF_HALTED) {
        text_printf(&account->text, "%s\n", fault.text);
    }
    account->size = invariant.count;
    line_invariant_free(&invariant);
    return status;
}

static void write_smt(const Claim *claim, const cJSON *evidence, Text *out) {
    LineModel model;
    LineInvariant invariant = {0};
    line_model_init(&model, claim);
    line_invariant_read(evidence, &invariant, &(Error){0});
    line_write_smt(claim, &model, &invariant, out);
    line_invariant_free(&invariant);
}

const Method METHOD_LENGTHS = {
    .name = "lengths", .covers = line_covers, .find = line_find, .check = check, .write_smt = write_smt};

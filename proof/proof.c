#include "proof/proof.h"

#include "base/fields.h"
#include "base/memory.h"

#include <string.h>

static const Method *const METHODS[] = {&METHOD_LENGTHS, &METHOD_DIRECTIONS};

// Finding takes most of the time, and checking the rest.
typedef struct {
    Progress progress;
    double begin, length;
} ProgressShare;

static bool report(void *context, double share_done) {
    const ProgressShare *share = context;
    return progress_report(share->progress, share->begin + share->length * share_done);
}

static void write_certificate(const Claim *claim, const Method *method, const Text *evidence, Text *out) {
    text_printf(out, "{\"format\":%d,\"method\":\"%s\",\n\"claim\":", FORMAT_VERSION, method->name);
    claim_write(claim, out);
    text_printf(out, ",\n\"evidence\":%s}\n", text_string(evidence));
}

// From its text, so that what is proved is exactly what `askew verify` will accept.
static void check_own_certificate(Progress progress, Proof *proof) {
    Error error;
    Claim claim = {0};
    Proof checked = {.status = PROOF_MALFORMED};
    cJSON *certificate = json_read(proof->certificate.data, proof->certificate.length, &error);
    if (certificate) {
        proof_verify(certificate, progress, &claim, &checked, NULL);
    } else {
        text_printf(&checked.account.text, "%s\n", error.text);
    }
    text_clear(&proof->account.text);
    text_add(&proof->account.text, checked.status == PROOF_HOLDS ? "" : "The checker did not accept what was found: ");
    text_add(&proof->account.text, text_string(&checked.account.text));
    proof->account.size = checked.account.size;
    proof->status = checked.status == PROOF_MALFORMED ? PROOF_FAILS : checked.status;
    proof_free(&checked);
    claim_free(&claim);
    cJSON_Delete(certificate);
}

static void try_method(const Claim *claim, const Method *method, Progress progress, Proof *proof) {
    Text evidence = {0};
    *proof = (Proof){.method = method};
    proof->status = method->find(claim, (Progress){.report = report, .context = &(ProgressShare){progress, 0, 0.8}},
                                 &evidence, &proof->account);
    if (proof->status == PROOF_HOLDS) {
        write_certificate(claim, method, &evidence, &proof->certificate);
    }
    text_free(&evidence);
    if (proof->status == PROOF_HOLDS) {
        check_own_certificate((Progress){.report = report, .context = &(ProgressShare){progress, 0.8, 0.2}}, proof);
    }
    if (proof->status != PROOF_HOLDS) {
        text_free(&proof->certificate);
    }
}

// A method that comes earlier knows more about the claims that it covers, so only the first is tried.
void proof_find(const Claim *claim, Progress progress, Proof *proof) {
    Error why_not;
    for (size_t i = 0; i < COUNT_OF(METHODS); i++) {
        if (METHODS[i]->covers(claim, &why_not)) {
            try_method(claim, METHODS[i], progress, proof);
            return;
        }
    }
    *proof = (Proof){.status = PROOF_FAILS};
    text_printf(&proof->account.text, "No method covers it: %s.\n", why_not.text);
}

static bool read_envelope(const cJSON *certificate, Claim *claim, const Method **method, Error *error) {
    static const char *const keys[] = {"format", "method", "claim", "evidence", NULL};
    const char *name = json_get_string(certificate, "method");
    if (!name) {
        return FAIL(error, "this is no certificate; askew prove --out writes one");
    }
    for (size_t i = 0; i < COUNT_OF(METHODS); i++) {
        *method = strcmp(METHODS[i]->name, name) == 0 ? METHODS[i] : *method;
    }
    return format_read(json_get(certificate, "format"), error) && read_object(certificate, keys, error) &&
           (*method || FAIL(error, "method: \"%s\" is unknown", excerpt(name).text)) &&
           require_field(certificate, "claim", error) && require_field(certificate, "evidence", error) &&
           (claim_read(json_get(certificate, "claim"), claim, error) || FAIL_IN(error, "claim"));
}

void proof_verify(const cJSON *certificate, Progress progress, Claim *claim, Proof *proof, Text *smt) {
    Error error;
    *claim = (Claim){0};
    *proof = (Proof){0};
    if (!read_envelope(certificate, claim, &proof->method, &error)) {
        proof->status = PROOF_MALFORMED;
    } else if (!proof->method->covers(claim, &error)) {
        proof->status = PROOF_FAILS;
    } else {
        const cJSON *evidence = json_get(certificate, "evidence");
        proof->status = proof->method->check(claim, evidence, progress, &proof->account);
        if (smt && (proof->status == PROOF_HOLDS || proof->status == PROOF_FAILS)) {
            proof->method->write_smt(claim, evidence, smt);
        }
        return;
    }
    text_printf(&proof->account.text, "%s\n", error.text);
}

void proof_free(Proof *proof) {
    text_free(&proof->account.text);
    text_free(&proof->certificate);
}

// A certificate is a claim, the name of a method, and that method's evidence. This file writes and reads that envelope,
// and passes the evidence to the method. A proof that has just been found is verified like any other certificate, so an
// error in a search can lose a proof but cannot produce a false one. See "Certificates" and "What is trusted" in
// docs/prove.md.
#include "proof/proof.h"

#include "base/fields.h"
#include "base/json_writer.h"
#include "base/memory.h"
#include "proof/smt_symbols.h"

#include <assert.h>
#include <string.h>

static const ProofMethod *const METHODS[] = {&METHOD_LENGTHS, &METHOD_DIRECTIONS};

// The share of the progress bar for the search, which takes most of the time. The check has the rest.
#define SEARCH_SHARE 0.8

static void write_certificate(const Claim *claim, const ProofMethod *method, const Text *evidence, Text *out) {
    json_open_object(out);
    json_add_int(out, "format", FORMAT_VERSION);
    json_add_string(out, "method", method->name);
    json_new_line(out, 0);
    claim_write(claim, json_key(out, "claim"));
    json_new_line(out, 0);
    json_add_raw(out, "evidence", text_string(evidence));
    json_close_object(out);
    text_add_char(out, '\n');
}

// Checks the certificate from its text, so that what is proved is exactly what `askew verify` will accept.
static void check_own_certificate(Progress progress, Proof *proof) {
    Error error;
    Claim claim = {0};
    Proof checked = {.status = PROOF_MALFORMED};
    cJSON *certificate = json_read(proof->certificate.data, proof->certificate.length, &error);
    if (certificate) {
        proof_verify(certificate, progress, &claim, &checked, NULL);
    } else {
        text_printf(&checked.explanation.text, "%s\n", error.text);
    }
    text_clear(&proof->explanation.text);
    text_add(&proof->explanation.text,
             checked.status == PROOF_HOLDS ? "" : "The checker did not accept what was found: ");
    text_add(&proof->explanation.text, text_string(&checked.explanation.text));
    proof->explanation.size = checked.explanation.size;
    proof->status = checked.status == PROOF_MALFORMED ? PROOF_FAILS : checked.status;
    proof_free(&checked);
    claim_free(&claim);
    cJSON_Delete(certificate);
}

static void try_method(const Claim *claim, const ProofMethod *method, Progress progress, Proof *proof) {
    Text evidence = {0};
    *proof = (Proof){.method = method};
    proof->status = method->find(claim, progress_part(progress, 0, SEARCH_SHARE), &evidence, &proof->explanation);
    if (proof->status == PROOF_HOLDS) {
        assert(evidence.length > 0);
        write_certificate(claim, method, &evidence, &proof->certificate);
    }
    text_free(&evidence);
    if (proof->status == PROOF_HOLDS) {
        check_own_certificate(progress_part(progress, SEARCH_SHARE, 1), proof);
    }
    if (proof->status != PROOF_HOLDS) {
        text_free(&proof->certificate);
    }
    assert(proof->status != PROOF_MALFORMED);
}

// An earlier method in METHODS is more precise on the claims that it covers, so only the first that applies is tried.
void proof_find(const Claim *claim, Progress progress, Proof *proof) {
    Error why_not;
    for (size_t i = 0; i < COUNT_OF(METHODS); i++) {
        if (METHODS[i]->covers(claim, &why_not)) {
            try_method(claim, METHODS[i], progress, proof);
            return;
        }
    }
    *proof = (Proof){.status = PROOF_FAILS};
    text_printf(&proof->explanation.text, "No method covers it: %s.\n", why_not.text);
}

static bool read_envelope(const cJSON *certificate, Claim *claim, const ProofMethod **method, Error *error) {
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
        proof->status = proof->method->check(claim, evidence, progress, &proof->explanation);
        assert(proof->status == PROOF_CANCELLED || proof->explanation.text.length > 0);
        if (smt && (proof->status == PROOF_HOLDS || proof->status == PROOF_FAILS)) {
            Text plain = {0};
            proof->method->write_smt(claim, evidence, &plain);
            smt_add_with_prefixes(text_string(&plain), smt);
            text_free(&plain);
        }
        return;
    }
    text_printf(&proof->explanation.text, "%s\n", error.text);
}

void proof_free(Proof *proof) {
    text_free(&proof->explanation.text);
    text_free(&proof->certificate);
}

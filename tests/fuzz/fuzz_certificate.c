// Verifies arbitrary bytes as a certificate, and writes their SMT obligations. If the certificate is accepted, its
// claim must be unchanged by writing and reading it.
#include "base/json.h"
#include "proof/proof.h"
#include "tests/fuzz/fuzz.h"

#include <string.h>

static void assert_reads_back(const Claim *claim) {
    Text first = {0}, second = {0};
    Error error;
    Claim again;
    claim_write(claim, &first);
    cJSON *json = json_read(first.data, first.length, &error);
    bool is_read = json && claim_read(json, &again, &error);
    assert(is_read);
    claim_write(&again, &second);
    assert(strcmp(first.data, second.data) == 0);
    claim_free(&again);
    cJSON_Delete(json);
    text_free(&first);
    text_free(&second);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    cJSON *certificate = json_read((const char *)data, size, &(Error){""});
    if (!certificate) {
        return 0;
    }
    Claim claim;
    Proof proof;
    Text smt = {0};
    proof_verify(certificate, (Progress){0}, &claim, &proof, &smt);
    assert(proof.explanation.text.length > 0);
    if (proof.status == PROOF_HOLDS) {
        assert_reads_back(&claim);
    }
    text_free(&smt);
    proof_free(&proof);
    claim_free(&claim);
    cJSON_Delete(certificate);
    return 0;
}

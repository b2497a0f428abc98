#include "daemon/job_key.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_ID_DIGITS = 15 };

const JobKindNames JOB_KINDS[] = {[JOB_RUN] = {"run", "runs", "", "run.json"},
                                  [JOB_CHECK] = {"check", "checks", "checks/", "check.json"},
                                  [JOB_PROOF] = {"proof", "proofs", "proofs/", "proof.json"},
                                  [JOB_SWEEP] = {"sweep", "sweeps", "sweeps/", "sweep.json"}};

JobId job_id(int64_t number) {
    JobId id;
    snprintf(id.text, sizeof id.text, "%06" PRId64, number);
    return id;
}

int64_t job_number(const char *id) {
    size_t digits = strspn(id, "0123456789");
    return id[digits] || digits > MAX_ID_DIGITS ? 0 : strtoll(id, NULL, 10);
}

// Linked in the place of search/diagnosis.c, it gives an askew that prints how long each diagnosis took. It includes
// that file with the function renamed, since the linker's --wrap misses calls after link-time optimisation.
#include "search/diagnosis.h"

#include <inttypes.h>
#include <stdio.h>
#include <uv.h>

static __typeof__(diagnose) untimed_diagnose;
// NOLINTBEGIN(readability-identifier-naming, bugprone-suspicious-include)
#define diagnose untimed_diagnose
#include "search/diagnosis.c"
#undef diagnose
// NOLINTEND(readability-identifier-naming, bugprone-suspicious-include)

bool diagnose(const Scenario *script, Oracle oracle, int max_dependencies, Confirmation *confirmation,
              int64_t *questions, Error *error) {
    uint64_t began = uv_hrtime();
    bool answered = untimed_diagnose(script, oracle, max_dependencies, confirmation, questions, error);
    fprintf(stderr, "diagnosis_ns %" PRIu64 "\n", uv_hrtime() - began);
    return answered;
}

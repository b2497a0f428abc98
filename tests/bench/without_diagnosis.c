// Linked in the place of search/diagnosis.c, it gives an askew that stops searching at its first failure.
#include "search/diagnosis.h"

// NOLINTNEXTLINE(readability-non-const-parameter): the signature is that of the real one
bool diagnose(const Scenario *script, Oracle oracle, int max_dependencies, Confirmation *confirmation,
              int64_t *questions, Error *error) {
    (void)script, (void)oracle, (void)max_dependencies, (void)questions, (void)error;
    confirmation->depends_on = 0;
    return true;
}

// Keeps the names in an SMT file apart from those that a solver has built in.
#ifndef ASKEW_PROOF_SMT_SYMBOLS_H
#define ASKEW_PROOF_SMT_SYMBOLS_H

#include "base/text.h"

// Appends the SMT-LIB text, with a prefix on every name that is not one of the language's own words.
void smt_add_with_prefixes(const char *smt, Text *out);

#endif

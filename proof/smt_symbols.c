// Solvers reserve more names than the standard does, and add some with each version. For example, z3 5 reads `choice`
// as a binder, and then answers other questions than were asked. The encodings are written with plain names, and this
// pass renames all of them, so that none can be forgotten.
#include "proof/smt_symbols.h"

#include "base/memory.h"

#include <ctype.h>
#include <string.h>

#define PREFIX "a_"

// The words of SMT-LIB that the encodings use. A solver rejects a file that uses any other, since that gets the prefix.
static const char *const KEYWORDS[] = {"set-logic", "QF_LRA", "QF_LIRA", "declare-const", "define-fun", "assert",
                                       "check-sat", "push",   "pop",     "Bool",          "Int",        "Real",
                                       "true",      "false",  "not",     "and",           "or",         "xor",
                                       "distinct",  "ite",    "let"};

static bool is_keyword(const char *word, size_t length) {
    for (size_t i = 0; i < COUNT_OF(KEYWORDS); i++) {
        if (strncmp(KEYWORDS[i], word, length) == 0 && KEYWORDS[i][length] == '\0') {
            return true;
        }
    }
    return false;
}

void smt_add_with_prefixes(const char *smt, Text *out) {
    text_add(out, "; Every name has the prefix " PREFIX ", which the comments leave out.\n");
    for (size_t length; *smt; smt += length) {
        length = strcspn(smt, *smt == ';' ? "\n" : " \n();");
        length += length == 0;
        if (isalpha((unsigned char)*smt) && !is_keyword(smt, length)) {
            text_add(out, PREFIX);
        }
        text_add_bytes(out, smt, length);
    }
}

// Flags that name a file to write, such as --out and --trace.
#ifndef ASKEW_CLI_OUTPUT_FLAGS_H
#define ASKEW_CLI_OUTPUT_FLAGS_H

#include "base/options.h"
#include "runtime/files/output.h"

// Call this before any work. If the flag is given, its file must be writable, and must not be an operand or a file
// named in --exec or --judge. A failure is bad input.
bool output_check(const Arguments *arguments, const char *flag, Error *error);

// Saves `content` to the file that the flag names, if it is given. If `content` is empty, the file is left alone, and a
// note says that there is no such `thing`.
bool output_save_result(const Arguments *arguments, const char *flag, const char *thing, const Text *content,
                        Error *error);

#endif

// The flags with which `askew view` and `askew plot` turn their input file into a history.
#ifndef ASKEW_CLI_SOURCE_FLAGS_H
#define ASKEW_CLI_SOURCE_FLAGS_H

#include "base/options.h"
#include "view/history/source.h"

// Opens the source's trace. A scenario is played first, by its built-in algorithm or by the controller of --exec.
ExitCode history_from_flags(Source *source, const Arguments *arguments, const CancelToken *cancel, History *history,
                            Error *error);

#endif

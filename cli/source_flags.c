#include "cli/source_flags.h"

#include "cli/model_flags.h"

static ExitCode play_scenario(Source *source, const Arguments *arguments, const CancelToken *cancel, Error *error) {
    Arguments with_source = *arguments;
    with_source.operands = (const char *[]){source->path}; // the operand may be a pipe, which has already been read
    Scenario scenario;
    if (!scenario_load(&with_source, &scenario, error)) {
        return EXIT_BAD_INPUT;
    }
    ExitCode code = source_play(source, &scenario, flag_value(arguments, "exec"), cancel, error);
    scenario_free(&scenario);
    return code;
}

ExitCode history_from_flags(Source *source, const Arguments *arguments, const CancelToken *cancel, History *history,
                            Error *error) {
    ExitCode code = source->kind == SOURCE_SCENARIO ? play_scenario(source, arguments, cancel, error) : EXIT_OK;
    return code == EXIT_OK ? source_open_history(source, flag_value(arguments, "exec"), cancel, history, error) : code;
}

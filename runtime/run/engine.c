#include "runtime/run/engine.h"

#include "base/memory.h"
#include "proto/message.h"
#include "runtime/files/scenario_setup.h"

#include <stdlib.h>
#include <string.h>

static bool check_live_run(const Engine *engine, const Scenario *scenario, Error *error) {
    if (scenario->adversary.kind == ADVERSARY_MANUAL) {
        return FAIL(error, "adversary: manual takes its steps over HTTP; post the scenario to %s",
                    engine->kind == ENGINE_POOL ? "/api/runs" : "askew serve");
    }
    if (engine->kind == ENGINE_INLINE && scenario->clock == CLOCK_WALL) {
        return FAIL(error,
                    "the wall clock measures robot processes, and --engine inline has none; try --clock simulated");
    }
    for (int i = 0; i < scenario->fault_count && scenario->clock != CLOCK_SIMULATED; i++) {
        FaultKind kind = scenario->faults[i].kind;
        if (engine->kind == ENGINE_INLINE && !fault_is_model(kind)) {
            return FAIL(error, "faults[%d]: %s acts on robot processes and their links, and --engine inline has none",
                        i, FAULT_NAMES[kind]);
        }
    }
    return true;
}

static bool assign_controller(Engine *engine, const Scenario *scenario, const NamedController *controller,
                              Error *error) {
    bool is_wanted = false;
    for (int i = 0; i < scenario->robot_count; i++) {
        if (strcmp(scenario->robots[i].controller, controller->name) == 0) {
            engine->commands[i] = controller->command;
            is_wanted = true;
        }
    }
    return is_wanted || FAIL(error, "--controller: no robot of the scenario has \"controller\": \"%s\"",
                             excerpt(controller->name).text);
}

static bool assign_commands(Engine *engine, const EngineOptions *options, const Scenario *scenario, bool is_replay,
                            Error *error) {
    for (int i = 0; i < options->controller_count; i++) {
        if (!assign_controller(engine, scenario, &options->controllers[i], error)) {
            return false;
        }
    }
    for (int i = 0; i < scenario->robot_count; i++) {
        const char *wanted = scenario->robots[i].controller;
        bool wants_built_in = strcmp(wanted, BUILT_IN_CONTROLLER) == 0;
        if (!engine->commands[i] && !wants_built_in) {
            engine->commands[i] = options->exec;
        }
        if (!engine->commands[i] && *wanted && !wants_built_in && !is_replay) {
            return FAIL(error, "robots[%d] wants the controller \"%s\": give --controller NAME=CMD, --exec or --listen",
                        i, excerpt(wanted).text);
        }
        if (!engine->commands[i] && !scenario_require_built_in(scenario, error)) {
            return false;
        }
    }
    return true;
}

// A row must say who played, so a sweep cannot take whichever controllers are free.
static bool check_labels(const Scenario *scenario, Error *error) {
    for (int i = 0; strcmp(scenario->algorithm.name, EXTERNAL_ALGORITHM) == 0 && i < scenario->robot_count; i++) {
        if (!scenario->robots[i].controller[0]) {
            return FAIL(error, "controller: the algorithm is \"external\", so name the label of the robots that play");
        }
    }
    return true;
}

bool engine_init(Engine *engine, const EngineOptions *options, const Scenario *scenario, bool is_replay, Error *error) {
    *engine = (Engine){.kind = options->kind,
                       .url = options->url,
                       .wait_ms = options->wait_ms,
                       .commands = allocate((size_t)scenario->robot_count, sizeof(char *))};
    if ((is_replay || check_live_run(engine, scenario, error)) &&
        (engine->kind == ENGINE_POOL
             ? check_labels(scenario, error)
             : engine->kind == ENGINE_ATTACHED || assign_commands(engine, options, scenario, is_replay, error))) {
        return true;
    }
    engine_free(engine);
    return false;
}

void engine_free(Engine *engine) {
    free(engine->commands);
    engine->commands = NULL;
}

void engine_options_free(EngineOptions *options) {
    for (int i = 0; i < options->controller_count; i++) {
        free(options->controllers[i].name);
    }
    free(options->controllers);
    *options = (EngineOptions){0};
}

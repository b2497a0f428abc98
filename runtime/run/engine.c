#include "runtime/run/engine.h"

#include "base/memory.h"
#include "base/names.h"
#include "platform/access.h"
#include "proto/message.h"
#include "runtime/files/setting.h"

#include <stdlib.h>
#include <string.h>

enum { DEFAULT_WAIT_MS = 30000 };

const Option ENGINE_OPTIONS[] = {
    {"exec", "CMD", "a program that answers, run through the shell once for each robot"},
    {"controller", "NAME=CMD", "the same, for the robots that name this controller; may be repeated"},
    {"engine", "KIND", "processes (default), or inline for built-in algorithms"},
    {"listen", "URL", "start no robots, and wait for them to dial in over tcp://, ipc:// or ws://"},
    {"wait-ms", "MS", "how long to wait for them (default 30000)"},
    {"insecure", NULL, "listen beyond loopback without ASKEW_TOKEN"},
    {0}};

static bool choose_kind(Engine *engine, const Arguments *arguments, Error *error) {
    static const char *const names[] = {"processes", "inline", NULL};
    const char *name = flag_value(arguments, "engine");
    int kind = ENGINE_PROCESSES;
    if (name && !name_parse(names, name, "engine", &kind, error)) {
        return FAIL_IN(error, "--engine");
    }
    engine->url = flag_value(arguments, "listen");
    bool has_command = flag_value(arguments, "exec") || flag_value(arguments, "controller");
    if (has_command + (engine->url != NULL) + (kind == ENGINE_INLINE) > 1) {
        return FAIL(error, "--exec, --listen and --engine inline each say where the answers come from; give one");
    }
    engine->kind = engine->url ? ENGINE_ATTACHED : (EngineKind)kind;
    int64_t wait_ms = DEFAULT_WAIT_MS;
    bool valid = flag_integer(arguments, "wait-ms", 1, MAX_WAIT_MS, &wait_ms, error);
    engine->wait_ms = (int)wait_ms;
    return valid && (!engine->url || access_check_url(engine->url, flag_value(arguments, "insecure"), error) ||
                     FAIL_IN(error, "--listen"));
}

static bool check_live_run(const Engine *engine, const Scenario *scenario, Error *error) {
    if (scenario->adversary.kind == ADVERSARY_MANUAL) {
        return FAIL(error, "adversary: manual takes its steps over HTTP; post the scenario to askew serve");
    }
    if (engine->kind == ENGINE_INLINE && scenario->clock == CLOCK_WALL) {
        return FAIL(error, "the wall clock measures robot processes, and --engine inline has none");
    }
    for (int i = 0; i < scenario->fault_count; i++) {
        FaultKind kind = scenario->faults[i].kind;
        if (engine->kind == ENGINE_INLINE && !fault_is_model(kind)) {
            return FAIL(error, "faults[%d]: %s acts on robot processes and their links, and --engine inline has none",
                        i, FAULT_NAMES[kind]);
        }
        if (engine->kind == ENGINE_ATTACHED && fault_is_signal(kind)) {
            return FAIL(error,
                        "faults[%d]: %s is a signal, and with --listen askew does not start the robots; try partition",
                        i, FAULT_NAMES[kind]);
        }
    }
    return true;
}

static bool assign_controller(Engine *engine, const Scenario *scenario, const char *flag, Error *error) {
    size_t length = strcspn(flag, "=");
    if (length == 0 || !flag[length] || !flag[length + 1]) {
        return FAIL(error, "--controller: \"%s\" is not NAME=CMD", excerpt(flag).text);
    }
    bool is_wanted = false;
    for (int i = 0; i < scenario->robot_count; i++) {
        const char *wanted = scenario->robots[i].controller;
        if (strlen(wanted) == length && strncmp(wanted, flag, length) == 0) {
            engine->commands[i] = flag + length + 1;
            is_wanted = true;
        }
    }
    return is_wanted || FAIL(error, "--controller: no robot of the scenario has \"controller\": \"%s\"",
                             excerpt_bytes(flag, length).text);
}

static bool assign_commands(Engine *engine, const Arguments *arguments, const Scenario *scenario, bool is_replay,
                            Error *error) {
    for (const Flag *flag = arguments->flags; flag < arguments->flags + arguments->flag_count; flag++) {
        if (strcmp(flag->name, "controller") == 0 && !assign_controller(engine, scenario, flag->value, error)) {
            return false;
        }
    }
    for (int i = 0; i < scenario->robot_count; i++) {
        const char *wanted = scenario->robots[i].controller;
        bool wants_built_in = strcmp(wanted, BUILT_IN_CONTROLLER) == 0;
        if (!engine->commands[i] && !wants_built_in) {
            engine->commands[i] = flag_value(arguments, "exec");
        }
        if (!engine->commands[i] && *wanted && !wants_built_in && !is_replay) {
            return FAIL(error, "robots[%d] wants the controller \"%s\": give --controller NAME=CMD, --exec or --listen",
                        i, excerpt(wanted).text);
        }
        if (!engine->commands[i] && !setting_require_built_in(scenario, error)) {
            return false;
        }
    }
    return true;
}

bool engine_choose(Engine *engine, const Arguments *arguments, const Scenario *scenario, bool is_replay, Error *error) {
    *engine = (Engine){.commands = allocate((size_t)scenario->robot_count, sizeof(char *))};
    if (choose_kind(engine, arguments, error) && (is_replay || check_live_run(engine, scenario, error)) &&
        (engine->kind == ENGINE_ATTACHED || assign_commands(engine, arguments, scenario, is_replay, error))) {
        return true;
    }
    engine_free(engine);
    return false;
}

void engine_free(Engine *engine) {
    free(engine->commands);
    engine->commands = NULL;
}

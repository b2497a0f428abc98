#include "sweep/cell.h"

#include "cli/model_flags.h"
#include "sweep/fault_rate.h"
#include "sweep/repeat.h"
#include "sweep/setting_cells.h"

// `phi` changes fastest, then the axes before it, then the later ones from the last.
static void choose_values(const Plan *plan, int64_t index, Arguments *arguments) {
    for (int i = 0; i < AXIS_COUNT; i++) {
        AxisKind kind = (AxisKind)((AXIS_PHI - i + AXIS_COUNT) % AXIS_COUNT);
        const Axis *axis = &plan->axes[kind];
        if (axis->count) {
            axis_choose(axis, kind, (int)(index % axis->count), arguments);
            index /= axis->count;
        }
    }
}

static void write_settings(Cell *cell) {
    for (int kind = 0; kind < AXIS_COUNT; kind++) {
        cell->first_length = kind == FIRST_AXES ? cell->settings.length : cell->first_length;
        text_add(&cell->settings, kind ? "," : "");
        setting_cell_write(&cell->scenario, (AxisKind)kind, &cell->settings);
    }
}

// So that `--timing ASYNC` and `--timing async` are one sweep.
static void respell_names(const Scenario *scenario, Arguments *arguments) {
    const char *names[AXIS_COUNT] = {[AXIS_ALGORITHM] = scenario->algorithm.name,
                                     [AXIS_TIMING] = TIMING_NAMES[scenario->timing],
                                     [AXIS_COMPASS] = COMPASS_NAMES[scenario->compass],
                                     [AXIS_ADVERSARY] = ADVERSARY_NAMES[scenario->adversary.kind]};
    for (int kind = 0; kind < AXIS_COUNT; kind++) {
        if (names[kind] && flag_value(arguments, AXES[kind].flag)) {
            flag_set(arguments, AXES[kind].flag, names[kind]);
        }
    }
}

static bool needs_processes(const Cell *cell, const Arguments *arguments) {
    const Scenario *scenario = &cell->scenario;
    bool needs = flag_value(arguments, "engine") && cell->engine.kind == ENGINE_PROCESSES;
    for (const Fault *fault = scenario->faults; fault < scenario->faults + scenario->fault_count; fault++) {
        needs = needs || (!fault_is_model(fault->kind) && !(fault->has_rate && fault->rate == 0));
    }
    for (int i = 0; i < scenario->robot_count; i++) {
        needs = needs || cell->engine.commands[i] != flag_value(arguments, "exec");
    }
    return needs;
}

static bool is_repeatable(const Scenario *scenario, Error *error) {
    if (scenario->clock == CLOCK_WALL) {
        return FAIL(error, "clock: a sweep's rows can be repeated, and a run under the wall clock cannot");
    }
    return scenario->on_lost == ON_LOST_FAIL ||
           FAIL(error, "on_lost: with \"crash\" a row would depend on real time, and could not be repeated");
}

static void write_row_ending(Cell *cell, const Plan *plan) {
    Text *text = &cell->before_seed;
    text_printf(text, "%s,%s,", cell->is_short ? "" : cell->settings.data + cell->first_length, plan->id);
    csv_add_text(text, cell->command.data);
    cell->is_quoted = text->data[text->length - 1] == '"';
    text->length -= cell->is_quoted;
}

bool cell_make(Cell *cell, const Plan *plan, int64_t index, Error *error) {
    *cell = (Cell){.index = index, .is_short = plan->has_short_rows};
    Arguments arguments;
    arguments_copy(&arguments, plan->arguments);
    choose_values(plan, index, &arguments);
    RatedFaults rated;
    fault_rate_apply(&rated, plan->document, &arguments);
    const cJSON *document = rated.document ? rated.document : plan->document;
    bool valid = scenario_from_flags(document, &arguments, &cell->scenario, error) &&
                 is_repeatable(&cell->scenario, error) &&
                 engine_choose(&cell->engine, &arguments, &cell->scenario, false, error);
    if (valid) {
        cell->needs_processes = needs_processes(cell, &arguments);
        write_settings(cell);
        respell_names(&cell->scenario, &arguments);
        repeat_command_write(document, rated.document != NULL, &arguments, &cell->command);
        write_row_ending(cell, plan);
    } else {
        cell_free(cell);
    }
    rated_faults_free(&rated);
    arguments_free(&arguments);
    return valid;
}

void cell_free(Cell *cell) {
    scenario_free(&cell->scenario);
    engine_free(&cell->engine);
    text_free(&cell->settings);
    text_free(&cell->command);
    text_free(&cell->before_seed);
    *cell = (Cell){0};
}

bool cell_seek(Cell *cell, const Plan *plan, int64_t run, Error *error) {
    int64_t offset = run - cell->index * plan->seeds;
    if (!cell->settings.data || offset < 0 || offset >= plan->seeds) {
        cell_free(cell);
        if (!cell_make(cell, plan, run / plan->seeds, error)) {
            return false;
        }
        offset = run % plan->seeds;
    }
    cell->scenario.seed = plan->first_seed + (uint64_t)offset;
    return true;
}

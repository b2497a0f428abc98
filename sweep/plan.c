#include "sweep/plan.h"

#include "algorithms/algorithm.h"
#include "platform/log.h"
#include "runtime/files/scenario_setup.h"
#include "sweep/combination.h"

#include <assert.h>
#include <inttypes.h>

// `phi` changes fastest, then the settings in the columns to its left, and then the others from the right. So a column
// that a later version adds does not change the numbers of a stored sweep's runs.
static void order_axes(Plan *plan) {
    const SettingList *settings = &plan->settings;
    int phi = setting_list_find(settings, "phi");
    int count = 0;
    for (int i = 0; i < settings->count; i++) {
        const Setting *setting = settings->items[(phi - i + settings->count) % settings->count];
        const Axis *axis = sweep_axis(plan->sweep, setting->name);
        if (axis) {
            plan->axes[count++] = axis;
        }
    }
    assert(count == plan->sweep->axis_count);
}

// The hash takes only the cells that the first version had, so that it stays the same when columns are added. The
// command tells the rest.
static void take_in(Plan *plan, const Combination *combination, uint64_t *hash) {
    const Scenario *scenario = &combination->scenario;
    Text first_cells = {.data = combination->cells.data, .length = combination->first_cells_length};
    *hash = sweep_id_hash(sweep_id_hash(*hash, &first_cells), &combination->command);
    Error reason;
    if (!algorithm_is_covered(scenario, &reason) && plan->outside_theorem++ == 0) {
        scenario_describe(scenario, &plan->first_outside);
        text_printf(&plan->first_outside, ": %s", reason.text);
    }
    plan->first_seed = scenario->seed;
    plan->is_deterministic = scenario->deterministic;
    plan->needs_processes = plan->needs_processes || combination->needs_processes;
}

static uint64_t hash_of_document(const cJSON *document) {
    Text json = {0};
    json_write(document, &json);
    uint64_t hash = sweep_id_hash(1, &json);
    text_free(&json);
    return hash;
}

bool plan_make(Plan *plan, const Sweep *sweep, Error *error) {
    assert(sweep->seeds >= 1 && sweep->seeds <= sweep_max_seeds(sweep));
    assert(sweep->shard.index >= 0 && sweep->shard.index < sweep->shard.count);
    *plan = (Plan){.sweep = sweep,
                   .combinations = sweep_combinations(sweep),
                   .runs = sweep_combinations(sweep) * sweep->seeds,
                   .settings = settings_with_columns(current_csv_version())};
    columns_init(&plan->columns, current_csv_version());
    order_axes(plan);
    uint64_t hash = hash_of_document(sweep->scenario.document);
    for (int64_t index = 0; index < plan->combinations; index++) {
        Combination combination;
        if (!combination_make(&combination, plan, index, error)) {
            return false;
        }
        take_in(plan, &combination, &hash);
        combination_free(&combination);
        progress_show("checking setting %" PRId64 " of %" PRId64, index, plan->combinations);
    }
    sweep_id_write(plan->id, RUNS_ID_LETTER, hash + plan->first_seed, plan->runs);
    return plan->first_seed <= UINT64_MAX - (uint64_t)(sweep->seeds - 1) ||
           FAIL(error, "--seeds: counting on from %" PRIu64 " passes the largest seed", plan->first_seed);
}

void plan_free(Plan *plan) {
    text_free(&plan->first_outside);
}

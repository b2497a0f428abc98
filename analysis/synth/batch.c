// A batch is a range of consecutive instances. The block search (search/synth/block_search.h) goes through it, and asks
// the decider about one instance at a time. One counterexample often refutes a whole block of instances, so they are
// not decided in order. The results are therefore collected first, and written as rows at the end.
#include "analysis/synth/batch.h"

#include "analysis/synth/decider.h"
#include "base/growth.h"

#include <stdio.h>
#include <stdlib.h>

typedef struct {
    int64_t instance;
    Decision decision;
} NotRefuted;

typedef struct {
    Decider *decider;
    _Atomic int64_t *decided;
    int64_t first, end;
    int64_t refuted;
    uint8_t *outcomes; // of each instance; NULL if refuted instances are not listed
    NotRefuted *not_refuted;
    size_t not_refuted_count;
} Batch;

static InstanceResult decide(void *context, const VariantSet *block, const int *picks, RuleRefutation *refutation) {
    Batch *batch = context;
    NotRefuted not_refuted = {.instance = template_instance(&batch->decider->problem->template, picks)};
    InstanceResult result = decider_decide(batch->decider, block, picks, refutation, &not_refuted.decision);
    if (result != INSTANCE_NOT_REFUTED) {
        return result;
    }
    bool goes_on = not_refuted.decision.verdict != RULE_PROVED || decider_widen(batch->decider, &not_refuted.decision);
    batch->not_refuted = grow_array(batch->not_refuted, batch->not_refuted_count, sizeof not_refuted);
    batch->not_refuted[batch->not_refuted_count++] = not_refuted;
    ++*batch->decided;
    return goes_on ? INSTANCE_NOT_REFUTED : INSTANCE_ABORTED;
}

// Records the outcome for every instance of the block. `instance` is the sum of what the parts before `part` add to an
// instance's number.
static void mark(Batch *batch, const VariantSet *block, int part, int64_t instance, Outcome outcome) {
    const Template *template = &batch->decider->problem->template;
    if (part == template->part_count) {
        batch->outcomes[instance - batch->first] = (uint8_t)outcome;
        return;
    }
    for (int i = 0; i < block[part].count; i++) {
        mark(batch, block, part + 1, instance + block[part].variants[i] * template->parts[part].stride, outcome);
    }
}

static bool note_refuted(void *context, const VariantSet *block, const RuleRefutation *refutation) {
    Batch *batch = context;
    int64_t size = block_size(&batch->decider->problem->template, block);
    batch->refuted += size;
    *batch->decided += size;
    if (batch->outcomes) {
        mark(batch, block, 0, 0, refutation->outcome);
    }
    return !is_cancelled(batch->decider->cancel);
}

static void write_row(const Batch *batch, int64_t instance, int64_t count, const Decision *decision, Text *out) {
    const SynthProblem *problem = batch->decider->problem;
    Text *rules = &batch->decider->text;
    text_clear(rules);
    if (problem->lists_refuted || decision->verdict != RULE_REFUTED) {
        template_write(&problem->template, instance, rules);
    }
    rule_row_write(&(RuleRow){instance, count, text_string(rules), problem->model_cells.data, *decision, problem->id},
                   out);
}

static void write_refuted(const Batch *batch, int64_t first, int64_t end, Text *out) {
    Decision decision = {RULE_REFUTED, .phi = batch->decider->problem->model.phi};
    if (!batch->outcomes && first < end) {
        write_row(batch, first, end - first, &decision, out);
    }
    for (int64_t instance = first; batch->outcomes && instance < end; instance++) {
        snprintf(decision.reason, sizeof decision.reason, "%s",
                 OUTCOMES[batch->outcomes[instance - batch->first]].reason);
        write_row(batch, instance, 1, &decision, out);
    }
}

static int by_instance(const void *a, const void *b) {
    return (((const NotRefuted *)a)->instance > ((const NotRefuted *)b)->instance) -
           (((const NotRefuted *)a)->instance < ((const NotRefuted *)b)->instance);
}

static void write_rows(Batch *batch, Text *out) {
    if (batch->not_refuted_count) {
        qsort(batch->not_refuted, batch->not_refuted_count, sizeof(NotRefuted), by_instance);
    }
    int64_t next = batch->first;
    for (size_t i = 0; i < batch->not_refuted_count; i++) {
        write_refuted(batch, next, batch->not_refuted[i].instance, out);
        write_row(batch, batch->not_refuted[i].instance, 1, &batch->not_refuted[i].decision, out);
        next = batch->not_refuted[i].instance + 1;
    }
    write_refuted(batch, next, batch->end, out);
}

static bool play_batch(const SweepWorker *worker, int64_t number, Chunk *chunk) {
    Decider *decider = worker->state;
    const SynthProblem *problem = decider->problem;
    int64_t instances = problem->template.instances;
    Batch batch = {decider, worker->steps, number * batch_size(instances), .end = batch_end(instances, number)};
    batch.outcomes = problem->lists_refuted ? allocate((size_t)(batch.end - batch.first), 1) : NULL;
    decider->successful_walks.count = 0;
    BlockSearch search = {&problem->template, problem->colors_are_fixed, &batch, decide, note_refuted};
    bool is_done = block_search_run(&search, batch.first, batch.end);
    chunk->error = decider->error;
    // Every instance that is not in the list is written as refuted, so none may have been skipped.
    is_done = is_done && (batch.refuted + (int64_t)batch.not_refuted_count == batch.end - batch.first ||
                          FAIL(&chunk->error, "askew has lost count of the instances; please report this template"));
    if (is_done) {
        write_rows(&batch, &chunk->rows);
    }
    free(batch.outcomes);
    free(batch.not_refuted);
    return is_done;
}

static void play(const SweepWorker *worker, Chunk *chunk) {
    const SynthShard *part = worker->plan;
    Decider *decider = worker->state;
    decider->problem = part->problem;
    decider->cancel = worker->cancel;
    while (chunk->done < chunk->count &&
           play_batch(worker, shard_unit(part->shard, chunk->first + chunk->done), chunk)) {
        chunk->done++;
    }
    chunk->exit_code = chunk->done == chunk->count ? EXIT_OK : EXIT_FAILED;
}

static void free_decider(void *decider) {
    decider_free(decider);
}

Work batch_work(const SynthShard *part) {
    static const WorkMethod method = {"batches", "rules decided", sizeof(Decider), play, free_decider};
    int64_t batches = shard_size(part->shard, batch_count(part->problem->template.instances));
    return (Work){.method = &method, .plan = part, .end = batches, .total = batches};
}

typedef struct {
    Decider decider;
    int64_t instance;
    int *picks;
    ExitCode code;
    Text *scenario;
} InstanceLookup;

static InstanceResult decide_until_found(void *context, const VariantSet *block, const int *picks,
                                         RuleRefutation *refutation) {
    InstanceLookup *lookup = context;
    Decision decision;
    InstanceResult result = decider_decide(&lookup->decider, block, picks, refutation, &decision);
    if (result != INSTANCE_NOT_REFUTED ||
        template_instance(&lookup->decider.problem->template, picks) != lookup->instance) {
        return result;
    }
    lookup->code = decision.verdict == RULE_PROVED ? EXIT_OK : EXIT_UNDECIDED;
    return INSTANCE_ABORTED;
}

static bool set_has_variant(VariantSet side, int variant) {
    int i = 0;
    while (i < side.count && side.variants[i] != variant) {
        i++;
    }
    return i < side.count;
}

static bool write_if_found(void *context, const VariantSet *block, const RuleRefutation *refutation) {
    InstanceLookup *lookup = context;
    Decider *decider = &lookup->decider;
    const Template *template = &decider->problem->template;
    for (int part = 0; part < template->part_count; part++) {
        if (!set_has_variant(block[part], lookup->picks[part])) {
            return !is_cancelled(decider->cancel);
        }
    }
    decider_load_instance(decider, lookup->picks);
    Schedule schedule = refutation->schedule;
    Scenario scenario = schedule_scenario(&schedule, &decider->model);
    scenario_write(&scenario, true, lookup->scenario);
    lookup->code = EXIT_REFUTED;
    return false;
}

ExitCode batch_find_instance(const SynthProblem *problem, int64_t instance, const CancelToken *cancel, Text *scenario,
                             Error *error) {
    const Template *template = &problem->template;
    InstanceLookup lookup = {{.problem = problem, .cancel = cancel, .error = {"interrupted"}},
                             instance,
                             allocate((size_t) template->part_count, sizeof(int)),
                             EXIT_FAILED,
                             scenario};
    template_pick(template, instance, lookup.picks);
    int64_t number = instance / batch_size(template->instances);
    block_search_run(&(BlockSearch){template, problem->colors_are_fixed, &lookup, decide_until_found, write_if_found},
                     number * batch_size(template->instances), batch_end(template->instances, number));
    if (lookup.code == EXIT_FAILED) {
        *error = lookup.decider.error;
    }
    decider_free(&lookup.decider);
    free(lookup.picks);
    return lookup.code;
}

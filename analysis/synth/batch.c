#include "analysis/synth/batch.h"

#include "analysis/synth/decider.h"
#include "base/growth.h"

#include <stdio.h>
#include <stdlib.h>

typedef struct {
    int64_t instance;
    Decision decision;
} Kept;

typedef struct {
    Decider *decider;
    _Atomic int64_t *decided;
    int64_t first, end;
    int64_t refuted;
    uint8_t *outcomes; // of each instance, where refuted ones are listed
    Kept *kept;
    size_t kept_count;
} Batch;

static Sifted decide(void *context, const BlockSide *block, const int *picks, Evidence *evidence) {
    Batch *batch = context;
    Kept kept = {.instance = template_instance(&batch->decider->family->template, picks)};
    Sifted sifted = decider_decide(batch->decider, block, picks, evidence, &kept.decision);
    if (sifted != SIFTED_KEPT) {
        return sifted;
    }
    bool goes_on = kept.decision.verdict != RULE_PROVED || decider_widen(batch->decider, &kept.decision);
    batch->kept = make_room(batch->kept, batch->kept_count, sizeof kept);
    batch->kept[batch->kept_count++] = kept;
    ++*batch->decided;
    return goes_on ? SIFTED_KEPT : SIFTED_HALTED;
}

// The parts before `part` have been picked, which has brought the instance's number to `instance`.
static void mark(Batch *batch, const BlockSide *block, int part, int64_t instance, Outcome outcome) {
    const Template *template = &batch->decider->family->template;
    if (part == template->part_count) {
        batch->outcomes[instance - batch->first] = (uint8_t)outcome;
        return;
    }
    for (int i = 0; i < block[part].count; i++) {
        mark(batch, block, part + 1, instance + block[part].variants[i] * template->parts[part].stride, outcome);
    }
}

static bool note_refuted(void *context, const BlockSide *block, const Evidence *evidence) {
    Batch *batch = context;
    int64_t size = block_size(&batch->decider->family->template, block);
    batch->refuted += size;
    *batch->decided += size;
    if (batch->outcomes) {
        mark(batch, block, 0, 0, evidence->outcome);
    }
    return !is_cancelled(batch->decider->cancel);
}

static void write_row(const Batch *batch, int64_t instance, int64_t count, const Decision *decision, Text *out) {
    const Family *family = batch->decider->family;
    Text *rules = &batch->decider->text;
    text_clear(rules);
    if (family->lists_refuted || decision->verdict != RULE_REFUTED) {
        template_write(&family->template, instance, rules);
    }
    rule_row_write(&(RuleRow){instance, count, text_string(rules), family->model_cells.data, *decision, family->id},
                   out);
}

static void write_refuted(const Batch *batch, int64_t first, int64_t end, Text *out) {
    Decision decision = {RULE_REFUTED, .phi = batch->decider->family->model.phi};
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
    return (((const Kept *)a)->instance > ((const Kept *)b)->instance) -
           (((const Kept *)a)->instance < ((const Kept *)b)->instance);
}

static void write_rows(Batch *batch, Text *out) {
    if (batch->kept_count) {
        qsort(batch->kept, batch->kept_count, sizeof(Kept), by_instance);
    }
    int64_t next = batch->first;
    for (size_t i = 0; i < batch->kept_count; i++) {
        write_refuted(batch, next, batch->kept[i].instance, out);
        write_row(batch, batch->kept[i].instance, 1, &batch->kept[i].decision, out);
        next = batch->kept[i].instance + 1;
    }
    write_refuted(batch, next, batch->end, out);
}

static bool play_batch(const SweepWorker *worker, int64_t number, Chunk *chunk) {
    Decider *decider = worker->state;
    const Family *family = decider->family;
    int64_t instances = family->template.instances;
    Batch batch = {decider, worker->steps, number * batch_size(instances), .end = batch_end(instances, number)};
    batch.outcomes = family->lists_refuted ? allocate((size_t)(batch.end - batch.first), 1) : NULL;
    decider->lucky.count = 0;
    Sieve sieve = {&family->template, family->colors_are_fixed, &batch, decide, note_refuted};
    bool is_done = sieve_run(&sieve, batch.first, batch.end);
    chunk->error = decider->error;
    // Whatever is not kept is written as refuted, so none may have been missed.
    is_done = is_done && (batch.refuted + (int64_t)batch.kept_count == batch.end - batch.first ||
                          FAIL(&chunk->error, "askew has lost count of the instances; please report this template"));
    if (is_done) {
        write_rows(&batch, &chunk->rows);
    }
    free(batch.outcomes);
    free(batch.kept);
    return is_done;
}

static void play(const SweepWorker *worker, Chunk *chunk) {
    const FamilyShard *part = worker->plan;
    Decider *decider = worker->state;
    decider->family = part->family;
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

Work batch_work(const FamilyShard *part) {
    static const WorkMethod method = {"batches", "rules decided", sizeof(Decider), play, free_decider};
    int64_t batches = shard_size(part->shard, batch_count(part->family->template.instances));
    return (Work){.method = &method, .plan = part, .end = batches, .total = batches};
}

typedef struct {
    Decider decider;
    int64_t instance;
    int *picks;
    ExitCode code;
    Text *scenario;
} Visit;

static Sifted decide_until_found(void *context, const BlockSide *block, const int *picks, Evidence *evidence) {
    Visit *visit = context;
    Decision decision;
    Sifted sifted = decider_decide(&visit->decider, block, picks, evidence, &decision);
    if (sifted != SIFTED_KEPT || template_instance(&visit->decider.family->template, picks) != visit->instance) {
        return sifted;
    }
    visit->code = decision.verdict == RULE_PROVED ? EXIT_OK : EXIT_UNDECIDED;
    return SIFTED_HALTED;
}

static bool side_has(BlockSide side, int variant) {
    int i = 0;
    while (i < side.count && side.variants[i] != variant) {
        i++;
    }
    return i < side.count;
}

static bool write_if_found(void *context, const BlockSide *block, const Evidence *evidence) {
    Visit *visit = context;
    Decider *decider = &visit->decider;
    const Template *template = &decider->family->template;
    for (int part = 0; part < template->part_count; part++) {
        if (!side_has(block[part], visit->picks[part])) {
            return !is_cancelled(decider->cancel);
        }
    }
    decider_take_up(decider, visit->picks);
    Schedule schedule = evidence->schedule;
    Scenario scenario = schedule_scenario(&schedule, &decider->model);
    scenario_write(&scenario, true, visit->scenario);
    visit->code = EXIT_REFUTED;
    return false;
}

ExitCode batch_revisit(const Family *family, int64_t instance, const CancelToken *cancel, Text *scenario,
                       Error *error) {
    const Template *template = &family->template;
    Visit visit = {{.family = family, .cancel = cancel, .error = {"interrupted"}},
                   instance,
                   allocate((size_t) template->part_count, sizeof(int)),
                   EXIT_FAILED,
                   scenario};
    template_pick(template, instance, visit.picks);
    int64_t number = instance / batch_size(template->instances);
    sieve_run(&(Sieve){template, family->colors_are_fixed, &visit, decide_until_found, write_if_found},
              number * batch_size(template->instances), batch_end(template->instances, number));
    if (visit.code == EXIT_FAILED) {
        *error = visit.decider.error;
    }
    decider_free(&visit.decider);
    free(visit.picks);
    return visit.code;
}

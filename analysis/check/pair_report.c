#include "analysis/check/pair_report.h"

#include "base/json_writer.h"
#include "search/pair/simulation.h"

#include <inttypes.h>

static const struct {
    const char *reason, *meaning;
} UNDECIDED_REASONS[] = {
    [UNDECIDED_NEVER_MET] = {"never-met",
                             "the adversary kept the robots from gathering for as long as the search followed\n"
                             "them. The algorithm fails, or is extremely slow."},
    [UNDECIDED_WANDERING] = {"wandering",
                             "in a fair execution of thousands of rounds the robots' line kept turning, and\n"
                             "they never gathered. The algorithm very probably fails."},
    [UNDECIDED_PRECISION] = {"precision",
                             "the robots come so near to a direction or a point that 64-bit numbers cannot tell\n"
                             "whether they reach it. If they only converge on it, the algorithm fails."}};

static void write_coverage(const Scenario *model, const Coverage *coverage, int depth, Text *out) {
    json_open_object(out);
    json_add_int(out, "depth", depth);
    json_add_int(out, "probes", coverage->probes);
    json_add_int(out, "directions", coverage->directions);
    json_add_int(out, "boundaries", coverage->boundaries);
    json_add_int(out, "exact_directions", coverage->rays);
    json_add_int(out, "distances", coverage->distances);
    json_add_int(out, "sampled_distances", coverage->sampled_distances);
    json_add_int(out, "frames", coverage->frames);
    json_add_bool(out, "cut_moves", coverage->cuts);
    json_add_string(out, "start_lights", START_LIGHTS_NAMES[model->start_lights]);
    json_add_int(out, "configurations", coverage->configurations);
    json_add_int(out, "turns", coverage->turns);
    json_add_int(out, "cycles_tried", coverage->cycles_tried);
    json_add_int(out, "random_runs", coverage->runs);
    json_close_object(out);
}

static void write_fields(const Check *check, const Finding *finding, int depth, Text *out) {
    const AdversarySpec *script = &finding->scenario.adversary;
    if (check->has_execution) {
        json_add_number(out, "cycles", steps_count_looks(script->steps) + steps_count_looks(script->loop));
    }
    write_coverage(&check->model, &finding->coverage, depth, json_key(out, "coverage"));
    json_add_bool(out, "lost_digits", finding->lost_digits);
    if (finding->refutation) {
        json_add_number(out, "multiple", finding->multiple);
        json_add_bool(out, "in_the_limit", finding->refutation == REFUTATION_IN_THE_LIMIT);
    }
}

static void describe_answers(const Coverage *coverage, Text *out) {
    text_printf(
        out,
        "  answers:  a direction every %.3g°, with %d boundaries between them, and exact ones such as (1, -1);\n"
        "            a few directions at %d sample distances each, from 2^-%d to 2^%d",
        360.0 / coverage->directions, coverage->boundaries, coverage->sampled_distances, coverage->distance_exponent,
        coverage->distance_exponent);
    if (coverage->distances > 1) {
        text_printf(out, ", and all at %d of them", coverage->distances);
    }
    text_add(out, "\n");
}

static void describe_compasses(const Scenario *model, const Coverage *coverage, Text *out) {
    if (model->phi == 0) {
        text_add(out, "perfect compasses only");
    } else if (model->compass != COMPASS_STATIC) {
        text_add(out, "a deviation for each look");
    } else if (coverage->frames > 1) {
        text_printf(out, "%d pairs of static deviations", coverage->frames);
    } else {
        text_add(out, "one pair of static deviations");
    }
}

static void describe_adversary(const Scenario *model, const Coverage *coverage, Text *out) {
    static const char *const activations[] = {
        [TIMING_ASYNC] = "either robot or both, stale pending moves, looks in mid-move",
        [TIMING_LC_ATOMIC] = "either robot or both, stale pending moves, looks in mid-move",
        [TIMING_SSYNC] = "either robot or both in a round",
        [TIMING_FSYNC] = "both robots in each round",
        [TIMING_SEQUENTIAL] = "either robot in a round"};
    text_printf(out, "  choices:  %s, %s, ", activations[model->timing],
                coverage->cuts ? "cut moves" : "whole moves only");
    describe_compasses(model, coverage, out);
    if (model->colors > 1 && model->start_lights == START_LIGHTS_GIVEN) {
        text_printf(out, ", starting colours %d and %d only", model->robots[0].light, model->robots[1].light);
    } else if (model->colors > 1 && model->start_lights == START_LIGHTS_SAME) {
        text_printf(out, ", the %d pairs of equal starting colours", model->colors);
    } else if (model->colors > 1) {
        text_printf(out, ", all %d pairs of starting colours", model->colors * model->colors);
    }
    text_add(out, "\n");
}

static void describe_survival(const Scenario *model, const Coverage *coverage, int depth, Text *out) {
    text_add(out, "survived: the search found no execution that fails, or that seems to. It tried\n");
    describe_answers(coverage, out);
    describe_adversary(model, coverage, out);
    text_printf(out,
                "  explored: %" PRId64 " configurations, by %" PRId64 " turns; %" PRId64
                " near cycles would not close; %d random runs gathered\n",
                coverage->configurations, coverage->turns, coverage->cycles_tried, coverage->runs);
    text_add(out,
             "This is no proof: a narrower sector or band of distances, or a rarer schedule, may have been missed.");
    if (depth < MAX_DEPTH) {
        text_printf(out, "\n--depth %d searches further.", depth + 1);
    }
    text_add(out, "\n");
}

static void describe_verdict(Check *check, const Finding *finding, int depth) {
    Text *out = &check->text;
    if (finding->refutation) {
        text_printf(out, "refuted (%s)\n", check->reason);
    } else if (finding->undecided) {
        text_printf(out, "undecided (%s): %s\nNo loop closed, so this is no counterexample.\n", check->reason,
                    UNDECIDED_REASONS[finding->undecided].meaning);
    } else if (check->out_of_time) {
        text_printf(out, "undecided (%s): nothing was found in the %" PRId64 " configurations explored.\n",
                    check->reason, finding->coverage.configurations);
    } else {
        describe_survival(&check->model, &finding->coverage, depth, out);
    }
    text_add(out, check->out_of_time ? "The time limit ended the search early.\n" : "");
}

void pair_report(Check *check, const Finding *finding, int depth) {
    check->has_execution = finding->refutation || finding->undecided;
    check->reason = finding->refutation  ? OUTCOMES[finding->outcome].reason
                    : finding->undecided ? UNDECIDED_REASONS[finding->undecided].reason
                    : check->out_of_time ? "time-limit"
                                         : NULL;
    check->code = finding->refutation ? EXIT_REFUTED : check->reason ? EXIT_UNDECIDED : EXIT_OK;
    if (check->has_execution) {
        scenario_copy(&check->execution, &finding->scenario);
    }
    write_fields(check, finding, depth, &check->fields);
    describe_verdict(check, finding, depth);
    text_add(&check->notes, finding->lost_digits ? LOST_DIGITS_ADVICE : "");
}

#include "analysis/check/many_report.h"

#include "base/json_writer.h"

#include <assert.h>
#include <inttypes.h>

// A controller is advised to print more digits if the search saw more than one near miss in this many executions.
enum { EXECUTIONS_PER_NEAR_MISS = 16 };

static void write_coverage(const ManyOutcome *outcome, Text *out) {
    const ManyCoverage *tried = &outcome->tried;
    json_open_object(out);
    json_add_int(out, "depth", check_depth(outcome->options));
    json_add_int(out, "robots", outcome->space->model.robot_count);
    json_add_string(out, "starts", STARTS_NAMES[outcome->space->starts]);
    json_add_int(out, "executions", tried->finished);
    json_add_int(out, "rounded", tried->rounded);
    json_add_int(out, "before_fault", tried->before_fault);
    json_add_int(out, "climbed", tried->climbed);
    json_add_int(out, "unfinished", tried->unfinished);
    json_add_int(out, "looks", tried->looks);
    json_close_object(out);
}

static void write_fields(const ManyOutcome *outcome, bool has_lost_digits, Text *out) {
    const ManyTaskResult *result = outcome->result;
    json_add_bool(out, "lost_digits", has_lost_digits);
    if (result->found == FOUND_FAILURE) {
        json_add_int(out, "cycles", result->confirmation.looks);
    }
    if (result->found == FOUND_FAILURE && result->confirmation.outcome == OUTCOME_CYCLE) {
        json_add_number(out, "multiple", result->confirmation.repeat.multiple);
        json_add_number(out, "turn", result->confirmation.repeat.turn);
    }
    write_coverage(outcome, json_key(out, "coverage"));
}

static void describe_starts(const SearchSpace *space, Text *out) {
    static const char *const starts[] = {
        [STARTS_ANY] = "stacks, lines, grids, polygons, symmetric and scattered",
        [STARTS_UNEVEN] = "stacks other than an even split, lines, grids, polygons, symmetric and scattered",
        [STARTS_DISTINCT] = "lines, grids, polygons, symmetric and scattered, with no two robots on a point",
        [STARTS_LINE] = "on the x-axis",
        [STARTS_GIVEN] = "the scenario's own"};
    static const char *const lights[] = {[START_LIGHTS_ANY] = "any lights",
                                         [START_LIGHTS_SAME] = "equal lights",
                                         [START_LIGHTS_GIVEN] = "the scenario's lights"};
    const Scenario *model = &space->model;
    text_printf(out, "  starts:   %d robots; %s", model->robot_count, starts[space->starts]);
    text_add(out, model->visibility > 0 ? "; connected by sight" : "");
    text_printf(out, "%s%s\n", model->colors > 1 ? "; " : "",
                model->colors > 1 ? lights[space->model.start_lights] : "");
}

static void describe_choices(const Scenario *model, Text *out) {
    text_printf(out, "  choices:  %s", model->timing == TIMING_FSYNC ? "all robots in each round" : "who acts");
    if (model->adversary.k && model->timing != TIMING_FSYNC) {
        text_printf(out, " within k = %d", model->adversary.k);
    }
    text_add(out, !timing_is_asynchronous(model->timing) ? "" : ", stale pending moves, looks in mid-move");
    text_add(out, many_search_can_cut_moves(model) ? ", cut moves" : "");
    text_add(out, model->phi > 0 ? ", deviations" : "");
    text_add(out, model->mirroring == MIRRORED_RANDOM ? ", handedness" : "");
    text_add(out, ", units from 2^-32 to 2^32\n");
}

static void describe_faults(const Scenario *model, Text *out) {
    for (const Fault *fault = model->faults; fault < model->faults + model->fault_count; fault++) {
        text_add(out, fault == model->faults ? "  faults:   " : "; ");
        if (crash_time_is_free(fault)) {
            text_printf(out, "when robot %d crashes", fault->robot);
        } else if (fault->kind == FAULT_BYZANTINE && fault->strategy == STRATEGY_SCRIPT) {
            text_printf(out, "where Byzantine robot %d goes", fault->robot);
        } else if (compass_fault_end_is_free(fault)) {
            text_add(out, "when the compass settles, and what it shows until then");
        } else {
            text_printf(out, "%s, as given", FAULT_NAMES[fault->kind]);
        }
    }
    text_add(out, model->fault_count ? "\n" : "");
}

static void describe_tried(const ManyOutcome *outcome, Text *out) {
    const ManyCoverage *tried = &outcome->tried;
    describe_starts(outcome->space, out);
    describe_choices(&outcome->space->model, out);
    describe_faults(&outcome->space->model, out);
    text_printf(out,
                "  played:   %" PRId64 " executions to the goal, and %" PRId64 " short ones to climb on; %" PRId64
                " looks\n",
                tried->finished, tried->climbed, tried->looks);
    if (tried->rounded) {
        text_printf(out, "            in %" PRId64 " of the executions, rounding may have helped\n", tried->rounded);
    }
    if (tried->before_fault) {
        text_printf(out, "            %" PRId64 " of them ended before a fault, or a recovery, was due\n",
                    tried->before_fault);
    }
    if (tried->unfinished) {
        text_printf(out, "            %" PRId64 " more were slow, and were left before their end\n", tried->unfinished);
    }
}

// It also points out a kind of start that the user's theorem may exclude.
static void describe_refutation(const ManyOutcome *outcome, const Check *check, Text *out) {
    const Scenario *script = &outcome->result->script;
    int robots = outcome->space->model.robot_count;
    Starts starts = outcome->space->starts;
    if (script->robot_count < robots) {
        text_printf(out, "The search found this with %d robots, and %d are enough to show it.\n", robots,
                    script->robot_count);
    }
    if (starts == STARTS_ANY && robots > 2 && start_is_even_split(script)) {
        text_add(out,
                 "The start is an even split, which acts like two robots. --starts uneven leaves such starts out.\n");
    } else if (starts <= STARTS_UNEVEN && robots > 2 && start_has_stack(script)) {
        text_add(out, "Some robots start on one point. --starts distinct leaves such starts out.\n");
    }
    text_add(out, check->out_of_time ? "The time limit came before this counterexample was fully shrunk.\n" : "");
    text_printf(out, "refuted (%s)\n", check->reason);
}

static void describe_undecided(const ManyOutcome *outcome, Text *out) {
    const ManyTaskResult *result = outcome->result;
    if (result->found == FOUND_ROUNDING) {
        text_add(
            out,
            "undecided (precision): an execution fails or cannot be judged, but rounding may be the cause. Robots\n"
            "that a double can hardly tell apart, a tie, or a link at the very limit of sight decided it.\n");
    } else {
        text_printf(
            out,
            "undecided (never-met): the algorithm very probably fails. A fair execution had not met the goal after\n"
            "%" PRId64 " looks. But it neither stood still nor repeated itself, so it is no counterexample.\n",
            result->endless_looks);
    }
    if (result->is_split && !outcome->space->model.keep_connected) {
        text_add(out, "Its robots had lost sight of each other, which --keep connected counts as a failure.\n");
    }
    text_add(out, "The search tried\n");
}

static void describe(const ManyOutcome *outcome, Check *check) {
    Text *out = &check->text;
    if (check->code == EXIT_REFUTED) {
        describe_refutation(outcome, check, out);
        return;
    }
    if (outcome->result->found) {
        describe_undecided(outcome, out);
    } else if (check->out_of_time) {
        text_add(out,
                 "undecided (time-limit): the time limit ended the search before it found anything. It had tried\n");
    } else if (check->code == EXIT_UNDECIDED) {
        text_add(out,
                 "undecided (before-fault): every execution met the goal before a fault, or a recovery from one, was\n"
                 "due, so the search says nothing about it. Lower its `at` or `until`. The search tried\n");
    } else {
        text_add(out, "survived: the search met no execution that fails, or that seems endless. It tried\n");
    }
    describe_tried(outcome, out);
    text_add(out, check->out_of_time && outcome->result->found ? "The time limit ended the search early.\n" : "");
    if (check->code == EXIT_OK) {
        text_add(
            out,
            "This is no proof: a fault that needs a rare start or schedule may have been missed. A higher --depth,\n"
            "or another --seed, tries more.\n");
    }
}

int many_report(const ManyOutcome *outcome, Check *check, Error *error) {
    const ManyTaskResult *result = outcome->result;
    bool missed_fault = outcome->tried.finished > 0 && outcome->tried.before_fault == outcome->tried.finished;
    const char *reasons[] = {[FOUND_NOTHING] = check->out_of_time ? "time-limit"
                                               : missed_fault     ? "before-fault"
                                                                  : NULL,
                             [FOUND_ROUNDING] = "precision",
                             [FOUND_ENDLESS] = "never-met",
                             [FOUND_FAILURE] = OUTCOMES[result->confirmation.outcome].reason};
    assert(result->found != FOUND_POSSIBLE_ROUNDING); // merging the results has decided whether it counts
    check->reason = reasons[result->found];
    check->code = result->found == FOUND_FAILURE ? EXIT_REFUTED : check->reason ? EXIT_UNDECIDED : EXIT_OK;
    if (check->code == EXIT_OK && outcome->tried.finished == 0) {
        error_set(error, "every start that the search tried is rejected by the judge; put one that it accepts in a "
                         "scenario, and add --starts given");
        return EXIT_BAD_INPUT;
    }
    if (result->found) {
        check->has_execution = true;
        scenario_copy(&check->execution, &result->script);
        check->execution.judge = check->model.judge;
    }
    if (check->code == EXIT_REFUTED) {
        int64_t budget = check->model.max_cycles;
        check->execution.max_cycles = budget > result->confirmation.looks ? budget : result->confirmation.looks;
    }
    bool has_lost_digits = check->code != EXIT_OK && check_asks_controller(outcome->options) &&
                           outcome->tried.near_misses * EXECUTIONS_PER_NEAR_MISS > outcome->tried.finished;
    text_add(&check->notes, has_lost_digits ? LOST_DIGITS_ADVICE : "");
    write_fields(outcome, has_lost_digits, &check->fields);
    describe(outcome, check);
    return (int)check->code;
}

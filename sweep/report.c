#include "sweep/report.h"

#include "base/json_writer.h"
#include "platform/log.h"
#include "sweep/setting_cells.h"
#include "sweep/sweep.h"

#include <inttypes.h>
#include <string.h>

static const char *const VERDICTS[] = {"gathered", "converged", "reached", "refuted", "undecided", NULL};

static int64_t count_of(const Counts *counts, const char *verdict) {
    int64_t count = 0;
    for (int outcome = OUTCOME_GATHERED; outcome < OUTCOME_COUNT; outcome++) {
        count += strcmp(OUTCOMES[outcome].verdict, verdict) == 0 ? counts->outcomes[outcome] : 0;
    }
    return count;
}

static int axes_of(const Group *group) {
    int count = 1;
    for (const char *at = group->settings; (at = strchr(at, ',')); at++) {
        count++;
    }
    return count;
}

static Excerpt shown_setting(const Group *group, int axis) {
    Excerpt value = setting_among(group->settings, axis);
    return value.text[0] || !AXES[axis].absent ? value : excerpt(AXES[axis].absent);
}

static void write_reasons(const Counts *counts, const char *verdict, bool as_json, Text *out) {
    const char *separator = "";
    for (int outcome = OUTCOME_GATHERED; outcome < OUTCOME_COUNT; outcome++) {
        const OutcomeNames *names = &OUTCOMES[outcome];
        if (counts->outcomes[outcome] && names->reason && strcmp(names->verdict, verdict) == 0) {
            text_printf(out, as_json ? "%s\"%s\":%" PRId64 : "%s%s %" PRId64, separator, names->reason,
                        counts->outcomes[outcome]);
            separator = as_json ? "," : ", ";
        }
    }
}

static void write_counts(const Tally *tally, const Counts *counts, Text *out) {
    if (!tally->lacks_rounds) {
        text_printf(out, "\"rounds\":%" PRId64 ",\"lone_survivors\":%" PRId64 ",\"lost_digits\":%" PRId64 ",",
                    counts->rounds, counts->lone_survivors, counts->lost_digits);
    }
    text_printf(out, "\"runs\":%" PRId64 ",\"cycles\":%" PRId64 ",\"verdicts\":{", counts->runs, counts->cycles);
    for (const char *const *verdict = VERDICTS; *verdict; verdict++) {
        int64_t count = count_of(counts, *verdict);
        ConfidenceInterval interval = wilson_interval(count, counts->runs);
        text_printf(out, "\"%s\":{\"runs\":%" PRId64, *verdict, count);
        json_add_number(out, "rate", counts->runs ? (double)count / (double)counts->runs : 0);
        text_add(out, ",\"ci95\":");
        json_write_point(out, (Vec2){interval.low, interval.high});
        text_add(out, ",\"reasons\":{");
        write_reasons(counts, *verdict, true, out);
        text_add(out, verdict[1] ? "}}," : "}}}");
    }
}

static void write_group(const Tally *tally, const Group *group, Text *out) {
    text_add(out, "{");
    for (int axis = 0; axis < axes_of(group); axis++) {
        Excerpt value = setting_among(group->settings, axis);
        text_printf(out, "\"%s\":", AXES[axis].column);
        if (AXES[axis].value != VALUE_NAME) {
            text_add(out, value.text[0] ? value.text : "null");
        } else {
            json_write_string(out, value.text);
        }
        text_add(out, ",");
    }
    write_counts(tally, &group->counts, out);
    text_add(out, "}");
}

static void write_faults(const Tally *tally, bool as_json, Text *out) {
    const char *separator = "";
    for (int kind = 0; kind < FAULT_KIND_COUNT; kind++) {
        if (tally->faults[kind]) {
            text_printf(out, as_json ? "%s\"%s\":%" PRId64 : "%s%s %" PRId64, separator, FAULT_NAMES[kind],
                        tally->faults[kind]);
            separator = as_json ? "," : ", ";
        }
    }
}

static void write_json(const char *id, const Tally *tally, int64_t played, Text *out) {
    text_add(out, "{");
    write_counts(tally, &tally->total, out);
    text_printf(out, ",\"sweep\":\"%s\",\"played\":%" PRId64 ",\"faults\":{", id, played);
    write_faults(tally, true, out);
    text_add(out, tally->has_too_many_groups ? "},\"settings\":null" : "},\"settings\":[");
    for (int i = 0; i < tally->group_count && !tally->has_too_many_groups; i++) {
        text_add(out, i ? "," : "");
        write_group(tally, &tally->groups[i], out);
    }
    text_add(out, tally->has_too_many_groups ? "}\n" : "]}\n");
}

// With as many decimals as keep one run among them all from showing as 0% or 100%.
static void write_rate(const Counts *counts, const char *verdict, Text *out) {
    int decimals = 1;
    for (int64_t runs = counts->runs; runs > 1000; runs = (runs + 9) / 10) {
        decimals++;
    }
    int64_t count = count_of(counts, verdict);
    ConfidenceInterval interval = wilson_interval(count, counts->runs);
    int width = decimals + 4;
    text_printf(out, "  %*.*f%% [%*.*f, %*.*f]", width, decimals, 100 * (double)count / (double)counts->runs, width,
                decimals, 100 * interval.low, width, decimals, 100 * interval.high);
}

static const char *verdict_aimed_at(const Tally *tally) {
    Excerpt goal = tally->group_count && axes_of(tally->groups) > AXIS_GOAL
                       ? setting_among(tally->groups->settings, AXIS_GOAL)
                       : excerpt(tally->total.outcomes[OUTCOME_CONVERGED] ? "converge" : "gather");
    return strncmp(goal.text, "gather", strlen("gather")) == 0 ? "gathered"
           : strcmp(goal.text, "converge") == 0                ? "converged"
                                                               : "reached";
}

static bool is_shown(const Tally *tally, const char *verdict) {
    return count_of(&tally->total, verdict) > 0 || strcmp(verdict, "refuted") == 0 ||
           strcmp(verdict, "undecided") == 0 || strcmp(verdict, verdict_aimed_at(tally)) == 0;
}

// 0 for a setting that is the same throughout.
static int column_width(const Tally *tally, int axis) {
    size_t width = strlen(AXES[axis].column);
    bool varies = false;
    for (int i = 0; i < tally->group_count; i++) {
        Excerpt value = shown_setting(&tally->groups[i], axis);
        varies = varies || strcmp(value.text, shown_setting(tally->groups, axis).text) != 0;
        width = strlen(value.text) > width ? strlen(value.text) : width;
    }
    return varies ? (int)width + 2 : 0;
}

static void write_heading(const Tally *tally, const int *widths, Text *out) {
    Text sample = {0};
    write_rate(&tally->groups[0].counts, VERDICTS[0], &sample);
    for (int axis = 0; axis < AXIS_COUNT; axis++) {
        text_printf(out, "%-*s", widths[axis], widths[axis] ? AXES[axis].column : "");
    }
    text_printf(out, "%8s %11s%s", "runs", "mean cycles", tally->lacks_rounds ? "" : " mean rounds");
    for (const char *const *verdict = VERDICTS; *verdict; verdict++) {
        if (is_shown(tally, *verdict)) {
            text_printf(out, "%*s", (int)sample.length, *verdict);
        }
    }
    text_add(out, "\n");
    text_free(&sample);
}

static void write_each_setting(const Tally *tally, Text *out) {
    int widths[AXIS_COUNT];
    for (int axis = 0; axis < AXIS_COUNT; axis++) {
        widths[axis] = axis < axes_of(tally->groups) ? column_width(tally, axis) : 0;
    }
    write_heading(tally, widths, out);
    for (const Group *group = tally->groups; group < tally->groups + tally->group_count; group++) {
        const Counts *counts = &group->counts;
        for (int axis = 0; axis < AXIS_COUNT; axis++) {
            text_printf(out, "%-*s", widths[axis], widths[axis] ? shown_setting(group, axis).text : "");
        }
        text_printf(out, "%8" PRId64 " %11.1f", counts->runs, (double)counts->cycles / (double)counts->runs);
        if (!tally->lacks_rounds) {
            text_printf(out, " %11.1f", (double)counts->rounds / (double)counts->runs);
        }
        for (const char *const *verdict = VERDICTS; *verdict; verdict++) {
            if (is_shown(tally, *verdict)) {
                write_rate(counts, *verdict, out);
            }
        }
        text_add(out, "\n");
    }
    text_add(out, "\n");
}

static void write_advice(const Counts *total, Text *out) {
    if (total->lone_survivors) {
        text_printf(out,
                    "In %" PRId64 " runs the verdict speaks of a lone survivor, which is always with itself; --goal "
                    "gather-all asks it to join the crashed robots.\n",
                    total->lone_survivors);
    }
    if (total->outcomes[OUTCOME_PRECISION]) {
        text_printf(out, "Undecided by precision: %s\n", OUTCOMES[OUTCOME_PRECISION].meaning);
    }
    if (total->outcomes[OUTCOME_BUDGET]) {
        text_add(out, "An undecided run reached --max-cycles; it may yet gather.\n");
    }
    if (total->runs && count_of(total, "refuted") == 0) {
        text_add(out, "Random runs can miss a counterexample; askew check searches for one.\n");
    }
}

static void write_for_people(const char *path, const Tally *tally, int64_t played, Text *out) {
    const Counts *total = &tally->total;
    if (tally->group_count > 1 && !tally->has_too_many_groups) {
        write_each_setting(tally, out);
    }
    text_printf(out, "%" PRId64 " run%s and %" PRId64 " cycles in %s; brackets hold 95%% confidence intervals\n",
                total->runs, total->runs == 1 ? "" : "s", total->cycles, path);
    for (const char *const *verdict = VERDICTS; *verdict && total->runs; verdict++) {
        if (is_shown(tally, *verdict)) {
            text_printf(out, "  %-9s %10" PRId64, *verdict, count_of(total, *verdict));
            write_rate(total, *verdict, out);
            Text reasons = {0};
            write_reasons(total, *verdict, false, &reasons);
            text_printf(out, "%s%s", reasons.length ? "  " : "", text_string(&reasons));
            text_free(&reasons);
            text_add(out, "\n");
        }
    }
    Text faults = {0};
    write_faults(tally, false, &faults);
    if (faults.length) {
        text_printf(out, "Faults that fired in the %" PRId64 " runs just played: %s\n", played, faults.data);
    }
    text_free(&faults);
    write_advice(total, out);
}

void report_sweep(const Arguments *arguments, const char *id, const Tally *tally, int64_t played) {
    Text text = {0};
    if (flag_value(arguments, "json")) {
        write_json(id, tally, played, &text);
    } else {
        write_for_people(sweep_file_name(arguments).text, tally, played, &text);
    }
    if (tally->total.lost_digits) {
        log_line("note: %" PRId64 " of %" PRId64 " runs had near misses. %.*s", tally->total.lost_digits,
                 tally->total.runs, (int)strlen(LOST_DIGITS_ADVICE) - 1, LOST_DIGITS_ADVICE);
    }
    sweep_print(arguments, &text);
    text_free(&text);
}

#include "sweep/report.h"

#include "base/json_writer.h"
#include "platform/log.h"
#include "sweep/fault_field.h"
#include "sweep/setting_cells.h"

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

// The first version of the CSV has no rounds, near misses or correct robots.
static bool has_rounds(const RunTotals *totals) {
    return totals->csv_version > FIRST_CSV_VERSION;
}

static bool has_times(const RunTotals *totals) {
    return totals->csv_version >= TIMED_CSV_VERSION;
}

static bool is_timed(const RunTotals *totals, const TallyGroup *group) {
    int column = setting_list_find(&totals->settings, "clock");
    return column >= 0 && strcmp(nth_cell(group->cells, column).text, CLOCK_NAMES[CLOCK_VIRTUAL]) != 0;
}

static bool has_timed_group(const RunTotals *totals) {
    bool found = false;
    for (int i = 0; !found && i < totals->tally.group_count; i++) {
        found = is_timed(totals, &totals->tally.groups[i]);
    }
    return found;
}

static bool is_reason_of(int outcome, const char *verdict) {
    return OUTCOMES[outcome].reason && strcmp(OUTCOMES[outcome].verdict, verdict) == 0;
}

static void add_verdict(const Counts *counts, const char *verdict, Text *out) {
    int64_t count = count_of(counts, verdict);
    ConfidenceInterval interval = wilson_interval(count, counts->runs);
    json_open_object(json_key(out, verdict));
    json_add_int(out, "runs", count);
    json_add_number(out, "rate", counts->runs ? (double)count / (double)counts->runs : 0);
    json_add_point(out, "ci95", (Vec2){interval.low, interval.high});
    json_open_object(json_key(out, "reasons"));
    for (int outcome = OUTCOME_GATHERED; outcome < OUTCOME_COUNT; outcome++) {
        if (counts->outcomes[outcome] && is_reason_of(outcome, verdict)) {
            json_add_int(out, OUTCOMES[outcome].reason, counts->outcomes[outcome]);
        }
    }
    json_close_object(out);
    json_close_object(out);
}

static void add_counts(const RunTotals *totals, const Counts *counts, Text *out) {
    if (has_rounds(totals)) {
        json_add_int(out, "rounds", counts->rounds);
        json_add_int(out, "lone_survivors", counts->lone_survivors);
        json_add_int(out, "lost_digits", counts->lost_digits);
    }
    if (has_times(totals)) {
        json_add_int(out, "lost", counts->outcomes[OUTCOME_LOST]);
        json_add_int(out, "time_limit", counts->outcomes[OUTCOME_TIME_LIMIT]);
        json_add_int(out, "lagged", counts->lagged);
    }
    json_add_int(out, "runs", counts->runs);
    json_add_int(out, "cycles", counts->cycles);
    json_open_object(json_key(out, "verdicts"));
    for (const char *const *verdict = VERDICTS; *verdict; verdict++) {
        add_verdict(counts, *verdict, out);
    }
    json_close_object(out);
}

static void add_median(const TallyGroup *group, Text *out) {
    double median = median_goal_ms(group);
    if (isfinite(median)) {
        json_add_number(out, "median_goal_ms", median);
    } else {
        json_add_null(out, "median_goal_ms");
    }
}

static void write_group(const RunTotals *totals, const TallyGroup *group, Text *out) {
    json_open_object(out);
    for (int i = 0; i < totals->settings.count; i++) {
        const Setting *setting = totals->settings.items[i];
        Text cell = {0};
        nth_cell_value(group->cells, i, &cell);
        json_escaped_key(out, setting->name);
        if (cell.length && (cell_type(setting) == CELL_NAME || cell_type(setting) == CELL_TEXT)) {
            json_write_string(out, cell.data);
        } else {
            text_add(out, cell.length ? cell.data : "null");
        }
        text_free(&cell);
    }
    if (has_times(totals)) {
        add_median(group, out);
    }
    add_counts(totals, &group->counts, out);
    json_close_object(out);
}

void report_write_json(const RunTotals *totals, const char *id, Text *out) {
    const Tally *tally = &totals->tally;
    json_open_object(out);
    add_counts(totals, &tally->total, out);
    json_add_string(out, "sweep", id);
    json_add_int(out, "played", totals->played);
    json_open_object(json_key(out, "faults"));
    for (int kind = 0; kind < FAULT_KIND_COUNT; kind++) {
        if (tally->faults[kind]) {
            json_add_int(out, FAULT_NAMES[kind], tally->faults[kind]);
        }
    }
    json_close_object(out);
    if (tally->has_too_many_groups) {
        json_add_null(out, "settings");
    } else {
        json_open_array(json_key(out, "settings"));
        for (int i = 0; i < tally->group_count; i++) {
            write_group(totals, &tally->groups[i], json_item(out));
        }
        json_close_array(out);
    }
    json_close_object(out);
}

static Excerpt shown_setting(const RunTotals *totals, const TallyGroup *group, int index) {
    Excerpt cell = nth_cell(group->cells, index);
    const char *unset = totals->settings.items[index]->column.unset;
    return cell.text[0] || !unset ? cell : excerpt(unset);
}

// There are enough decimals that a single run among them all never shows as 0% or 100%.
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

static const char *verdict_aimed_at(const RunTotals *totals) {
    const Tally *tally = &totals->tally;
    int column = setting_list_find(&totals->settings, "goal");
    Excerpt goal = tally->group_count && column >= 0
                       ? nth_cell(tally->groups->cells, column)
                       : excerpt(tally->total.outcomes[OUTCOME_CONVERGED] ? "converge" : "gather");
    return strncmp(goal.text, "gather", strlen("gather")) == 0 ? "gathered"
           : strcmp(goal.text, "converge") == 0                ? "converged"
                                                               : "reached";
}

static bool is_shown(const RunTotals *totals, const char *verdict) {
    const Tally *tally = &totals->tally;
    return count_of(&tally->total, verdict) > 0 || strcmp(verdict, "refuted") == 0 ||
           strcmp(verdict, "undecided") == 0 || strcmp(verdict, verdict_aimed_at(totals)) == 0;
}

// Varying a field such as `drop.rate` varies `fault_rate` with it.
static bool repeats_fault_field(const RunTotals *totals, int index) {
    const Tally *tally = &totals->tally;
    bool repeats = false;
    for (int other = 0; !repeats && other < totals->settings.count; other++) {
        repeats = setting_is(totals->settings.items[index], "fault_rate") &&
                  is_fault_field_name(totals->settings.items[other]->name);
        for (const TallyGroup *group = tally->groups; repeats && group < tally->groups + tally->group_count; group++) {
            repeats = strcmp(nth_cell(group->cells, index).text, nth_cell(group->cells, other).text) == 0;
        }
    }
    return repeats;
}

// Returns 0 for a setting that is not shown, because it is the same in all groups or only repeats another.
static int column_width(const RunTotals *totals, int index) {
    const Tally *tally = &totals->tally;
    size_t width = strlen(totals->settings.items[index]->name);
    bool varies = false;
    for (int i = 0; i < tally->group_count; i++) {
        Excerpt value = shown_setting(totals, &tally->groups[i], index);
        varies = varies || strcmp(value.text, shown_setting(totals, tally->groups, index).text) != 0;
        width = strlen(value.text) > width ? strlen(value.text) : width;
    }
    return varies && !repeats_fault_field(totals, index) ? (int)width + 2 : 0;
}

static void write_times(const RunTotals *totals, const TallyGroup *group, Text *out) {
    double median = median_goal_ms(group);
    if (isfinite(median)) {
        text_printf(out, " %14.1f", median);
    } else {
        text_printf(out, " %14s", is_timed(totals, group) ? "never" : "-");
    }
    text_printf(out, " %6" PRId64 " %10" PRId64, group->counts.outcomes[OUTCOME_LOST],
                group->counts.outcomes[OUTCOME_TIME_LIMIT]);
}

static void write_heading(const RunTotals *totals, const int *widths, bool shows_times, Text *out) {
    const Tally *tally = &totals->tally;
    Text sample = {0};
    write_rate(&tally->groups[0].counts, VERDICTS[0], &sample);
    for (int index = 0; index < totals->settings.count; index++) {
        text_printf(out, "%-*s", widths[index], widths[index] ? totals->settings.items[index]->name : "");
    }
    text_printf(out, "%8s %11s%s", "runs", "mean cycles", has_rounds(totals) ? " mean rounds" : "");
    if (shows_times) {
        text_printf(out, " %14s %6s %10s", "median goal_ms", "lost", "time-limit");
    }
    for (const char *const *verdict = VERDICTS; *verdict; verdict++) {
        if (is_shown(totals, *verdict)) {
            text_printf(out, "%*s", (int)sample.length, *verdict);
        }
    }
    text_add(out, "\n");
    text_free(&sample);
}

static void write_table(const RunTotals *totals, Text *out) {
    const Tally *tally = &totals->tally;
    int widths[MAX_SETTINGS] = {0};
    for (int index = 0; index < totals->settings.count; index++) {
        widths[index] = column_width(totals, index);
    }
    bool shows_times = has_timed_group(totals);
    write_heading(totals, widths, shows_times, out);
    for (const TallyGroup *group = tally->groups; group < tally->groups + tally->group_count; group++) {
        const Counts *counts = &group->counts;
        for (int index = 0; index < totals->settings.count; index++) {
            text_printf(out, "%-*s", widths[index], widths[index] ? shown_setting(totals, group, index).text : "");
        }
        text_printf(out, "%8" PRId64 " %11.1f", counts->runs, (double)counts->cycles / (double)counts->runs);
        if (has_rounds(totals)) {
            text_printf(out, " %11.1f", (double)counts->rounds / (double)counts->runs);
        }
        if (shows_times) {
            write_times(totals, group, out);
        }
        for (const char *const *verdict = VERDICTS; *verdict; verdict++) {
            if (is_shown(totals, *verdict)) {
                write_rate(counts, *verdict, out);
            }
        }
        text_add(out, "\n");
    }
    text_add(out, "\n");
}

static void write_reasons(const Counts *counts, const char *verdict, Text *out) {
    const char *separator = "  ";
    for (int outcome = OUTCOME_GATHERED; outcome < OUTCOME_COUNT; outcome++) {
        if (counts->outcomes[outcome] && is_reason_of(outcome, verdict)) {
            text_printf(out, "%s%s %" PRId64, separator, OUTCOMES[outcome].reason, counts->outcomes[outcome]);
            separator = ", ";
        }
    }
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
    if (total->outcomes[OUTCOME_TIME_LIMIT]) {
        text_add(out, "Undecided by time-limit: the run reached --max-ms; it may yet meet its goal.\n");
    }
    if (total->outcomes[OUTCOME_LOST]) {
        text_printf(out, "Undecided by lost: %s Raise --patience-ms, or set \"on_lost\": \"crash\".\n",
                    OUTCOMES[OUTCOME_LOST].meaning);
    }
    if (total->runs && count_of(total, "refuted") == 0) {
        text_add(out, "Random runs can miss a counterexample; askew check searches for one.\n");
    }
}

static void write_only_median(const TallyGroup *group, Text *out) {
    double median = median_goal_ms(group);
    if (isfinite(median)) {
        text_printf(out, "The median goal_ms is %.1f.\n", median);
    } else {
        text_add(out, "The median goal_ms is never: at least half of the runs did not meet the goal.\n");
    }
}

static void write_for_people(const char *path, const RunTotals *totals, Text *out) {
    const Tally *tally = &totals->tally;
    const Counts *total = &tally->total;
    if (tally->group_count > 1 && !tally->has_too_many_groups) {
        write_table(totals, out);
    }
    text_printf(out, "%" PRId64 " run%s and %" PRId64 " cycles in %s; brackets hold 95%% confidence intervals\n",
                total->runs, total->runs == 1 ? "" : "s", total->cycles, path);
    for (const char *const *verdict = VERDICTS; *verdict && total->runs; verdict++) {
        if (is_shown(totals, *verdict)) {
            text_printf(out, "  %-9s %10" PRId64, *verdict, count_of(total, *verdict));
            write_rate(total, *verdict, out);
            write_reasons(total, *verdict, out);
            text_add(out, "\n");
        }
    }
    if (tally->group_count == 1 && is_timed(totals, tally->groups)) {
        write_only_median(tally->groups, out);
    }
    Text faults = {0};
    for (int kind = 0; kind < FAULT_KIND_COUNT; kind++) {
        if (tally->faults[kind]) {
            text_printf(&faults, "%s%s %" PRId64, faults.length ? ", " : "", FAULT_NAMES[kind], tally->faults[kind]);
        }
    }
    if (faults.length) {
        text_printf(out, "Faults that fired in the %" PRId64 " runs just played: %s\n", totals->played, faults.data);
    }
    text_free(&faults);
    write_advice(total, out);
}

void report_write_notes(const RunTotals *totals, Text *out) {
    const Counts *total = &totals->tally.total;
    if (total->lagged) {
        text_printf(out,
                    "warning: %" PRId64 " of %" PRId64
                    " rows have a lag_ms above %d: the machine did not keep up, so their "
                    "times are partly those of its load. Try fewer --jobs, or --clock simulated\n",
                    total->lagged, total->runs, MAX_ACCEPTABLE_LAG_MS);
    }
    if (total->lost_digits) {
        text_printf(out, "note: %" PRId64 " of %" PRId64 " runs had near misses. %.*s\n", total->lost_digits,
                    total->runs, (int)strlen(LOST_DIGITS_ADVICE) - 1, LOST_DIGITS_ADVICE);
    }
}

void report_runs(const RunTotals *totals, SummaryFormat format, Text *out) {
    if (format.as_json) {
        report_write_json(totals, format.id, out);
        text_add_char(out, '\n');
    } else {
        write_for_people(format.file_name, totals, out);
    }
    Text notes = {0};
    report_write_notes(totals, &notes);
    log_lines(text_string(&notes));
    text_free(&notes);
}

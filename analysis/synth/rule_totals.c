#include "analysis/synth/rule_totals.h"

#include "base/json_writer.h"
#include "base/memory.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

static bool is_simpler(const RuleRow *row, const NamedRules *named) {
    return !named->rules || row->decision.size < named->decision.size ||
           (row->decision.size == named->decision.size && strlen(row->rules) < strlen(named->rules));
}

static NamedRules name_row(const RuleRow *row) {
    return (NamedRules){row->instance, duplicate_string(row->rules), row->decision};
}

static void rank(NamedRules *list, const RuleRow *row) {
    int place = 0;
    while (place < MAX_NAMED_RULES && !is_simpler(row, &list[place])) {
        place++;
    }
    if (place < MAX_NAMED_RULES) {
        free(list[MAX_NAMED_RULES - 1].rules);
        memmove(list + place + 1, list + place, (size_t)(MAX_NAMED_RULES - 1 - place) * sizeof *list);
        list[place] = name_row(row);
    }
}

static void count_proved(RuleTotals *totals, const RuleRow *row) {
    NamedRules *widest = &totals->widest;
    rank(totals->proved, row);
    totals->has_range = totals->has_range || (widest->rules && row->decision.phi != widest->decision.phi);
    if (row->decision.phi > widest->decision.phi ||
        (row->decision.phi == widest->decision.phi && is_simpler(row, widest))) {
        free(widest->rules);
        *widest = name_row(row);
    }
}

static void count_undecided(RuleTotals *totals, const RuleRow *row) {
    rank(totals->undecided, row);
    for (int i = 0; i < MAX_REASONS; i++) {
        if (!totals->reasons[i].count || strcmp(totals->reasons[i].name, row->decision.reason) == 0) {
            memcpy(totals->reasons[i].name, row->decision.reason, REASON_BYTES);
            totals->reasons[i].count++;
            return;
        }
    }
}

void rule_totals_add(RuleTotals *totals, const Text *rows) {
    RuleRow row;
    for (const char *line = text_string(rows), *end; (end = strchr(line, '\n')); line = end + 1) {
        if (rule_row_parse(&totals->parser, line, (size_t)(end - line), &row)) {
            totals->verdicts[row.decision.verdict] += row.count;
            if (row.decision.verdict != RULE_REFUTED) {
                (row.decision.verdict == RULE_PROVED ? count_proved : count_undecided)(totals, &row);
            }
        }
    }
}

void rule_totals_free(RuleTotals *totals) {
    for (int i = 0; i < MAX_NAMED_RULES; i++) {
        free(totals->proved[i].rules);
        free(totals->undecided[i].rules);
    }
    free(totals->widest.rules);
    rule_row_parser_free(&totals->parser);
}

static int64_t total_of(const RuleTotals *totals) {
    return totals->verdicts[RULE_PROVED] + totals->verdicts[RULE_REFUTED] + totals->verdicts[RULE_UNDECIDED];
}

static void write_named(const NamedRules *named, Text *out) {
    json_open_object(out);
    json_add_int(out, "instance", named->instance);
    json_add_int(out, "size", named->decision.size);
    json_add_string(out, "rules", named->rules);
    json_add_number(out, "phi", named->decision.phi);
    json_close_object(out);
}

static void write_list(const NamedRules *list, Text *out) {
    json_open_array(out);
    for (int i = 0; i < MAX_NAMED_RULES && list[i].rules; i++) {
        write_named(&list[i], json_item(out));
    }
    json_close_array(out);
}

static void write_json(const char *id, const RuleTotals *totals, Text *out) {
    json_open_object(out);
    json_add_int(out, "instances", total_of(totals));
    for (int verdict = 0; verdict < RULE_VERDICT_COUNT; verdict++) {
        json_add_int(out, RULE_VERDICT_NAMES[verdict], totals->verdicts[verdict]);
    }
    json_open_object(json_key(out, "undecided_reasons"));
    for (int i = 0; i < MAX_REASONS && totals->reasons[i].count; i++) {
        json_add_int(out, totals->reasons[i].name, totals->reasons[i].count);
    }
    json_close_object(out);
    write_list(totals->proved, json_key(out, "simplest"));
    write_list(totals->undecided, json_key(out, "simplest_undecided"));
    if (totals->widest.rules) {
        write_named(&totals->widest, json_key(out, "widest"));
    } else {
        json_add_null(out, "widest");
    }
    json_add_string(out, "sweep", id);
    json_close_object(out);
    text_add(out, "\n");
}

static void list_for_people(const char *title, const NamedRules *list, Text *out) {
    for (int i = 0; i < MAX_NAMED_RULES && list[i].rules; i++) {
        text_printf(out, "%s  %s\n", i ? "" : title, list[i].rules);
    }
}

static void write_for_people(const char *path, const RuleTotals *totals, Text *out) {
    text_printf(out, "%" PRId64 " instance%s in %s\n", total_of(totals), total_of(totals) == 1 ? "" : "s", path);
    for (int verdict = 0; verdict < RULE_VERDICT_COUNT; verdict++) {
        text_printf(out, "  %-9s %13" PRId64, RULE_VERDICT_NAMES[verdict], totals->verdicts[verdict]);
        for (int i = 0; verdict == RULE_UNDECIDED && i < MAX_REASONS && totals->reasons[i].count; i++) {
            text_printf(out, "%s%s %" PRId64, i ? ", " : "  ", totals->reasons[i].name, totals->reasons[i].count);
        }
        text_add(out, "\n");
    }
    list_for_people("The simplest that are proved:\n", totals->proved, out);
    list_for_people("The simplest that are undecided; --depth searches further:\n", totals->undecided, out);
    if (totals->has_range && totals->widest.rules) {
        text_printf(out, "The widest phi that is proved is %.15g°:\n  %s\n", totals->widest.decision.phi,
                    totals->widest.rules);
    }
}

void rule_totals_report(const RuleTotals *totals, SummaryFormat format, Text *out) {
    if (format.as_json) {
        write_json(format.id, totals, out);
    } else {
        write_for_people(format.file_name, totals, out);
    }
}

#include "analysis/synth/census.h"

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
    while (place < MOST_NAMED_RULES && !is_simpler(row, &list[place])) {
        place++;
    }
    if (place < MOST_NAMED_RULES) {
        free(list[MOST_NAMED_RULES - 1].rules);
        memmove(list + place + 1, list + place, (size_t)(MOST_NAMED_RULES - 1 - place) * sizeof *list);
        list[place] = name_row(row);
    }
}

static void count_proved(Census *census, const RuleRow *row) {
    NamedRules *widest = &census->widest;
    rank(census->proved, row);
    census->has_range = census->has_range || (widest->rules && row->decision.phi != widest->decision.phi);
    if (row->decision.phi > widest->decision.phi ||
        (row->decision.phi == widest->decision.phi && is_simpler(row, widest))) {
        free(widest->rules);
        *widest = name_row(row);
    }
}

static void count_undecided(Census *census, const RuleRow *row) {
    rank(census->undecided, row);
    for (int i = 0; i < MOST_REASONS; i++) {
        if (!census->reasons[i].count || strcmp(census->reasons[i].name, row->decision.reason) == 0) {
            memcpy(census->reasons[i].name, row->decision.reason, REASON_BYTES);
            census->reasons[i].count++;
            return;
        }
    }
}

void census_add(Census *census, const Text *rows) {
    RuleRow row;
    for (const char *line = text_string(rows), *end; (end = strchr(line, '\n')); line = end + 1) {
        if (rule_row_parse(&census->parser, line, (size_t)(end - line), &row)) {
            census->verdicts[row.decision.verdict] += row.count;
            if (row.decision.verdict != RULE_REFUTED) {
                (row.decision.verdict == RULE_PROVED ? count_proved : count_undecided)(census, &row);
            }
        }
    }
}

void census_free(Census *census) {
    for (int i = 0; i < MOST_NAMED_RULES; i++) {
        free(census->proved[i].rules);
        free(census->undecided[i].rules);
    }
    free(census->widest.rules);
    rule_row_parser_free(&census->parser);
}

static int64_t total_of(const Census *census) {
    return census->verdicts[RULE_PROVED] + census->verdicts[RULE_REFUTED] + census->verdicts[RULE_UNDECIDED];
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
    for (int i = 0; i < MOST_NAMED_RULES && list[i].rules; i++) {
        write_named(&list[i], json_item(out));
    }
    json_close_array(out);
}

static void write_json(const char *id, const Census *census, Text *out) {
    json_open_object(out);
    json_add_int(out, "instances", total_of(census));
    for (int verdict = 0; verdict < RULE_VERDICT_COUNT; verdict++) {
        json_add_int(out, RULE_VERDICT_NAMES[verdict], census->verdicts[verdict]);
    }
    json_open_object(json_key(out, "undecided_reasons"));
    for (int i = 0; i < MOST_REASONS && census->reasons[i].count; i++) {
        json_add_int(out, census->reasons[i].name, census->reasons[i].count);
    }
    json_close_object(out);
    write_list(census->proved, json_key(out, "simplest"));
    write_list(census->undecided, json_key(out, "simplest_undecided"));
    if (census->widest.rules) {
        write_named(&census->widest, json_key(out, "widest"));
    } else {
        json_add_null(out, "widest");
    }
    json_add_string(out, "sweep", id);
    json_close_object(out);
    text_add(out, "\n");
}

static void list_for_people(const char *title, const NamedRules *list, Text *out) {
    for (int i = 0; i < MOST_NAMED_RULES && list[i].rules; i++) {
        text_printf(out, "%s  %s\n", i ? "" : title, list[i].rules);
    }
}

static void write_for_people(const char *path, const Census *census, Text *out) {
    text_printf(out, "%" PRId64 " instance%s in %s\n", total_of(census), total_of(census) == 1 ? "" : "s", path);
    for (int verdict = 0; verdict < RULE_VERDICT_COUNT; verdict++) {
        text_printf(out, "  %-9s %13" PRId64, RULE_VERDICT_NAMES[verdict], census->verdicts[verdict]);
        for (int i = 0; verdict == RULE_UNDECIDED && i < MOST_REASONS && census->reasons[i].count; i++) {
            text_printf(out, "%s%s %" PRId64, i ? ", " : "  ", census->reasons[i].name, census->reasons[i].count);
        }
        text_add(out, "\n");
    }
    list_for_people("The simplest that are proved:\n", census->proved, out);
    list_for_people("The simplest that are undecided; --depth searches further:\n", census->undecided, out);
    if (census->has_range && census->widest.rules) {
        text_printf(out, "The widest phi that is proved is %.15g°:\n  %s\n", census->widest.decision.phi,
                    census->widest.rules);
    }
}

void census_report(const Census *census, SummaryFormat format, Text *out) {
    if (format.as_json) {
        write_json(format.id, census, out);
    } else {
        write_for_people(format.file_name, census, out);
    }
}

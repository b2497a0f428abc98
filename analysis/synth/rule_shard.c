#include "analysis/synth/rule_shard.h"

#include "platform/interrupt.h"

#include <inttypes.h>
#include <string.h>

static int64_t batches_of(const char *id) {
    return batch_count(id_count(id, RULES_ID_LETTER));
}

static bool find_columns(Shard *shard, Error *error) {
    bool valid = true;
    for (int column = 0; valid && column < RULE_COLUMNS; column++) {
        valid = shard_find_column(shard, column, RULE_COLUMN_NAMES[column], error);
    }
    return valid;
}

// `*due` is the instance that must come next, or -1 at the start of a batch.
static bool copy_row(Shard *shard, int64_t *due, Error *error) {
    RuleRow row;
    if (!rule_row_read(&row, &shard->file.reader, shard->columns, &shard->settings, error)) {
        return false;
    }
    int64_t instances = id_count(row.id, RULES_ID_LETTER);
    int64_t size = instances ? batch_size(instances) : 1;
    if (*due < 0 && !shard_begin_unit(shard, row.instance / size, row.id, error)) {
        return false;
    }
    *due = *due < 0 ? shard->unit * size : *due;
    int64_t end = batch_end(instances, shard->unit);
    if (strcmp(row.id, shard->id) != 0 || row.instance != *due || row.count > end - *due) {
        return FAIL(error,
                    "instance %" PRId64 " of the sweep %s is due here; sort the rows by instance, and leave none out",
                    *due, shard->id);
    }
    rule_row_write(&row, &shard->rows);
    *due += row.count;
    shard->has_unit = *due == end;
    return true;
}

// A last line that lacks its newline may lack more, and then its id is wrong.
static bool read_batch(Shard *shard, Error *error) {
    LineResult read = LINE_READ;
    for (int64_t due = -1; read == LINE_READ && !shard->has_unit;) {
        const char *id = shard_cell(shard, RULE_COLUMN_SWEEP);
        if (shard->file.lines.cut_off && (shard->id[0] ? strcmp(id, shard->id) != 0 : !batches_of(id))) {
            return true;
        }
        if (!copy_row(shard, &due, error)) {
            return csv_file_locate(&shard->file, error);
        }
        read = shard->has_unit ? read : csv_file_next(&shard->file, error);
    }
    return read != LINE_FAILED;
}

static void write_header(bool is_short, Text *out) {
    (void)is_short;
    rule_row_write_header(out);
}

static void count(void *census, const Shard *shard) {
    census_add(census, &shard->rows);
}

static void report(const Arguments *arguments, const char *id, const void *census) {
    census_report(arguments, id, census);
}

static void free_census(void *census) {
    census_free(census);
}

const ShardKind SHARDS_OF_RULES = {.telltale = "instance",
                                   .unit = "batch",
                                   .units = "batches",
                                   .units_of = batches_of,
                                   .find_columns = find_columns,
                                   .read_unit = read_batch,
                                   .write_header = write_header,
                                   .tally_size = sizeof(Census),
                                   .count = count,
                                   .report = report,
                                   .free_tally = free_census};

typedef struct {
    const Family *family;
    RuleRowParser parser;
    Text line, rules;
    Text rows; // of the batch so far
    int64_t lines;
} Resuming;

// Whether the line is the row of instance `*due`, as askew would write it with that verdict.
static bool take_row(Resuming *resuming, int64_t *due, int64_t end) {
    const Family *family = resuming->family;
    const Text *line = &resuming->line;
    RuleRow row;
    if (*due >= end || !rule_row_parse(&resuming->parser, line->data, line->length - 1, &row) ||
        row.count > end - *due) {
        return false;
    }
    text_clear(&resuming->rules);
    if (family->lists_refuted || row.decision.verdict != RULE_REFUTED) {
        template_write(&family->template, *due, &resuming->rules);
    }
    size_t start = resuming->rows.length;
    rule_row_write(
        &(RuleRow){*due, row.count, text_string(&resuming->rules), family->model_cells.data, row.decision, family->id},
        &resuming->rows);
    *due += row.count;
    return resuming->rows.length - start == line->length &&
           memcmp(resuming->rows.data + start, line->data, line->length) == 0;
}

static bool refuse_row(const Resuming *resuming, const Sheet *sheet, Error *error) {
    return resuming->lines > 0 || strstr(resuming->line.data, resuming->family->id)
               ? sheet_refuse_row(sheet, resuming->lines, error)
               : sheet_refuse(sheet, "holds a search with another template or model", error);
}

static bool read_batches(Resuming *resuming, Sharing sharing, Sheet *sheet, Census *census, Error *error) {
    int64_t instances = resuming->family->template.instances;
    int64_t due = -1;
    for (; !interrupted && sheet_read(sheet, 1, &resuming->line); resuming->lines++) {
        int64_t batch = sheet->units < sharing_count(sharing, batch_count(instances))
                            ? sharing_unit(sharing, sheet->units)
                            : batch_count(instances);
        due = due < 0 ? batch * batch_size(instances) : due;
        if (!take_row(resuming, &due, batch_end(instances, batch))) {
            return refuse_row(resuming, sheet, error);
        }
        if (due == batch_end(instances, batch)) {
            census_add(census, &resuming->rows);
            sheet_keep(sheet, resuming->rows.length);
            text_clear(&resuming->rows);
            due = -1;
        }
    }
    bool is_whole = sheet->units == sharing_count(sharing, batch_count(instances));
    return interrupted || !is_whole || !resuming->line.length || refuse_row(resuming, sheet, error);
}

bool resume_rules(const FamilyShard *shard, Sheet *sheet, Census *census, Error *error) {
    Resuming resuming = {.family = shard->family};
    rule_row_write_header(&sheet->header);
    sheet_read(sheet, 1, &resuming.line);
    bool belongs = sheet_check_header(sheet, &resuming.line, error) &&
                   read_batches(&resuming, shard->sharing, sheet, census, error);
    rule_row_parser_free(&resuming.parser);
    text_free(&resuming.line);
    text_free(&resuming.rules);
    text_free(&resuming.rows);
    return belongs;
}

#include "runtime/files/trace_reader.h"

#include "base/fields.h"
#include "base/json_lists.h"
#include "base/names.h"

#include <string.h>

bool trace_reader_locate(const TraceReader *reader, Error *error) {
    return FAIL_IN(error, "%s: line %ld", input_name(reader->lines.path).text, reader->lines.line_number);
}

static bool is_blank_or_comment(const Text *line) {
    size_t indent = strspn(line->data, " \t\x1a");
    return indent == line->length || line->data[indent] == '#' || strncmp(line->data + indent, "//", 2) == 0;
}

static LineResult next_json(TraceReader *reader, Error *error) {
    cJSON_Delete(reader->json);
    reader->json = NULL;
    LineResult result;
    do {
        result = line_reader_next(&reader->lines, error);
    } while (result == LINE_READ && is_blank_or_comment(&reader->lines.line));
    if (result != LINE_READ) {
        return result;
    }
    Error cause;
    const Text *line = &reader->lines.line;
    reader->json = reader->scenario.robot_count
                       ? json_read(line->data, line->length, &cause)
                       : json_read_keeping_lists(line->data, line->length, SCRIPT_KEYS, 0, &cause);
    if (reader->json || (reader->lines.cut_off && line->data[0] == '{')) {
        return reader->json ? LINE_READ : LINE_END;
    }
    error_set(error, "%s", json_error_on_one_line(&cause));
    trace_reader_locate(reader, error);
    return LINE_FAILED;
}

static bool read_start(TraceReader *reader, ScenarioReader *read_scenario, Error *error) {
    LineResult result = next_json(reader, error);
    if (result == LINE_FAILED) {
        return FAIL_IN(error, "not a trace, which has one JSON event on each line");
    }
    text_free(&reader->lines.line); // it may hold a long script
    const char *event = json_get_string(reader->json, "event");
    if (!event || !names_equal(event, EVENT_NAMES[EVENT_START])) {
        return FAIL(error, "%s is not a trace: it does not begin with a whole {\"event\": \"start\", ...} line",
                    input_name(reader->lines.path).text);
    }
    return (format_read(json_get(reader->json, "format"), error) && require_field(reader->json, "scenario", error) &&
            read_scenario(json_get(reader->json, "scenario"), &reader->scenario, error) &&
            trace_start_read(reader->json, &reader->scenario, error)) ||
           trace_reader_locate(reader, error);
}

bool trace_reader_open(TraceReader *reader, const char *path, ScenarioReader *read_scenario, Error *error) {
    *reader = (TraceReader){0};
    if (!line_reader_open(&reader->lines, path, MAX_TRACE_LINE_BYTES, error)) {
        return false;
    }
    if (!read_start(reader, read_scenario, error)) {
        trace_reader_close(reader);
        return false;
    }
    cJSON_Delete(reader->json);
    reader->json = NULL;
    return true;
}

LineResult trace_reader_next(TraceReader *reader, Error *error) {
    LineResult result = next_json(reader, error);
    if (result == LINE_READ && !trace_line_read(reader->json, &reader->scenario, &reader->line, error)) {
        trace_reader_locate(reader, error);
        return LINE_FAILED;
    }
    return result;
}

void trace_reader_close(TraceReader *reader) {
    line_reader_close(&reader->lines);
    scenario_free(&reader->scenario);
    cJSON_Delete(reader->json);
    reader->json = NULL;
}

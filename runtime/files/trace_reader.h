// Reads a stored trace line by line, in constant memory.
#ifndef ASKEW_RUNTIME_FILES_TRACE_READER_H
#define ASKEW_RUNTIME_FILES_TRACE_READER_H

#include "proto/event.h"
#include "runtime/files/input.h"
#include "runtime/files/scenario_setup.h"

typedef struct {
    LineReader lines;
    Scenario scenario; // from the start line
    cJSON *json;       // the current line; its text is lines.line
    TraceLine line;
} TraceReader;

// Reads the start line. On failure, which is bad input, nothing is left to close.
bool trace_reader_open(TraceReader *reader, const char *path, ScenarioReader *read_scenario, Error *error);
// A last line that was cut off in the middle is treated as the end of the file. Errors name the file and the line.
LineResult trace_reader_next(TraceReader *reader, Error *error);
void trace_reader_close(TraceReader *reader);

// Puts "FILE: line N: " before the error, and returns false.
bool trace_reader_locate(const TraceReader *reader, Error *error);

#endif

#include "runtime/run/replay.h"

#include "base/fields.h"
#include "scheduler/adversary/playback.h"

#include <string.h>

static void refuse_line(Runner *runner, int exit_code, Error *error) {
    const Replay *replay = runner->setup.driver_state;
    trace_reader_locate(&replay->reader, error);
    runner_abort(runner, exit_code, "%s", error->text);
}

// Process and link faults are no part of the execution: they are counted, and not repeated.
static LineResult read_on(Runner *runner) {
    Replay *replay = runner->setup.driver_state;
    Error error;
    while (!replay->has_line) {
        LineResult result = runner->has_ended ? LINE_END : trace_reader_next(&replay->reader, &error);
        if (result == LINE_FAILED) {
            runner_abort(runner, EXIT_BAD_INPUT, "%s", error.text);
        }
        if (result != LINE_READ) {
            return result;
        }
        const TraceLine *line = &replay->reader.line;
        replay->has_line = line->kind != EVENT_FAULT || fault_is_model(line->fault_kind);
        runner->world->summary.faults[line->fault_kind] += !replay->has_line;
    }
    return LINE_READ;
}

// NULL where the replay is over.
static const TraceLine *next_line(Runner *runner) {
    Replay *replay = runner->setup.driver_state;
    if (read_on(runner) == LINE_READ) {
        return &replay->reader.line;
    }
    runner_abort(runner, EXIT_FAILED,
                 "%s ends at line %ld with no verdict: its run was cut short. Up to there the replay agrees",
                 input_name(replay->reader.lines.path).text, replay->reader.lines.line_number);
    return NULL;
}

// By value where the bytes differ, so that a trace still replays after jq or an editor has rewritten it.
static bool matches(const TraceReader *reader, const Text *line) {
    if (reader->lines.line.length + 1 == line->length &&
        memcmp(reader->lines.line.data, line->data, line->length - 1) == 0) {
        return true;
    }
    cJSON *replayed = json_read(line->data, line->length, &(Error){""});
    bool equal = replayed && reads_as(reader->json, replayed);
    cJSON_Delete(replayed);
    return equal;
}

static void observe(Runner *runner, const Event *event, const Text *line) {
    Replay *replay = runner->setup.driver_state;
    if (event->kind == EVENT_START || runner->has_ended || !next_line(runner)) {
        return;
    }
    replay->has_line = false;
    Error error;
    if (!matches(&replay->reader, line)) {
        error_set(&error, "the replay differs\n  trace:  %s\n  replay: %s",
                  excerpt(replay->reader.lines.line.data).text, excerpt_bytes(line->data, line->length - 1).text);
        refuse_line(runner, EXIT_FAILED, &error);
    } else if (event->kind == EVENT_VERDICT && read_on(runner) == LINE_READ) {
        error_set(&error, "the replay differs: the trace goes on after its verdict");
        refuse_line(runner, EXIT_FAILED, &error);
    }
}

// The robot whose answer came before this line, or -1. Under the wall clock an answer arrived at its compute line.
static int answer_due(const World *world, const TraceLine *line) {
    if (world->scenario->clock == CLOCK_WALL) {
        return line->kind == EVENT_COMPUTE && world->robots[line->step.robot].phase == PHASE_ASKED ? line->step.robot
                                                                                                   : -1;
    }
    return world->asked && !line->lost ? world->sighting.robot : -1;
}

static bool is_being_asked(const Runner *runner, int robot) {
    return runner->channels && runner->channels[robot].asking;
}

static bool advance(Runner *runner) {
    const TraceLine *line = next_line(runner);
    if (!line) {
        return false;
    }
    int robot = answer_due(runner->world, line);
    if (robot >= 0) {
        if (!is_being_asked(runner, robot)) {
            runner_ask(runner, robot);
        }
        return !is_being_asked(runner, robot);
    }
    Error error;
    TraceLine due = *line; // its events move the reader on
    // A script is played again, since only it knows where its loop begins and whether that closes.
    if (runner->setup.scenario->adversary.kind == ADVERSARY_SCRIPT && line->kind != EVENT_INJECT && !line->lost) {
        runner_advance_execution(runner);
    } else if (!trace_line_play(runner->world, &due, &error)) {
        error_prefix(&error, "the replay differs");
        refuse_line(runner, EXIT_FAILED, &error);
    }
    return true;
}

const Driver REPLAY_DRIVER = {.advance = advance, .observe = observe};

#include "cli/command.h"
#include "platform/log.h"
#include "runtime/files/trace_reader.h"
#include "runtime/run/alone.h"
#include "scheduler/adversary/playback.h"

#include <inttypes.h>
#include <stdio.h>

static const Option OPTIONS[] = {{"cycle", "N", "which look, counting from 1 (default the last)"},
                                 {"exec", "CMD", "the program to ask; without it the activation is printed"},
                                 {"patience-ms", "MS", "how long to wait for its answer (default for ever)"},
                                 {"json", NULL, "print a failure as one JSON object too"},
                                 {0}};

typedef struct {
    Recording recording;
    int64_t cycle; // 0 until the last look is known, if that is wanted
    size_t entry;  // of that look
    Text line;
} Question;

static bool find_look(TraceReader *reader, Question *question, Error *error) {
    int64_t looks = 0;
    LineResult result;
    while ((result = trace_reader_next(reader, error)) == LINE_READ) {
        if (reader->line.kind == EVENT_LOOK && (++looks == question->cycle || !question->cycle)) {
            question->entry = question->recording.count;
        }
        recording_add(&question->recording, &reader->line);
    }
    question->cycle = question->cycle ? question->cycle : looks;
    return result == LINE_END && (question->entry || FAIL(error, "--cycle: %s has %" PRId64 " looks",
                                                          input_name(reader->lines.path).text, looks));
}

static void write_activation(void *context, const World *world, size_t entry) {
    Question *question = context;
    if (entry == question->entry) {
        activation_write(world_activation(world, question->recording.entries[entry].robot), "alone", &question->line);
        text_add(&question->line, "\n");
    }
}

static bool play_to_look(Question *question, Error *error) {
    Playback playback;
    playback_init(&playback, &question->recording, (PlaybackHooks){.context = question, .observe = write_activation});
    while (!question->line.length && playback_step(&playback, error)) {
    }
    playback_free(&playback);
    return question->line.length || FAIL_IN(error, "the model cannot have written this trace");
}

static Text answer_text(const Move *move) {
    Text text = {0};
    move_write_object(move, &text);
    return text;
}

static int ask(const Question *question, const char *command, int patience_ms, Error *error) {
    Move move;
    log_line("robot %d, cycle %" PRId64 ": %.*s", question->recording.entries[question->entry].robot, question->cycle,
             (int)question->line.length - 1, question->line.data);
    if (!ask_alone(command, &question->line, question->recording.scenario->colors, patience_ms, &move, error)) {
        error_prefix(error, "controller `%s`", excerpt(command).text);
        return EXIT_FAILED;
    }
    const Move *recorded = recording_answer(&question->recording, question->entry);
    if (recorded && !moves_equal(recorded, &move)) {
        Text old = answer_text(recorded);
        log_line("note: the trace has another answer, %s", old.data);
        text_free(&old);
    }
    Text answer = answer_text(&move);
    puts(answer.data);
    text_free(&answer);
    return EXIT_OK;
}

static int run(const Arguments *arguments, Error *error) {
    const char *command = flag_value(arguments, "exec");
    Question question = {0};
    int64_t patience_ms = 0;
    TraceReader reader;
    if (!flag_integer(arguments, "cycle", 1, MAX_CYCLES, &question.cycle, error) ||
        !flag_integer(arguments, "patience-ms", 1, MAX_WAIT_MS, &patience_ms, error) ||
        !trace_reader_open(&reader, first_operand(arguments), setting_for_playback, error)) {
        return EXIT_BAD_INPUT;
    }
    recording_init(&question.recording, &reader.scenario);
    int code = find_look(&reader, &question, error) && play_to_look(&question, error) ? EXIT_OK : EXIT_BAD_INPUT;
    if (code == EXIT_OK && command) {
        code = ask(&question, command, (int)patience_ms, error);
    } else if (code == EXIT_OK) {
        fputs(question.line.data, stdout);
    }
    text_free(&question.line);
    recording_free(&question.recording);
    trace_reader_close(&reader);
    return code;
}

const Command command_ask = {
    .name = "ask",
    .rank = 21,
    .summary = "put one activation of a trace to a controller, to debug it",
    .usage = "TRACE [--cycle N] [--exec CMD]",
    .description = "The controller has the terminal and no time limit, so it can stop at a breakpoint.\n"
                   "Exit codes: 0 it answered, 2 bad input, 4 it did not.",
    .examples = "  askew ask run.jsonl --cycle 12 --exec 'python3 controller.py'\n"
                "  askew ask run.jsonl --cycle 12 > look.json; gdb -ex 'run < look.json' ./controller\n",
    .options = (const Option *const[]){OPTIONS, NULL},
    .least_operands = 1,
    .most_operands = 1,
    .run = run};

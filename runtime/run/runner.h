// One run on the event loop: its world, its robots and its trace. A driver decides which step comes next.
#ifndef ASKEW_RUNTIME_RUN_RUNNER_H
#define ASKEW_RUNTIME_RUN_RUNNER_H

#include "algorithms/algorithm.h"
#include "runtime/files/output.h"
#include "runtime/run/ask_ahead.h"
#include "scheduler/execution/execution.h"
#include "scheduler/execution/fault_log.h"

typedef struct Runner Runner;

// Chooses the steps of a run. `begin` opens the channels, if the run has links. All other callbacks but `advance` may
// be NULL.
typedef struct {
    void (*begin)(Runner *runner);
    bool (*advance)(Runner *runner);             // returns true if it can continue at once
    void (*answered)(Runner *runner, int robot); // right after world_answer
    // Applies the change and returns true, or returns false if this is not the moment for it. A replay has none.
    bool (*change)(Runner *runner, const LiveChange *change);
    void (*lose)(Runner *runner, int robot); // crashes a lost robot, in place of world_lose
    void (*observe)(Runner *runner, const Event *event, const Text *line);
    void (*end)(Runner *runner);
} Driver;

// `on_end` is required. Only it may free the runner, and it is never called from within a runner_ function.
typedef struct {
    void *context;
    void (*on_event)(void *context, const Event *event, const Text *line);
    void (*on_answer)(void *context, const World *world, int robot);
    void (*on_end)(void *context);
} RunnerHooks;

typedef struct {
    const Scenario *scenario; // must outlive the runner
    Link *const *links;       // one for each robot; NULL for the inline engine
    const char *trace_path;   // or NULL
    int64_t start_line_bytes; // above 0 if that file already holds the start line, which is then no event
    const Driver *driver;     // see drivers.h
    void *driver_state;
    RunnerHooks hooks;
} RunnerSetup;

// An answer that has come after the manual adversary went on. It waits here for the robot's compute step.
typedef struct {
    bool has_come;
    Move move;
} LateAnswer;

struct Runner {
    uv_loop_t *loop;
    RunnerSetup setup;
    Execution execution;
    World *world; // the execution's
    const Algorithm *inline_algorithm;
    Link **links; // owned: one for each robot; NULL for the inline engine
    ChannelGroup group;
    EarlyAnswer *early;  // owned: one for each robot
    LiveChange *changes; // owned: those that have not been applied yet
    int change_count;
    FaultLog faults;
    LateAnswer *late; // owned: one for each robot, under the manual adversary
    LineFile trace;
    bool keeps_old_trace; // the file still holds an earlier trace, so new lines stay in memory
    size_t held_bytes;    // of the new trace, without its start line
    Text line;
    Timer *resume, *flush;
    bool is_pumping, has_ended;
    bool lost_to_fault; // it ended because an injected fault, or the simulated clock, kept a robot away
    int exit_code;      // once it has ended: the verdict's, or that of `error`
    Error error;
};

void runner_start(Runner *runner, uv_loop_t *loop, const RunnerSetup *setup);
// Also releases the robots for other runs.
void runner_free(Runner *runner);

// Ends the run without a verdict, unless it has already ended. The trace so far is kept.
void runner_abort(Runner *runner, int exit_code, const char *format, ...) PRINTF_LIKE(3);
// Writes out the trace so far; that also happens ten times a second.
void runner_flush(Runner *runner);

// Adds faults of any layer to the live run: all of them, or none. It first draws their victims, if they have a `count`.
bool runner_inject(Runner *runner, Fault *faults, int count, Error *error);
// `id` is that of one of the run's faults.
bool runner_end_fault(Runner *runner, int id, Error *error);

// These are for the `manual` adversary (manual.c).
//
// After a look, the next step must wait for on_answer, unless a fault or an outage is holding that answer up.
bool runner_awaits_answer(const Runner *runner);
bool runner_step_is_legal(const Runner *runner, const Step *step, Error *error);
bool runner_take_step(Runner *runner, const Step *step, Error *error);
// Returns the answer to the robot's open look, or NULL if it has none yet.
const Move *runner_answer_of(const Runner *runner, int robot);

// The rest is for drivers.
//
// Returns how the run's channels are usually set up: without faults, and reporting to the runner.
ChannelSetup runner_channel_setup(Runner *runner);
// Opens the channels in that way, if the run has links.
void runner_open_plain_channels(Runner *runner);
// Whether a robot process has been asked, and has not answered yet.
bool runner_is_asking(const Runner *runner, int robot);
// Sends the robot its activation, unless it has been asked ahead. With the inline engine, the answer is applied before
// this returns.
void runner_ask(Runner *runner, int robot);
// Lets the driver take steps until it must wait. A call from within the driver does nothing.
void runner_pump(void *runner);
// Whether the run's robots can take this fault.
bool runner_can_carry_out(const Runner *runner, const Fault *fault, Error *error);
void runner_queue_change(Runner *runner, LiveChange change);
void runner_apply_changes(Runner *runner);
// Calls execution_advance once. Returns true if a robot must now be asked.
bool runner_advance_execution(Runner *runner);

#endif

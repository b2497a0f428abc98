// One run on the event loop: its world, its robots and its trace. A driver decides which step comes next.
#ifndef ASKEW_RUNNER_H
#define ASKEW_RUNNER_H

#include "algorithms/algorithm.h"
#include "runtime/files/output.h"
#include "runtime/run/ask_ahead.h"
#include "scheduler/adversary/execution.h"

typedef struct Runner Runner;

// All but `advance` may be NULL.
typedef struct {
    void (*begin)(Runner *runner);
    bool (*advance)(Runner *runner);             // true where it can go on at once
    void (*answered)(Runner *runner, int robot); // right after world_answer
    void (*observe)(Runner *runner, const Event *event, const Text *line);
    void (*end)(Runner *runner);
} Driver;

extern const Driver WALL_DRIVER;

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
    const Driver *driver;     // NULL for the one that the scenario's clock and adversary call for
    void *driver_state;
    bool no_transport_faults; // leave the scenario's process and link faults out
    RunnerHooks hooks;
} RunnerSetup;

struct Runner {
    uv_loop_t *loop;
    RunnerSetup setup;
    Execution execution;
    World *world; // the execution's
    const Algorithm *inline_algorithm;
    ChannelGroup group;
    Channel *channels;
    EarlyAnswer *early;
    Fault *injected; // model faults that wait for an answer to come in
    int injected_count;
    LineFile trace;
    bool spares_old_trace;
    size_t held_bytes;
    Text line;
    Timer *resume, *flush;
    bool is_pumping, has_ended;
    int exit_code; // once it has ended: the verdict's, or that of `error`
    Error error;
};

void runner_start(Runner *runner, uv_loop_t *loop, const RunnerSetup *setup);
// Frees the robots for other runs.
void runner_free(Runner *runner);

// Ends the run without a verdict, unless it has ended. The trace so far is kept.
void runner_abort(Runner *runner, int exit_code, const char *format, ...) PRINTF_LIKE(3);
// Writes out the trace so far; that also happens ten times a second.
void runner_flush(Runner *runner);

// Adds a fault of any layer to the live run.
bool runner_inject(Runner *runner, const Fault *fault, Error *error);
// A step of the `manual` adversary. After a look, the next step must wait for on_answer: see world->asked.
bool runner_take_step(Runner *runner, const Step *step, Error *error);

// For drivers.
void runner_ask(Runner *runner, int robot);
void runner_pump(void *runner);
// One execution_advance. True where a robot has looked and must now be asked.
bool runner_advance_execution(Runner *runner);

#endif

// The routes by which an outside adversary learns where a run stands, and takes its steps away as a script.
#include "base/json_writer.h"
#include "base/memory.h"
#include "daemon/api.h"
#include "daemon/run_script.h"
#include "scheduler/model/legality.h"
#include "scheduler/model/model_faults.h"

#include <stdlib.h>

static void add_point(const char *key, const Point *point, Text *out) {
    Wide x;
    Wide y;
    point_round(point, &x, &y);
    json_open_array(json_key(out, key));
    text_add_wide(json_item(out), x);
    text_add_wide(json_item(out), y);
    json_close_array(out);
}

static const char *phase_name(const Runner *runner, int index) {
    const Robot *robot = &runner->world->robots[index];
    if (robot->status != ROBOT_ACTIVE) {
        return robot->status == ROBOT_CRASHED ? "crashed" : "terminated";
    }
    return robot->phase == PHASE_IDLE         ? "idle"
           : !runner_answer_of(runner, index) ? "waiting"
           : robot->phase <= PHASE_ANSWERED   ? "looked"
                                              : "computed";
}

// Under the simulated clock the injected faults are on the computed links, and only an outage is on the real ones.
static const char *link_state_name(const Runner *runner, int robot) {
    const SimulatedRun *simulated = runner->execution.simulated;
    const char *computed =
        simulated ? links_interruption_name(&simulated->links, robot, world_now_ms(runner->world)) : NULL;
    return computed ? computed : runner->group.channels ? channel_state_name(&runner->group.channels[robot]) : "up";
}

static void write_robot(const Runner *runner, int index, Text *out) {
    const World *world = runner->world;
    const Robot *robot = &world->robots[index];
    json_open_object(out);
    json_add_string(out, "name", runner->links[index]->name);
    json_add_string(out, "controller", runner->links[index]->controller);
    json_add_string(out, "link", link_state_name(runner, index));
    add_point("position", &robot->position, out);
    json_add_int(out, "light", robot->light);
    json_add_string(out, "phase", phase_name(runner, index));
    if (robot->phase >= PHASE_ANSWERED) {
        add_point("target", robot->stays ? &robot->position : &robot->target, out);
        json_add_number(out, "fraction", robot->fraction);
        json_add_number(out, "stop_from", earliest_stop(world, robot));
    }
    CompassFreedom freedom = compass_freedom(world, index);
    json_add_number(out, "deviation", robot->deviation);
    if (freedom.may_change) {
        json_add_number(out, "max_deviation", freedom.phi);
    }
    json_close_object(out);
}

// Each can be posted as it is. A move or a stop is listed at the end of the way.
static void write_legal_steps(const Job *job, Text *out) {
    const Runner *runner = job->runner;
    json_open_array(out);
    for (int robot = 0; robot < runner->world->count && !runner_awaits_answer(runner); robot++) {
        for (int kind = STEP_LOOK; kind < STEP_KINDS; kind++) {
            Step step = {.kind = (StepKind)kind, .robot = robot, .fraction = 1, .light = KEEP_LIGHT};
            if (runner_step_is_legal(runner, &step, &(Error){""})) {
                step_write(&step, json_item(out));
            }
        }
    }
    json_close_array(out);
}

static void get_state(void *context, HttpRequest *request) {
    const Job *job = api_find_running(context, request);
    if (!job) {
        return;
    }
    const World *world = job->runner->world;
    Text body = {0};
    json_open_object(&body);
    json_add_int(&body, "cycles", world->summary.cycles);
    if (world_has_times(world)) {
        json_add_number(&body, "t_ms", world_now_ms(world));
    }
    json_open_array(json_key(&body, "robots"));
    for (int i = 0; i < world->count; i++) {
        write_robot(job->runner, i, json_item(&body));
    }
    json_close_array(&body);
    if (job->scenario.adversary.kind == ADVERSARY_MANUAL) {
        write_legal_steps(job, json_key(&body, "legal"));
    }
    json_close_object(&body);
    http_reply_json(request, 200, &body);
}

typedef struct {
    ViewerTask task; // first, so that a pointer to it is a pointer to the whole
    Text steps_path; // empty unless the run has a file of posted steps
    int64_t loop_length;
    Text script;
} ScriptTask;

static bool write_script(ViewerTask *task, History *history) {
    ScriptTask *script = (ScriptTask *)task;
    if (!viewer_load_briefly(history) && history->count <= MAX_SCRIPT_EVENTS) {
        return false;
    }
    run_script_write(history, script->steps_path.data, (size_t)script->loop_length, &script->script, &task->error);
    return true;
}

static void on_script_written(ViewerTask *task) {
    ScriptTask *script = (ScriptTask *)task;
    if (viewer_check_outcome(task)) {
        if (script->script.length) {
            http_reply_text(task->request, 200, HTTP_JSON, &script->script);
        } else {
            http_reply_error(task->request, 400, "%s", task->error.text);
        }
    }
    text_free(&script->steps_path);
    text_free(&script->script);
    free(script);
}

static void get_script(void *context, HttpRequest *request) {
    const Api *api = context;
    NamedJob run;
    int64_t loop_length = 0;
    Error error;
    if (!http_query_is_among(request, (const char *const[]){"loop", NULL}, &error)) {
        http_reply_error(request, 400, "%s", error.text);
        return;
    }
    if (!http_query_integer(request, "loop", 0, MAX_SCRIPT_EVENTS, &loop_length) || !api_find_job(api, request, &run)) {
        return;
    }
    ScriptTask *script = allocate(1, sizeof(ScriptTask));
    script->task = (ViewerTask){
        .request = request, .id = http_parameter(request), .work = write_script, .done = on_script_written};
    script->loop_length = loop_length;
    if (store_has_file(&api->jobs->store, run.key, STEPS_FILE)) {
        store_path(&api->jobs->store, run.key, STEPS_FILE, &script->steps_path);
    }
    viewer_submit(api->viewer, &script->task);
}

const HttpRoute STATE_ROUTES[] = {{.method = "GET", .path = "/api/runs/{id}/state", .handle = get_state},
                                  {.method = "GET", .path = "/api/runs/{id}/script", .handle = get_script},
                                  {0}};

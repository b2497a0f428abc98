#include "runtime/judge/judge.h"

#include "base/fields.h"
#include "base/json_writer.h"
#include "base/memory.h"
#include "platform/log.h"
#include "runtime/controller/controller.h"

#include <float.h>
#include <pthread.h>
#include <stdlib.h>

#define ANSWER_FORMS "it must answer {\"holds\": true}, {\"reached\": false} or the like"

typedef struct JudgeProcess {
    Controller program;
    struct JudgeProcess *next;
} JudgeProcess;

static struct {
    pthread_mutex_t lock;
    const char *command;
    int patience_ms;
    const CancelToken *cancel;
    JudgeProcess *idle;
    bool has_failed;
} judges = {.lock = PTHREAD_MUTEX_INITIALIZER};

static void write_configuration(const JudgedRobot *robots, int count, Text *out) {
    json_open_object(out);
    json_open_array(json_key(out, "positions"));
    for (int i = 0; i < count; i++) {
        json_open_array(json_item(out));
        text_add_wide(json_item(out), robots[i].x);
        text_add_wide(json_item(out), robots[i].y);
        json_close_array(out);
    }
    json_close_array(out);
    json_open_array(json_key(out, "lights"));
    for (int i = 0; i < count; i++) {
        json_write_int(json_item(out), robots[i].light);
    }
    json_close_array(out);
    json_open_array(json_key(out, "faulty"));
    for (int i = 0; i < count; i++) {
        json_write_bool(json_item(out), robots[i].faulty);
    }
    json_close_array(out);
    json_close_object(out);
    text_add_char(out, '\n');
}

static bool read_judgement(const Text *line, Judgement *judgement, Error *error) {
    cJSON *answer = json_read(text_string(line), line->length, error);
    const cJSON *holds = cJSON_IsBool(answer) ? answer : json_get(answer, "holds");
    const cJSON *reached = json_get(answer, "reached");
    *judgement = (Judgement){.holds = true, .has_goal = reached != NULL, .margin = NAN};
    bool valid = (holds || reached) && read_bool(holds, &judgement->holds, error) &&
                 read_bool(reached, &judgement->reached, error) &&
                 read_number(json_get(answer, "margin"), -DBL_MAX, DBL_MAX, &judgement->margin, error);
    cJSON_Delete(answer);
    return valid || FAIL(error, "the judge answered \"%s\"; " ANSWER_FORMS, excerpt(text_string(line)).text);
}

// Returns an idle process or a new one, or NULL once any has failed.
static JudgeProcess *take_process(void) {
    pthread_mutex_lock(&judges.lock);
    JudgeProcess *process = judges.has_failed ? NULL : judges.idle;
    if (process) {
        judges.idle = process->next;
    } else if (!judges.has_failed) {
        process = allocate(1, sizeof(JudgeProcess));
        process->program = (Controller){
            .command = judges.command, .role = "judge", .patience_ms = judges.patience_ms, .cancel = judges.cancel};
    }
    pthread_mutex_unlock(&judges.lock);
    return process;
}

static void return_process(JudgeProcess *process, const Error *failure) {
    pthread_mutex_lock(&judges.lock);
    if (failure && !judges.has_failed && !is_cancelled(judges.cancel)) {
        log_line("--judge: %s", failure->text);
    }
    judges.has_failed = judges.has_failed || failure;
    process->next = judges.idle;
    judges.idle = process;
    pthread_mutex_unlock(&judges.lock);
}

static bool ask(void *context, const JudgedRobot *robots, int count, Judgement *judgement) {
    (void)context;
    JudgeProcess *process = take_process();
    if (!process) {
        return false;
    }
    Text question = {0};
    Text answer = {0};
    Error error;
    write_configuration(robots, count, &question);
    bool answered = controller_ask_line(&process->program, &question, &answer, &error) &&
                    read_judgement(&answer, judgement, &error);
    return_process(process, answered ? NULL : &error);
    text_free(&question);
    text_free(&answer);
    return answered;
}

static void stop_judges(void) {
    for (JudgeProcess *process; (process = judges.idle);) {
        judges.idle = process->next;
        controller_stop(&process->program);
        free(process);
    }
}

void judge_attach(Scenario *scenario, const char *command, const CancelToken *cancel) {
    pthread_mutex_lock(&judges.lock);
    if (!judges.command) {
        judges.command = duplicate_string(command);
        judges.patience_ms = scenario_real_patience_ms(scenario);
        judges.cancel = cancel;
        atexit(stop_judges);
    }
    pthread_mutex_unlock(&judges.lock);
    scenario->judged = true;
    scenario->judge = (Judge){.ask = ask};
}

#include "daemon/analysis.h"

#include "analysis/check/phi_range.h"
#include "base/fields.h"
#include "base/json_writer.h"
#include "base/number.h"
#include "proto/message.h"
#include "runtime/files/scenario_setup.h"
#include "runtime/scenario/source.h"
#include "search/pair/search.h"

#include <assert.h>
#include <stdio.h>
#include <string.h>

const char *const *const ANALYSIS_PARAMETERS[] = {
    [JOB_CHECK] = (const char *const[]){"depth", "time-limit", "start-lights", "controller", NULL},
    [JOB_PROOF] = (const char *const[]){"depth", "phi", "start-lights", NULL}};

// `wanted` is the `controller` parameter, or NULL. It and the labels of the scenario's robots must all agree.
static bool read_controller(Analysis *analysis, const char *wanted, const Scenario *model, Error *error) {
    for (const RobotSpec *robot = model->robots; robot < model->robots + model->robot_count; robot++) {
        if (wanted && robot->controller[0] && strcmp(robot->controller, wanted) != 0) {
            return FAIL(error, "all robots follow one algorithm here, but both \"%s\" and \"%s\" are asked for",
                        excerpt(wanted).text, excerpt(robot->controller).text);
        }
        wanted = robot->controller[0] ? robot->controller : wanted;
    }
    if (wanted && (!wanted[0] || strlen(wanted) >= NAME_BYTES)) {
        return FAIL(error, "controller: a name or label has 1 to %d bytes", NAME_BYTES - 1);
    }
    snprintf(analysis->robot.controller, NAME_BYTES, "%s", wanted ? wanted : "");
    analysis->needs_robot =
        wanted ? strcmp(wanted, BUILT_IN_CONTROLLER) != 0 : strcmp(model->algorithm.name, EXTERNAL_ALGORITHM) == 0;
    return true;
}

// A placeholder for the robot, which is not assigned until the job starts. It tells check_covers that a controller
// will answer.
static bool ask_nobody(void *context, const Activation *activations, size_t count, Move *moves, Error *error) {
    (void)context, (void)activations, (void)count, (void)moves;
    return FAIL(error, "there is no robot to ask");
}

static ProofRequest proof_request(const Analysis *analysis, const Scenario *model) {
    return (ProofRequest){.model = model,
                          .range = analysis->has_range ? &analysis->range : NULL,
                          .depth = analysis->options.depth,
                          .progress = analysis->options.progress};
}

static bool is_covered(const Analysis *analysis, const Scenario *model, Error *error) {
    if (analysis->kind == JOB_CHECK) {
        CheckOptions options = analysis->options;
        options.oracle.ask = analysis->needs_robot ? ask_nobody : NULL;
        return check_covers(model, &options, error);
    }
    if (analysis->needs_robot) {
        return FAIL(error,
                    "a proof needs rules or a built-in algorithm; to question an attached controller, post a check");
    }
    ProofRequest request = proof_request(analysis, model);
    return attempt_accepts(&request, error);
}

static bool read_search_parameters(Analysis *analysis, const HttpRequest *request, Error *error) {
    const char *depth_text = http_query(request, "depth");
    const char *time_limit = http_query(request, "time-limit");
    const char *phi = http_query(request, "phi");
    int64_t depth = 1;
    if (depth_text && !integer_parse(depth_text, 1, MAX_DEPTH, &depth, error)) {
        return FAIL_IN(error, "depth");
    }
    analysis->options.depth = (int)depth;
    if (time_limit && !time_limit_parse(time_limit, &analysis->time_limit_s, error)) {
        return FAIL_IN(error, "time-limit");
    }
    analysis->has_range = phi_is_range(phi);
    return !analysis->has_range || phi_range_parse(phi, &analysis->range, error) || FAIL_IN(error, "phi");
}

// Parameters override the scenario as flags do. For a range, the model has the highest phi.
static bool read_model(const Analysis *analysis, const cJSON *document, const HttpRequest *request, Scenario *model,
                       Error *error) {
    const char *label = http_query(request, "controller");
    ScenarioSource source = {.document = document,
                             .packs_script = http_body(request)->length > HTTP_SMALL_BODY_BYTES,
                             .has_controller =
                                 label && strcmp(label, BUILT_IN_CONTROLLER) != 0 && !json_get(document, "algorithm")};
    Text highest_phi = {0};
    text_add_number(&highest_phi, analysis->range.high);
    overrides_set(&source.overrides, setting_named("phi"),
                  analysis->has_range ? highest_phi.data : http_query(request, "phi"));
    overrides_set(&source.overrides, setting_named("start_lights"), http_query(request, "start-lights"));
    bool valid = scenario_build(&source, model, error);
    if (valid && !scenario_remove_time(model, error)) {
        scenario_free(model);
        valid = false;
    }
    if (valid && source.packs_script) { // a search chooses its own steps, and copies its model many times
        script_clear(&model->adversary);
    }
    overrides_free(&source.overrides);
    text_free(&highest_phi);
    return valid;
}

bool analysis_read(Analysis *analysis, JobKind kind, const cJSON *document, const HttpRequest *request, Scenario *model,
                   Error *error) {
    assert(kind == JOB_CHECK || kind == JOB_PROOF);
    *analysis = (Analysis){.kind = kind};
    check_options_note_document(&analysis->options, document);
    if (!http_query_is_among(request, ANALYSIS_PARAMETERS[kind], error) ||
        !read_search_parameters(analysis, request, error) || !read_model(analysis, document, request, model, error)) {
        return false;
    }
    bool valid = read_controller(analysis, http_query(request, "controller"), model, error) &&
                 is_covered(analysis, model, error);
    if (!valid) {
        scenario_free(model);
    }
    return valid;
}

static bool run_check(const Analysis *analysis, const Scenario *model, AnalysisResult *result, Error *error) {
    CheckOptions options = analysis->options;
    options.deadline_ns = time_limit_deadline(analysis->time_limit_s);
    Check check;
    bool has_verdict = code_is_verdict(check_run(&check, model, &options, error));
    for (int i = 0; has_verdict && check.has_execution && i < check.execution.robot_count; i++) {
        memcpy(check.execution.robots[i].controller, analysis->label, NAME_BYTES);
    }
    if (has_verdict) {
        json_open_object(&result->summary);
        check_write_fields(&check, &result->summary);
        json_close_object(&result->summary);
        check_write_text(&check, &result->story);
    }
    check_free(&check);
    return has_verdict;
}

static bool run_proof(const Analysis *analysis, const Scenario *model, AnalysisResult *result, Error *error) {
    ProofAttempt attempt;
    ProofRequest request = proof_request(analysis, model);
    ExitCode code = attempt_run(&attempt, &request, error);
    if (code_is_verdict((int)code)) {
        attempt_write_json(&attempt, &result->summary);
        attempt_write_text(&attempt, &result->story);
        text_add(&result->certificate, code == EXIT_OK ? text_string(&attempt.proof.certificate) : "");
    }
    attempt_free(&attempt);
    return code_is_verdict((int)code);
}

bool analysis_run(const Analysis *analysis, const Scenario *model, AnalysisResult *result, Error *error) {
    return (analysis->kind == JOB_CHECK ? run_check : run_proof)(analysis, model, result, error);
}

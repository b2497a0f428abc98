#include "daemon/analysis.h"

#include "analysis/check/threshold.h"
#include "base/number.h"
#include "proto/message.h"

#include <stdio.h>
#include <string.h>

const char *const *const ANALYSIS_PARAMETERS[] = {
    [JOB_CHECK] = (const char *const[]){"depth", "time-limit", "start-lights", "controller", NULL},
    [JOB_PROOF] = (const char *const[]){"depth", "phi", "start-lights", NULL}};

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
    analysis->questions_robot =
        wanted ? strcmp(wanted, BUILT_IN_CONTROLLER) != 0 : strcmp(model->algorithm.name, EXTERNAL_ALGORITHM) == 0;
    return true;
}

// Stands for the robot until there is one.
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
        options.oracle.ask = analysis->questions_robot ? ask_nobody : NULL;
        return check_covers(model, &options, error);
    }
    if (analysis->questions_robot) {
        return FAIL(error,
                    "a proof needs rules or a built-in algorithm; to question an attached controller, post a check");
    }
    ProofRequest request = proof_request(analysis, model);
    return attempt_accepts(&request, error);
}

static bool read_model(Analysis *analysis, CheckRequest *request, Scenario *model, Error *error) {
    const char *phi = flag_value(&request->arguments, "phi");
    Threshold ends = {0};
    analysis->has_range = phi && strchr(phi, ':');
    if (analysis->has_range && !threshold_read_range(&ends, phi, error)) {
        return false;
    }
    analysis->range = (PhiRange){ends.low, ends.high};
    if (flag_value(&request->arguments, "controller") && !json_get(request->document, "algorithm")) {
        flag_set(&request->arguments, "algorithm", EXTERNAL_ALGORITHM);
    }
    return check_request_model(request, analysis->has_range ? ends.high : NAN, model, error);
}

// The command's readers put the flag before a mistake, and the user wrote a parameter.
static void name_as_parameter(Error *error) {
    if (strncmp(error->text, "--", 2) == 0) {
        memmove(error->text, error->text + 2, strlen(error->text) - 1);
    }
}

bool analysis_read(Analysis *analysis, JobKind kind, const cJSON *document, const Arguments *parameters,
                   Scenario *model, Error *error) {
    CheckRequest request;
    *analysis = (Analysis){.kind = kind};
    bool has_model =
        check_request_init(&request, document, parameters, error) && read_model(analysis, &request, model, error);
    analysis->options = request.options;
    const char *seconds = flag_value(parameters, "time-limit");
    arguments_free(&request.arguments);
    bool valid = has_model && (!seconds || number_parse(seconds, &analysis->options.time_limit_s, error)) &&
                 read_controller(analysis, flag_value(parameters, "controller"), model, error) &&
                 is_covered(analysis, model, error);
    if (has_model && !valid) {
        scenario_free(model);
    }
    if (!valid) {
        name_as_parameter(error);
    }
    return valid;
}

static bool run_check(const Analysis *analysis, const Scenario *model, AnalysisResult *result, Error *error) {
    Check check;
    bool has_verdict = code_is_verdict(check_run(&check, model, &analysis->options, error));
    for (int i = 0; has_verdict && check.has_execution && i < check.execution.robot_count; i++) {
        memcpy(check.execution.robots[i].controller, analysis->label, NAME_BYTES);
    }
    if (has_verdict) {
        text_add(&result->summary, "{");
        check_write_fields(&check, &result->summary);
        text_add(&result->summary, "}");
        check_write_text(&check, &result->story);
    }
    check_free(&check);
    return has_verdict;
}

static bool run_proof(const Analysis *analysis, const Scenario *model, AnalysisResult *result, Error *error) {
    Attempt attempt;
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

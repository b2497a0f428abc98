#include "analysis/check/request.h"

#include "base/fields.h"
#include "cli/model_flags.h"
#include "platform/log.h"
#include "search/pair/search.h"

enum { MOST_JOBS = 1024 };

const Option DEPTH_OPTIONS[] = {{"depth", "N", "1 (default) to 16: finer, and about N * N times as long"}, {0}};

static bool read_time_limit(const Arguments *arguments, double *seconds, Error *error) {
    const cJSON item = {.type = cJSON_String, .valuestring = (char *)flag_value(arguments, "time-limit")};
    return !item.valuestring || read_positive(&item, seconds, error) || FAIL_IN(error, "--time-limit");
}

static bool gives_lights(const cJSON *document) {
    const cJSON *robot;
    cJSON_ArrayForEach(robot, json_get(document, "robots")) {
        if (json_get(robot, "light")) {
            return true;
        }
    }
    return false;
}

static bool gives_compass(const cJSON *document, const Arguments *arguments) {
    return flag_value(arguments, "phi") || json_get(json_get(document, "compass"), "phi") ||
           json_get(json_get(document, "algorithm"), "phi");
}

bool check_request_init(CheckRequest *request, const cJSON *document, const Arguments *arguments, Error *error) {
    int64_t depth = 1;
    int64_t jobs = 0;
    double seconds = 0;
    bool valid = flag_integer(arguments, "depth", 1, MAX_DEPTH, &depth, error) &&
                 flag_integer(arguments, "jobs", 1, MOST_JOBS, &jobs, error) &&
                 read_time_limit(arguments, &seconds, error);
    *request = (CheckRequest){.document = document,
                              .options = {.depth = (int)depth,
                                          .jobs = (int)jobs,
                                          .gives_lights = gives_lights(document),
                                          .gives_compass = gives_compass(document, arguments),
                                          .exec = flag_value(arguments, "exec")},
                              .deadline = deadline_after(seconds)};
    arguments_copy(&request->arguments, arguments);
    return valid && many_options_read(arguments, &request->options.many, error);
}

bool check_request_model(CheckRequest *request, double phi, Scenario *model, Error *error) {
    Arguments arguments;
    Text degrees = {0};
    arguments_copy(&arguments, &request->arguments);
    if (!isnan(phi)) {
        text_add_number(&degrees, phi);
        flag_set(&arguments, "phi", degrees.data);
    }
    bool valid = scenario_from_flags(request->document, &arguments, model, error);
    arguments_free(&arguments);
    text_free(&degrees);
    return valid;
}

static bool show_progress(void *context, double share_done) {
    const Scenario *model = context;
    progress_show("searching %s, %s, at phi %.10g°: %.0f%%", model->algorithm.name, TIMING_NAMES[model->timing],
                  model->phi, 100 * share_done);
    return true;
}

int check_request_run(CheckRequest *request, double phi, bool glance, Check *check, Error *error) {
    Scenario model;
    *check = (Check){0};
    if (!check_request_model(request, phi, &model, error)) {
        return EXIT_BAD_INPUT;
    }
    if (!isnan(phi) && model.compass == COMPASS_NONE) {
        scenario_free(&model);
        error_set(error, "--phi: with no compass there is no bound to vary; give one value, or another --compass");
        return EXIT_BAD_INPUT;
    }
    CheckOptions options = request->options;
    options.glance = glance;
    options.time_limit_s = deadline_seconds_left(&request->deadline);
    options.progress = (Progress){.report = show_progress, .context = &model};
    int code = check_run(check, &model, &options, error);
    progress_clear();
    scenario_free(&model);
    return code;
}

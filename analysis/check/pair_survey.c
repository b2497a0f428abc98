#include "analysis/check/pair_survey.h"

#include "base/memory.h"
#include "platform/interrupt.h"
#include "platform/log.h"
#include "runtime/link/oracle_choice.h"
#include "search/pair/outline.h"
#include "search/pair/search.h"

#include <stdlib.h>

typedef struct {
    CheckRequest *request;
    Oracle oracle;
    Outline *outlines;
    bool *deserves;
    Error *error;
} Survey;

static bool skim(const Survey *survey, const Scenario *model, bool *fails) {
    Finding finding;
    bool searched = search_run(model, DEPTH_SKIM, survey->oracle, (Progress){0}, &finding, survey->error);
    *fails = finding.grade || finding.doubt;
    finding_free(&finding);
    return searched;
}

// Within a stretch, the whole degrees are skimmed as well.
static bool look_at(const Survey *survey, int index, double phi) {
    Scenario model;
    if (!check_request_model(survey->request, phi, &model, survey->error)) {
        return false;
    }
    progress_show("surveying %s, %s, at phi %.10g°", model.algorithm.name, TIMING_NAMES[model.timing], phi);
    Outline *outline = &survey->outlines[index];
    Asker asker = {.model = &model, .oracle = survey->oracle, .error = survey->error};
    bool looked =
        outline_make(outline, &asker) && (phi != rint(phi) || index == 0 || outlines_equal(outline - 1, outline) ||
                                          skim(survey, &model, &survey->deserves[index]));
    scenario_free(&model);
    return looked;
}

static void choose_ends(const Survey *survey, int count) {
    const Outline *outlines = survey->outlines;
    for (int i = 0; i + 1 < count; i++) {
        bool is_inside = i > 0 && outlines_line_up(&outlines[i - 1], &outlines[i], &outlines[i + 1]);
        survey->deserves[i] |= !is_inside && !outlines_equal(&outlines[i], &outlines[i + 1]);
    }
}

int pair_survey(CheckRequest *request, const double *phis, int count, bool *deserves, Error *error) {
    Scenario model;
    if (!check_request_model(request, phis[0], &model, error)) {
        return EXIT_BAD_INPUT;
    }
    Survey survey = {request, .outlines = allocate((size_t)count, sizeof(Outline)), deserves, error};
    Controller controller;
    bool looked = oracle_choose(&survey.oracle, &controller, &model, request->options.exec, interrupt_token(), error);
    survey.oracle = deadline_oracle(&request->deadline, survey.oracle);
    for (int i = 0; looked && i < count && !interrupted; i++) {
        looked = look_at(&survey, i, phis[i]);
    }
    controller_stop(&controller);
    progress_clear();
    choose_ends(&survey, count);
    for (int i = 0; i < count; i++) {
        outline_free(&survey.outlines[i]);
    }
    free(survey.outlines);
    scenario_free(&model);
    if (interrupted) {
        error_set(error, "interrupted before a verdict");
        return interrupt_exit_code(interrupted);
    }
    return looked || request->deadline.passed ? EXIT_OK : EXIT_FAILED;
}

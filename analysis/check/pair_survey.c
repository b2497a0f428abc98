#include "analysis/check/pair_survey.h"

#include "analysis/check/deadline.h"
#include "base/memory.h"
#include "platform/interrupt.h"
#include "platform/log.h"
#include "runtime/link/oracle_choice.h"
#include "search/pair/outline.h"
#include "search/pair/search.h"

#include <stdlib.h>

typedef struct {
    ModelFactory models;
    Oracle oracle;
    Outline *outlines;
    bool *needs_search;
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
    if (!survey->models.make(survey->models.context, phi, &model, survey->error)) {
        return false;
    }
    progress_show("surveying %s, %s, at phi %.10g°", model.algorithm.name, TIMING_NAMES[model.timing], phi);
    Outline *outline = &survey->outlines[index];
    Asker asker = {.model = &model, .oracle = survey->oracle, .error = survey->error};
    bool looked =
        outline_make(outline, &asker) && (phi != rint(phi) || index == 0 || outlines_equal(outline - 1, outline) ||
                                          skim(survey, &model, &survey->needs_search[index]));
    scenario_free(&model);
    return looked;
}

static void choose_ends(const Survey *survey, int count) {
    const Outline *outlines = survey->outlines;
    for (int i = 0; i + 1 < count; i++) {
        bool is_inside = i > 0 && outlines_line_up(&outlines[i - 1], &outlines[i], &outlines[i + 1]);
        survey->needs_search[i] |= !is_inside && !outlines_equal(&outlines[i], &outlines[i + 1]);
    }
}

int pair_survey(ModelFactory models, const CheckOptions *options, const double *phis, int count, bool *needs_search,
                Error *error) {
    Scenario model;
    if (!models.make(models.context, phis[0], &model, error)) {
        return EXIT_BAD_INPUT;
    }
    Survey survey = {models, .outlines = allocate((size_t)count, sizeof(Outline)), needs_search, error};
    Controller controller;
    bool looked = oracle_choose(&survey.oracle, &controller, &model, options->exec, interrupt_token(), error);
    Deadline deadline = {.end_ns = options->deadline_ns};
    survey.oracle = deadline_oracle(&deadline, survey.oracle);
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
    return looked ? EXIT_OK : deadline.passed ? EXIT_UNDECIDED : EXIT_FAILED;
}

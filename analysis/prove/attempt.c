// A proof is about rules. A built-in algorithm brings its own, and for a controller they are fitted to its answers
// (fit.h). A proof that fails does not show that the algorithm fails, so the search of `askew check` then looks for a
// counterexample, and without one the verdict is undecided. A controller is searched even if its fitted rules are
// proved, since it may differ from them where it was not asked.
#include "analysis/prove/attempt.h"

#include "algorithms/algorithm.h"
#include "analysis/check/guarded_oracle.h"
#include "analysis/prove/fit.h"
#include "runtime/files/scenario_setup.h"
#include "search/synth/symmetry.h"

#include <assert.h>

static const char *rules_of_model(const Scenario *model, Error *error) {
    const Algorithm *algorithm = algorithm_find(model->algorithm.name);
    if (model->algorithm.rules[0] || (algorithm && algorithm->rules)) {
        return model->algorithm.rules[0] ? model->algorithm.rules : algorithm->rules;
    }
    error_set(error,
              algorithm ? "%s cannot be written as rules, so it cannot be proved; askew check can search for a failure"
                        : "the algorithm is \"%s\", so a program must answer: name it with --exec CMD",
              excerpt(model->algorithm.name).text);
    return NULL;
}

bool attempt_accepts(const ProofRequest *request, Error *error) {
    if (request->exec) {
        return claim_covers(request->model, error) && scenario_require_one_algorithm(request->model, true, error) &&
               (request->model->deterministic || FAIL(error, "no rules fit a program that tosses coins"));
    }
    Claim claim = {0};
    const char *rules = rules_of_model(request->model, error);
    bool accepts = rules && scenario_require_one_algorithm(request->model, false, error) &&
                   claim_init(&claim, request->model, rules, request->range, request->model->start_lights, error);
    claim_free(&claim);
    return accepts;
}

// Returns false if the controller fails or the token is cancelled. If merely no rules fit, the reason becomes the
// explanation of why there is no proof.
static bool fit_controller(ProofAttempt *attempt, const ProofRequest *request, Text *rules, Error *error) {
    CheckOptions options = {.exec = request->exec};
    OracleGuards guards = {.cancel = request->progress.cancel};
    GuardedOracle guarded;
    Error reason;
    ExitCode code = guarded_oracle_open(&guarded, request->model, &options, guards, &reason)
                        ? fit_rules(request->model, request->range, guarded.oracle, request->progress, rules, &reason)
                        : EXIT_FAILED;
    guarded_oracle_close(&guarded);
    attempt->has_claim = code == EXIT_OK;
    if (code == EXIT_UNDECIDED) {
        text_printf(&attempt->proof.explanation.text, "%s\n", reason.text);
    }
    return code == EXIT_OK || code == EXIT_UNDECIDED || FAIL(error, "%s", reason.text);
}

static ExitCode prove(ProofAttempt *attempt, const ProofRequest *request, Error *error) {
    Text rules = {0};
    ExitCode code = EXIT_OK;
    if (!request->exec) {
        text_add(&rules, rules_of_model(request->model, error));
    } else if (!fit_controller(attempt, request, &rules, error)) {
        code = EXIT_FAILED;
    }
    if (attempt->has_claim && !claim_init(&attempt->claim, request->model, text_string(&rules), request->range,
                                          request->model->start_lights, error)) {
        code = EXIT_BAD_INPUT;
    } else if (attempt->has_claim) {
        proof_find(&attempt->claim, request->progress, &attempt->proof);
    }
    text_free(&rules);
    if (attempt->proof.status == PROOF_CANCELLED) {
        error_set(error, "the proof was stopped");
        return EXIT_FAILED;
    }
    return code;
}

// With no compass, a range is about the phi that the algorithm is told. With one, an algorithm that was built for
// another phi than the compass's keeps that phi.
static void set_phi(Scenario *model, double phi) {
    bool has_compass = model->compass != COMPASS_NONE;
    model->algorithm.phi = !has_compass || model->algorithm.phi == model->phi ? phi : model->algorithm.phi;
    model->phi = has_compass ? phi : model->phi;
    for (int i = 0; i < model->robot_count; i++) {
        model->robots[i].deviation = 0;
    }
}

// Returns EXIT_OK unless there is a counterexample or a failure, so that the caller tries the next phi.
static ExitCode search_model(ProofAttempt *attempt, const ProofRequest *request, const Scenario *model, Error *error) {
    CheckOptions options = {.depth = request->depth, .exec = request->exec, .progress = request->progress};
    if (!check_covers(model, &options, &attempt->why_unchecked)) {
        return EXIT_OK;
    }
    Check check;
    int code = check_run(&check, model, &options, error);
    if (!code_is_verdict(code) || (attempt->checked && code == EXIT_OK)) {
        check_free(&check);
        return (ExitCode)code;
    }
    check_free(&attempt->check);
    attempt->check = check;
    attempt->checked = true;
    return code == EXIT_REFUTED ? EXIT_REFUTED : EXIT_OK;
}

// In a range, a failure is most evident at the top, so that is searched first. The phi at which the proof is stuck
// comes next, and the bottom last.
static ExitCode search_counterexample(ProofAttempt *attempt, const ProofRequest *request, Error *error) {
    const PhiRange *range = request->range;
    const ProofExplanation *explanation = &attempt->proof.explanation;
    double phis[3] = {0};
    int phi_count = 1;
    if (range) {
        phis[0] = range->high;
        phis[phi_count] = explanation->phi;
        phi_count += explanation->has_phi && explanation->phi > range->low && explanation->phi < range->high;
        phis[phi_count] = range->low;
        phi_count += range->low < range->high;
    }
    ExitCode code = EXIT_OK;
    for (int i = 0; i < phi_count && code == EXIT_OK; i++) {
        Scenario model;
        scenario_copy(&model, request->model);
        if (range) {
            set_phi(&model, phis[i]);
        }
        code = search_model(attempt, request, &model, error);
        scenario_free(&model);
    }
    return code;
}

// The prover chooses its method by how the rules are written. For example, it takes rotate(0,1/2) for a move that needs
// directions, although that is go(1/2). So the rules get a second try in their simplest form.
static ExitCode prove_simplified(ProofAttempt *attempt, const ProofRequest *request, Error *error) {
    const Scenario *model = request->model;
    const Rules *rules = &attempt->claim.rules;
    if (model->colors > MAX_RULE_COLORS || (request->range && rules_use_phi(rules))) {
        return EXIT_UNDECIDED;
    }
    SectorMap sectors = {0};
    Text text = {0};
    Claim claim = {0};
    Proof proof = {.status = PROOF_FAILS};
    sector_map_make(&sectors, rules, model->colors, model->algorithm.phi);
    if (symmetry_simplify(&(RulesUnderTest){model, rules, &sectors, 0}, &text) &&
        claim_init(&claim, model, text.data, request->range, model->start_lights, &(Error){""})) {
        proof_find(&claim, request->progress, &proof);
    }
    sector_map_free(&sectors);
    text_free(&text);
    ProofStatus status = proof.status;
    attempt->is_simplified = status == PROOF_HOLDS;
    claim_free(attempt->is_simplified ? &attempt->claim : &claim);
    proof_free(attempt->is_simplified ? &attempt->proof : &proof);
    if (attempt->is_simplified) {
        attempt->claim = claim;
        attempt->proof = proof;
    } else if (status == PROOF_CANCELLED) {
        error_set(error, "the proof was stopped");
    }
    return status == PROOF_HOLDS ? EXIT_OK : status == PROOF_CANCELLED ? EXIT_FAILED : EXIT_UNDECIDED;
}

ExitCode attempt_run(ProofAttempt *attempt, const ProofRequest *request, Error *error) {
    *attempt = (ProofAttempt){.is_fitted = request->exec, .has_claim = !request->exec, .proof.status = PROOF_FAILS};
    ExitCode code = attempt_accepts(request, error) ? prove(attempt, request, error) : EXIT_BAD_INPUT;
    bool holds = attempt->proof.status == PROOF_HOLDS;
    if (code == EXIT_OK && (!holds || request->exec)) {
        code = search_counterexample(attempt, request, error);
        bool has_survived = attempt->checked && attempt->check.code == EXIT_OK;
        code = code == EXIT_OK && !(holds && has_survived) ? EXIT_UNDECIDED : code;
    }
    if (code == EXIT_UNDECIDED && !request->exec) {
        code = prove_simplified(attempt, request, error);
    }
    assert(code != EXIT_OK || (attempt->proof.status == PROOF_HOLDS && attempt->proof.certificate.length));
    attempt->code = code;
    return code;
}

void attempt_free(ProofAttempt *attempt) {
    claim_free(&attempt->claim);
    proof_free(&attempt->proof);
    check_free(&attempt->check);
}

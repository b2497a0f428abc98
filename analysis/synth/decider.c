#include "analysis/synth/decider.h"

#include "analysis/check/check.h"
#include "base/memory.h"
#include "proof/proof.h"
#include "search/synth/symmetry.h"
#include "search/synth/wide_walk.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

// Budgets of the quick search, in episodes. The long one costs less than a proof, and the last one stands in for all
// else at depth 0.
enum { SHORT_WALK = 4000, LONG_WALK = 40000, LAST_WALK = 12000 };
enum { REMEMBERED_RULINGS = 4096, PHI_STEPS_PER_DEGREE = 8 };

// What came of the dear steps for one text of rules.
struct Ruling {
    char *key;
    RuleVerdict verdict;
    char reason[REASON_BYTES];
    Schedule schedule; // that refutes it
};

static void ruling_free(Ruling *ruling) {
    if (ruling) {
        free(ruling->key);
        schedule_free(&ruling->schedule);
        free(ruling);
    }
}

static Subject subject_of(const Decider *decider) {
    return (Subject){&decider->model, &decider->rules, &decider->sectors, 0};
}

static bool is_proved(Decider *decider, const Scenario *model, const PhiRange *range) {
    Claim claim;
    Proof proof = {.status = PROOF_FAILS};
    if (claim_init(&claim, model, model->algorithm.rules, range, model->start_lights, &(Error){""})) {
        proof_find(&claim, (Progress){.cancel = decider->cancel}, &proof);
    }
    bool holds = proof.status == PROOF_HOLDS;
    proof_free(&proof);
    claim_free(&claim);
    return holds;
}

static bool check_rules(Decider *decider, const Scenario *model, Ruling *ruling) {
    const Family *family = decider->family;
    CheckOptions options = {.depth = family->depth, .jobs = 1, .progress = {.cancel = decider->cancel}};
    Check check;
    int code = check_run(&check, model, &options, &decider->error);
    ruling->verdict = code == EXIT_REFUTED ? RULE_REFUTED : RULE_UNDECIDED;
    snprintf(ruling->reason, sizeof ruling->reason, "%s", code == EXIT_UNDECIDED ? check.reason : "no-proof");
    if (code == EXIT_REFUTED) {
        schedule_from_scenario(&ruling->schedule, &check.execution);
    }
    check_free(&check);
    return code_is_verdict(code);
}

// With `searches` false, undecided says only that there is no proof. NULL if it was halted.
static Ruling *make_ruling(Decider *decider, const char *rules, bool searches) {
    Scenario model = decider->model;
    snprintf(model.algorithm.rules, sizeof model.algorithm.rules, "%s", rules);
    Ruling *ruling = allocate(1, sizeof(Ruling));
    ruling->verdict = is_proved(decider, &model, NULL) ? RULE_PROVED : RULE_UNDECIDED;
    if ((searches && ruling->verdict == RULE_UNDECIDED && !check_rules(decider, &model, ruling)) ||
        is_cancelled(decider->cancel)) {
        ruling_free(ruling);
        return NULL;
    }
    return ruling;
}

// What is in the slot of these rules, if it is about them. Else with `makes` a new ruling, and without it NULL.
static const Ruling *find_ruling(Decider *decider, const char *rules, bool searches, bool makes) {
    Text key = {0};
    text_printf(&key, "%d %d %a %s", searches, decider->model.colors, decider->model.phi, rules);
    Ruling **slot = &decider->rulings[sweep_id_hash(1, &key) % REMEMBERED_RULINGS];
    bool is_there = *slot && strcmp((*slot)->key, key.data) == 0;
    if (!is_there && makes) {
        ruling_free(*slot);
        *slot = make_ruling(decider, rules, searches);
        if (*slot) {
            (*slot)->key = duplicate_string(key.data);
        }
    }
    text_free(&key);
    return is_there || makes ? *slot : NULL;
}

static const Ruling *ruling_for(Decider *decider, const char *rules, bool searches) {
    return find_ruling(decider, rules, searches, true);
}

// Every refutation is played once more with the instance's own rules.
static bool refutes_instance(Decider *decider, const Ruling *ruling, const Symmetry *symmetry, Evidence *evidence) {
    schedule_copy(&evidence->schedule, &ruling->schedule);
    evidence->may_drift = true;
    if (symmetry) {
        symmetry_undo(symmetry, &evidence->schedule);
    }
    bool refutes = evidence_confirm(evidence, &decider->model, &decider->rules);
    if (!refutes) {
        evidence_free(evidence);
    }
    return refutes;
}

static int size_of(const SectorMap *sectors) {
    int size = sectors->count;
    for (int view = 0; view < sectors->colors * sectors->colors; view++) {
        size += light_after(sectors->views[view].together, view / sectors->colors) != view / sectors->colors;
    }
    return size;
}

// Rounding can spoil a counterexample that is turned. The instance then needs a search of its own.
static Sifted decide_dearly(Decider *decider, Evidence *evidence, Decision *decision) {
    Subject subject = subject_of(decider);
    Symmetry symmetry;
    bool is_normal = symmetry_normalize(&subject, &symmetry, &decider->text);
    int depth = decider->family->depth;
    const Ruling *known = is_normal ? find_ruling(decider, decider->text.data, true, false) : NULL;
    if (!decider->sectors.is_isotropic && !(known && known->verdict == RULE_PROVED) &&
        walk_refutes(&subject, LONG_WALK * depth * depth, &decider->lucky, evidence)) {
        return SIFTED_REFUTED;
    }
    const Ruling *ruling = is_normal ? ruling_for(decider, decider->text.data, true) : NULL;
    if (ruling && ruling->verdict == RULE_REFUTED && refutes_instance(decider, ruling, &symmetry, evidence)) {
        return SIFTED_REFUTED;
    }
    if (!is_normal || (ruling && ruling->verdict == RULE_REFUTED)) {
        ruling = ruling_for(decider, decider->model.algorithm.rules, true);
    }
    if (!ruling || (ruling->verdict == RULE_REFUTED && refutes_instance(decider, ruling, NULL, evidence))) {
        return ruling ? SIFTED_REFUTED : SIFTED_HALTED;
    }
    *decision = (Decision){ruling->verdict == RULE_PROVED ? RULE_PROVED : RULE_UNDECIDED, "", decider->model.phi,
                           size_of(&decider->sectors)};
    memcpy(decision->reason, ruling->reason, sizeof decision->reason);
    return SIFTED_KEPT;
}

void decider_take_up(Decider *decider, const int *picks) {
    const Family *family = decider->family;
    if (!decider->rulings) {
        decider->rulings = allocate(REMEMBERED_RULINGS, sizeof(Ruling *));
        decider->rules.items = allocate((size_t)family->template.part_count / 2, sizeof(Rule));
    }
    template_build(&family->template, picks, &decider->rules);
    text_clear(&decider->text);
    template_write(&family->template, template_instance(&family->template, picks), &decider->text);
    family_model(family, decider->text.data, rules_colors(&decider->rules), &decider->model);
}

Sifted decider_decide(Decider *decider, const BlockSide *block, const int *picks, Evidence *evidence,
                      Decision *decision) {
    decider_take_up(decider, picks);
    sector_map_make(&decider->sectors, &decider->rules, decider->model.colors, decider->model.algorithm.phi);
    Subject subject = subject_of(decider);
    if (wide_walk_refutes(subject, block, block_size(&decider->family->template, block), evidence) ||
        walk_refutes(&subject, SHORT_WALK, &decider->lucky, evidence)) {
        return SIFTED_REFUTED;
    }
    if (is_cancelled(decider->cancel)) {
        return SIFTED_HALTED;
    }
    if (decider->family->depth == 0) {
        *decision = (Decision){RULE_UNDECIDED, "unsearched", decider->model.phi, size_of(&decider->sectors)};
        return walk_refutes(&subject, LAST_WALK, &decider->lucky, evidence) ? SIFTED_REFUTED : SIFTED_KEPT;
    }
    return decide_dearly(decider, evidence, decision);
}

static bool minds_phi(const Rules *rules) {
    bool minds = false;
    for (const Rule *rule = rules->items; rule < rules->items + rules->count; rule++) {
        minds = minds || rule->arc.from.per_phi.numerator || rule->arc.to.per_phi.numerator ||
                rule->angle.per_phi.numerator;
    }
    return minds;
}

static bool survives_walk(Decider *decider, double phi) {
    decider->model.phi = decider->model.algorithm.phi = phi;
    Evidence evidence = {0};
    sector_map_make(&decider->sectors, &decider->rules, decider->model.colors, phi);
    Subject subject = subject_of(decider);
    bool refutes = walk_refutes(&subject, SHORT_WALK, &(LuckyWalks){0}, &evidence);
    evidence_free(&evidence);
    return !refutes;
}

// A worse compass allows every execution that a better one does. So rules that do not mind phi need only one proof.
static bool is_proved_up_to(Decider *decider, double phi) {
    if (!survives_walk(decider, phi)) {
        return false;
    }
    if (minds_phi(&decider->rules)) {
        return is_proved(decider, &decider->model, &(PhiRange){decider->family->model.phi, phi});
    }
    Subject subject = subject_of(decider);
    bool is_normal = symmetry_normalize(&subject, &(Symmetry){0}, &decider->text);
    const Ruling *ruling = ruling_for(decider, is_normal ? decider->text.data : decider->model.algorithm.rules, false);
    return ruling && ruling->verdict == RULE_PROVED;
}

// The highest phi from `good` to `top` that passes, as far as bisection shows. `good` is known to.
static double highest_passing(Decider *decider, bool (*passes)(Decider *, double), double good, double top) {
    if (top == good || passes(decider, top)) {
        return top;
    }
    int low = (int)floor(good * PHI_STEPS_PER_DEGREE);
    for (int high = (int)ceil(top * PHI_STEPS_PER_DEGREE), middle = high - 1; high - low > 1;
         middle = (low + high) / 2) {
        *(passes(decider, (double)middle / PHI_STEPS_PER_DEGREE) ? &low : &high) = middle;
    }
    return fmax(good, (double)low / PHI_STEPS_PER_DEGREE);
}

// The quick search mostly finds the limit, and then one proof is enough.
bool decider_widen(Decider *decider, Decision *decision) {
    double unrefuted = highest_passing(decider, survives_walk, decision->phi, decider->family->highest_phi);
    decision->phi = highest_passing(decider, is_proved_up_to, decision->phi, unrefuted);
    return !is_cancelled(decider->cancel);
}

void decider_free(Decider *decider) {
    for (int i = 0; decider->rulings && i < REMEMBERED_RULINGS; i++) {
        ruling_free(decider->rulings[i]);
    }
    free(decider->rulings);
    free(decider->rules.items);
    sector_map_free(&decider->sectors);
    text_free(&decider->text);
}

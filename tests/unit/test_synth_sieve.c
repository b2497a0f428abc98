// Every instance in a refuted block must be refuted by the model itself, and symmetric rules must share a normal form.
#include "base/memory.h"
#include "search/synth/symmetry.h"
#include "search/synth/wide_walk.h"
#include "tests/unit/suite.h"

#include <stdlib.h>
#include <string.h>

#define ARCS                                                                                                           \
    "{[,(}0,{90,120,180}{],)}:{S,H} [{150,180},{240,270}):{O,S} else:{O,go(2),rotate({-90,45,170}),head({0,100})}"
#define LIGHTS "{0,*}0{,=,[0,90),[30,200]}:{S,O,H}{,0,1} 1{0,1}:{S,O,rotate(120)}{0,1} {01,**}:{S,O}"

static const struct {
    const char *template;
    Timing timing;
    CompassKind compass;
    double phi;
    StartLights start_lights;
    bool rigid, mirrored;
} CASES[] = {
    {ARCS, TIMING_ASYNC, COMPASS_DYNAMIC, 30, START_LIGHTS_ANY, false, false},
    {ARCS, TIMING_SSYNC, COMPASS_STATIC, 0, START_LIGHTS_ANY, false, false},
    {ARCS, TIMING_LC_ATOMIC, COMPASS_STATIC, 45, START_LIGHTS_ANY, true, true},
    {ARCS, TIMING_SEQUENTIAL, COMPASS_NONE, 180, START_LIGHTS_ANY, false, false},
    {LIGHTS, TIMING_ASYNC, COMPASS_DYNAMIC, 20, START_LIGHTS_SAME, false, false},
    {LIGHTS, TIMING_FSYNC, COMPASS_DYNAMIC, 45, START_LIGHTS_ANY, false, true},
};

typedef struct {
    Template template;
    RobotSpec robots[2];
    Scenario model;
    int *visits; // of each instance
    int blocks, refuted;
} Trial;

static void begin_trial(Trial *trial, int index) {
    trial->robots[1].mirrored = CASES[index].mirrored;
    trial->model = (Scenario){.revision = CURRENT_REVISION,
                              .algorithm.phi = CASES[index].phi,
                              .timing = CASES[index].timing,
                              .compass = CASES[index].compass,
                              .phi = CASES[index].phi,
                              .delta = 0.1,
                              .rigid = CASES[index].rigid,
                              .deterministic = true,
                              .start_lights = CASES[index].start_lights,
                              .robots = trial->robots,
                              .robot_count = 2};
}

// From the instance's text, as a user would have it.
static Rules rules_of(Trial *trial, int64_t instance) {
    Text text = {0};
    Rules rules;
    template_write(&trial->template, instance, &text);
    ck_assert(rules_parse(text.data, &rules, &(Error){""}));
    trial->model.colors = rules_colors(&rules);
    text_free(&text);
    return rules;
}

static Sifted decide(void *context, const BlockSide *block, const int *picks, Evidence *evidence) {
    Trial *trial = context;
    int64_t instance = template_instance(&trial->template, picks);
    Rules rules = rules_of(trial, instance);
    SectorMap sectors = {0};
    sector_map_make(&sectors, &rules, trial->model.colors, trial->model.phi);
    Subject subject = {&trial->model, &rules, &sectors, 0};
    bool refutes = wide_walk_refutes(subject, block, block_size(&trial->template, block), evidence) ||
                   walk_refutes(&subject, 200, &(LuckyWalks){0}, evidence);
    trial->visits[instance] += !refutes;
    sector_map_free(&sectors);
    rules_free(&rules);
    return refutes ? SIFTED_REFUTED : SIFTED_KEPT;
}

static void replay(Trial *trial, int64_t instance, const Evidence *evidence) {
    Rules rules = rules_of(trial, instance);
    Evidence again = {0};
    const RobotSpec *robots = evidence->schedule.robots;
    schedule_copy(&again.schedule, &evidence->schedule);
    if (evidence_colors(evidence) > trial->model.colors || !evidence_confirm(&again, &trial->model, &rules) ||
        again.outcome != evidence->outcome ||
        (trial->model.start_lights == START_LIGHTS_SAME && robots[0].light != robots[1].light)) {
        ck_abort_msg("instance %lld is not refuted by its block's counterexample", (long long)instance);
    }
    trial->visits[instance]++;
    trial->refuted++;
    evidence_free(&again);
    rules_free(&rules);
}

static bool replay_block(void *context, const BlockSide *block, const Evidence *evidence) {
    Trial *trial = context;
    for (int64_t member = 0; member < block_size(&trial->template, block); member++) {
        int64_t instance = 0;
        int64_t rest = member;
        for (int part = 0; part < trial->template.part_count; rest /= block[part++].count) {
            instance += block[part].variants[rest % block[part].count] * trial->template.parts[part].stride;
        }
        replay(trial, instance, evidence);
    }
    trial->blocks++;
    return true;
}

START_TEST(the_model_refutes_every_instance_of_a_refuted_block) {
    Trial trial = {0};
    Error error;
    begin_trial(&trial, _i);
    ck_assert_msg(template_parse(&trial.template, CASES[_i].template, &error), "%s", error.text);
    template_set_phi(&trial.template, trial.model.phi);
    int64_t count = trial.template.instances;
    int64_t first = 37;
    int64_t end = count - 101;
    trial.visits = allocate((size_t)count, sizeof(int));
    ck_assert(sieve_run(&(Sieve){&trial.template, false, &trial, decide, replay_block}, first, end));
    int64_t instance = 0;
    while (instance < count && trial.visits[instance] == (instance >= first && instance < end)) {
        instance++;
    }
    ck_assert_int_eq(instance, count);
    ck_assert_int_gt(trial.refuted, 3 * trial.blocks);
    free(trial.visits);
    template_free(&trial.template);
}
END_TEST

// Each group is one algorithm. No two groups are.
static const char *const TWINS[][4] = {
    {"[0,90):S [180,270]:O else:rotate(150)", "[30,120):S [210,250):O [240,300]:O else:rotate(-210)",
     "(-90,0]:S [90,180]:O else:rotate(-150)", "[0,60+phi):wait [180,270]:rotate(0) [10,20):H else:rotate(5*phi)"},
    {"[0,90):S [180,270):O else:rotate(150)"},
    {"[0,90]:S [180,270]:O else:rotate(150)"},
    {"[0,90):S [180,270]:O else:rotate(-150)"},
    {"[0,90):S [180,270]:O else:rotate(150,0.9)"},
    {"[0,90):S else:head(10)", "(270,360]:S else:head(-10)"},
    {"[10,100):S else:head(10)"},
    {"00:S1 10:O 11:H0", "11:S0 01:O 00:H1", "00:S1 10:O1 11:H0 01:S0"},
    {"00=:S 00:S1 10:O 11:H0"},
    {"(0,360):O", "(50,410):O"},
    {"else:O", "[0,360):O"},
};

static Text normal_form(const char *text) {
    Trial trial = {0};
    Rules rules;
    SectorMap sectors = {0};
    Text form = {0};
    Symmetry symmetry;
    begin_trial(&trial, 0);
    ck_assert(rules_parse(text, &rules, &(Error){""}));
    trial.model.colors = rules_colors(&rules);
    sector_map_make(&sectors, &rules, trial.model.colors, trial.model.phi);
    ck_assert(symmetry_normalize(&(Subject){&trial.model, &rules, &sectors, 0}, &symmetry, &form));
    sector_map_free(&sectors);
    rules_free(&rules);
    return form;
}

START_TEST(only_symmetric_rules_share_a_normal_form) {
    Text own = normal_form(TWINS[_i][0]);
    for (int group = 0; group < (int)COUNT_OF(TWINS); group++) {
        for (size_t i = 0; i < COUNT_OF(TWINS[0]) && TWINS[group][i]; i++) {
            Text other = normal_form(TWINS[group][i]);
            ck_assert_msg((strcmp(own.data, other.data) == 0) == (group == _i), "%s, and %s", own.data, other.data);
            text_free(&other);
        }
    }
    text_free(&own);
}
END_TEST

START_TEST(a_counterexample_to_the_normal_form_turns_back) {
    static const char *const rules_text = "01[25,135):S0 01[200,310):O 01:rotate(-100)1 10:S1 11:S0 00:S1";
    Trial trial = {0};
    Rules rules;
    Rules normal;
    SectorMap sectors = {0};
    Text form = {0};
    Symmetry symmetry;
    Evidence evidence = {0};
    begin_trial(&trial, 0);
    trial.robots[0].mirrored = trial.robots[1].mirrored = _i % 2;
    ck_assert(rules_parse(_i < 2 ? rules_text : TWINS[0][_i / 2], &rules, &(Error){""}));
    trial.model.colors = rules_colors(&rules);
    sector_map_make(&sectors, &rules, trial.model.colors, trial.model.phi);
    ck_assert(symmetry_normalize(&(Subject){&trial.model, &rules, &sectors, 0}, &symmetry, &form));
    ck_assert(rules_parse(form.data, &normal, &(Error){""}));
    sector_map_make(&sectors, &normal, trial.model.colors, trial.model.phi);
    ck_assert(walk_refutes(&(Subject){&trial.model, &normal, &sectors, 0}, 10000, &(LuckyWalks){0}, &evidence));
    symmetry_undo(&symmetry, &evidence.schedule);
    ck_assert(evidence_confirm(&evidence, &trial.model, &rules));
    evidence_free(&evidence);
    sector_map_free(&sectors);
    text_free(&form);
    rules_free(&rules);
    rules_free(&normal);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, the_model_refutes_every_instance_of_a_refuted_block, 0, COUNT_OF(CASES));
    tcase_add_loop_test(tests, only_symmetric_rules_share_a_normal_form, 0, COUNT_OF(TWINS));
    tcase_add_loop_test(tests, a_counterexample_to_the_normal_form_turns_back, 0, 8);
}

#include "search/many/play.h"

#include "scheduler/model/loop.h"
#include "scheduler/model/verdict.h"
#include "search/many/crossing.h"
#include "search/many/layout.h"
#include "search/many/repeat.h"

#include <stdlib.h>

// Cuts stop after this many passes, since a small delta alone would keep any execution from its end.
enum { PASSES_WITH_CUTS = 48, LONGEST_EARLY_PERIOD = 12, STALLED_PASSES = 3, RESTING_PASSES = 32 };

static void build_scenario(Play *play, const Space *space) {
    play->scenario = space->model;
    play->scenario.robots = play->robots;
    play->scenario.faults = play->trial.faults;
    play->scenario.max_cycles = MAX_CYCLES;
    for (int i = 0; i < space->model.robot_count; i++) {
        const Start *start = &play->trial.starts[i];
        play->robots[i] = (RobotSpec){.at = start->at,
                                      .deviation = start->deviation,
                                      .scale = start->scale,
                                      .light = start->light,
                                      .mirrored = start->mirrored,
                                      .has_at = true,
                                      .has_deviation = true,
                                      .has_mirrored = true};
    }
}

static PlayState state_of_verdict(const World *world) {
    ExitCode code = OUTCOMES[world->summary.outcome].exit_code;
    return code == EXIT_OK ? PLAY_MET : code == EXIT_REFUTED ? PLAY_FAILED : PLAY_LOST;
}

void play_begin(Play *play, const Space *space, Aim aim, int pass_limit) {
    build_scenario(play, space);
    world_init(&play->world, &play->scenario, (EventSink){0});
    bool is_void = world_is_over(&play->world) || !space_allows_start(space, &play->scenario);
    play->state = is_void ? PLAY_VOID : PLAY_GOING;
    play->steps = (Steps){0};
    play->bound = (LookBound){0};
    play->agenda.count = play->agenda.next = 0;
    play->next_turn = play->next_anchor = 0;
    play->passes = -1;
    play->pass_limit = pass_limit;
    play->anchor = (World){0};
    play->stride = 0;
    play->moves = play->fading_passes = play->still_passes = 0;
    play->has_stalled = play->ignores_loops = play->has_new_moves = false;
    play->margin = (Margin){.aim = aim, .score = -INFINITY};
}

void play_free(Play *play) {
    world_free(&play->anchor);
    world_free(&play->world);
    free(play->steps.items);
}

// The anchor moves on ever more rarely, so that loops of any number of passes are found (Brent's method).
static bool closes_loop(Play *play) {
    World *world = &play->world;
    if (play->anchor.robots && loop_closes(&play->anchor, world, NULL) &&
        repeat_is_exact(repeat_measure(&play->anchor, world))) {
        return true;
    }
    if (play->passes >= play->next_anchor) {
        world_free(&play->anchor);
        loop_begin_pass(world, &play->anchor);
        play->anchor_steps = play->steps.count;
        int period = play->passes < LONGEST_EARLY_PERIOD ? play->passes : LONGEST_EARLY_PERIOD;
        play->next_anchor = play->passes + (period > play->passes / 4 ? period : play->passes / 4);
    }
    return false;
}

static void note_fading(Play *play, double width) {
    double stride = 0;
    for (const Robot *robot = play->world.robots; robot < play->world.robots + play->world.count; robot++) {
        bool counts = robot->status == ROBOT_ACTIVE && !robot->byzantine;
        stride = counts ? fmax(stride, wide_to_double(robot->stride_length) / width) : stride;
    }
    play->fading_passes = stride > 0 && stride < 0x1p-12 && stride < play->stride ? play->fading_passes + 1 : 0;
    if (!play->world.hangs_on_rounding) {
        play->has_stalled = play->fading_passes >= STALLED_PASSES;
    }
    play->stride = stride;
}

// Colours that keep cycling can put the model's verdict off for ever.
static bool rests_in_goal(Play *play) {
    play->still_passes = play->world.moves == play->moves ? play->still_passes + 1 : 0;
    play->moves = play->world.moves;
    return play->still_passes > RESTING_PASSES + play->scenario.colors && stand_in_goal(&play->world);
}

static void end_pass(Play *play) {
    Layout layout = layout_of_all(&play->world);
    double width = layout_width(&layout);
    bool is_together = width == 0 && play->world.together;
    play->passes++;
    play->next_turn = play->trial.lead_in;
    play->looks_before_pass = play->world.summary.cycles;
    margin_end_pass(&play->margin, &play->world, play->passes);
    note_fading(play, width);
    if (!is_together && !(width > 0x1p-350 && width < 0x1p350)) {
        play->state = PLAY_LOST;
    } else if (rests_in_goal(play)) {
        play->state = PLAY_MET;
    } else if (!play->ignores_loops && closes_loop(play)) {
        play->state = PLAY_FAILED;
    }
}

// A pass ends with the robots that it has left out, so every execution is fair.
static TrialTurn catch_up(const Play *play) {
    TrialTurn turn = play->trial.turns[play->trial.turn_count - 1];
    turn.act = ACT_CYCLE;
    turn.pick = PICK_ROBOTS;
    turn.robots = 0;
    for (int i = 0; i < play->world.count; i++) {
        const Robot *robot = &play->world.robots[i];
        turn.robots |= (RobotSet)(robot->status == ROBOT_ACTIVE && robot->look_number <= play->looks_before_pass) << i;
    }
    return turn;
}

static void begin_turn(Play *play) {
    const Trial *trial = &play->trial;
    if (play->next_turn == (play->passes < 0 ? trial->lead_in : trial->turn_count + 1)) {
        end_pass(play);
        return;
    }
    TrialTurn turn = play->next_turn < trial->turn_count ? trial->turns[play->next_turn] : catch_up(play);
    turn.cut = play->passes < PASSES_WITH_CUTS ? turn.cut : 0;
    play->next_turn++;
    if (turn.robots) {
        agenda_fill(&play->agenda, trial, &turn, &play->world, &play->bound);
    }
}

static void take(Play *play, const Step *step) {
    Error ignored;
    if (!world_step(&play->world, step, &ignored)) {
        play->state = PLAY_VOID;
        return;
    }
    steps_add(&play->steps, *step);
    if (step->kind == STEP_LOOK) {
        bound_note_look(&play->bound, step->robot);
        play->has_new_moves = true;
    }
    margin_after_step(&play->margin, &play->world);
    play->state = world_is_over(&play->world) ? state_of_verdict(&play->world) : PLAY_GOING;
}

// Two pending moves whose paths cross need no luck to collide.
static void collide_if_possible(Play *play) {
    Step steps[CROSSING_STEPS];
    int count = crossing_steps(&play->world, steps);
    play->has_new_moves = false;
    margin_after_looks(&play->margin, &play->world);
    for (int i = 0; i < count && play->state == PLAY_GOING; i++) {
        take(play, &steps[i]);
    }
}

// Gives the robot whose look waits for its answer, or -1.
static int advance(Play *play) {
    while (play->state == PLAY_GOING && play->passes < play->pass_limit) {
        Step step;
        if (play->scenario.keep_apart && play->has_new_moves && !agenda_has_look_next(&play->agenda)) {
            collide_if_possible(play);
        } else if (!agenda_next(&play->agenda, &play->world, &step)) {
            begin_turn(play);
        } else {
            take(play, &step);
            if (play->state == PLAY_GOING && play->world.asked) {
                return step.robot;
            }
        }
    }
    return -1;
}

bool plays_advance(Play *plays, int count, Oracle oracle, int64_t *looks, Error *error) {
    for (size_t asked = 1; asked > 0;) {
        Activation activations[BATCH];
        Move moves[BATCH];
        World *worlds[BATCH];
        int robots[BATCH];
        asked = 0;
        for (Play *play = plays; play < plays + count; play++) {
            if ((robots[asked] = advance(play)) >= 0) {
                worlds[asked] = &play->world;
                activations[asked] = *world_activation(&play->world, robots[asked]);
                asked++;
            }
        }
        if (!oracle_ask(oracle, activations, asked, moves, error)) {
            return false;
        }
        for (size_t i = 0; i < asked; i++) {
            world_answer(worlds[i], robots[i], &moves[i]);
        }
        *looks += (int64_t)asked;
    }
    return true;
}

void play_write_script(const Play *play, Scenario *script) {
    bool has_loop = play->state == PLAY_FAILED && !world_is_over(&play->world);
    size_t before_loop = has_loop ? play->anchor_steps : play->steps.count;
    Scenario borrowed = play->scenario;
    borrowed.adversary.steps = (Steps){play->steps.items, before_loop};
    borrowed.adversary.loop =
        (Steps){has_loop ? play->steps.items + before_loop : NULL, play->steps.count - before_loop};
    borrowed.max_cycles = play->world.summary.cycles;
    scenario_copy(script, &borrowed);
}

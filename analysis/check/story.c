// The story follows the events of the model. A search for two robots thinks in directions and in numbered rounds, and
// one for many robots in positions, so each has its own phrases for a configuration and for a look.
#include "analysis/check/story.h"

#include "analysis/check/many_phrases.h"
#include "analysis/check/pair_phrases.h"
#include "base/plane.h"
#include "base/tuning.h"
#include "scheduler/execution/execution.h"

#include <inttypes.h>

typedef struct {
    const Finding *finding;
    bool tells_directions;
    Execution execution;
    Text *out;
    bool is_silent;                     // no more steps are told, because the story is long enough
    bool is_past_script;                // the latest look came after the script's steps
    bool after_look;                    // the last step was a look, so another look belongs to the same round
    int round, loop_round;              // the latest, and the one with which the loop began, or 0
    RobotSet in_range[MANY_MAX_ROBOTS]; // of each robot, when that was last told
    int lights[MANY_MAX_ROBOTS];        // of each robot, at its last look
} Story;

static void tell_configuration(const Story *story, const char *before, const World *world, const char *after) {
    text_add(story->out, before);
    (story->tells_directions ? phrase_add_pair : phrase_add_configuration)(story->out, world);
    text_add(story->out, after);
}

// Each pair of robots that count for the verdict is told once, from the side of the lower number.
static void tell_lost_sight(Story *story) {
    const World *world = &story->execution.world;
    RobotSet judged = 0;
    for (int i = 0; i < world->count; i++) {
        judged |= (RobotSet)counts_for_verdict(world, &world->robots[i]) << i;
    }
    for (int i = 0; world->scenario->visibility > 0 && i < world->count; i++) {
        RobotSet in_range = robots_in_range(world, i);
        RobotSet lost = story->in_range[i] & ~in_range & judged & ~set_of_first(i + 1);
        if (lost && set_has(judged, i)) {
            text_printf(story->out, "    robot %d is now out of sight of ", i);
            phrase_add_robots(story->out, lost);
            text_add(story->out, "\n");
        }
        story->in_range[i] = in_range;
    }
}

static void tell_move(Story *story, const Event *event) {
    const World *world = &story->execution.world;
    const Robot *robot = &world->robots[event->robot];
    if (!robot->stays && event->fraction == 1) {
        text_printf(story->out, "    robot %d %s\n", event->robot,
                    story->tells_directions ? "reaches its target" : "arrives");
    } else if (!robot->stays) {
        text_printf(story->out, "    robot %d %s %.6g of the way", event->robot,
                    event->kind == EVENT_STOP ? "is stopped" : "gets", event->fraction);
        if (!story->tells_directions) {
            text_add(story->out, ", at ");
            phrase_add_point(story->out, world, &robot->position);
        }
        text_add(story->out, "\n");
    }
    if (event->kind == EVENT_STOP && robot->answer.terminate) {
        text_printf(story->out, "    robot %d terminates\n", event->robot);
    }
    if (timing_is_asynchronous(world->scenario->timing) || world->open == 0) {
        tell_lost_sight(story);
    }
}

static void tell_fault(const Story *story, const Event *event) {
    static const char *const faults[FAULT_KIND_COUNT] = {
        [FAULT_CRASH] = "crashes", [FAULT_BYZANTINE] = "is Byzantine", [FAULT_DISPLACE] = "is displaced"};
    if (faults[event->fault->kind]) {
        text_printf(story->out, "    robot %d %s\n", event->robot, faults[event->fault->kind]);
    }
}

// Of an execution that is no counterexample, only the beginning is told.
static bool is_long_enough(const Story *story, bool begins_round) {
    bool has_many_looks =
        (!story->tells_directions || story->is_past_script) && story->execution.world.summary.cycles > MAX_TOLD_LOOKS;
    return has_many_looks ||
           (story->finding->found != FOUND_FAILURE && begins_round && story->round == ROUNDS_TOLD_IF_UNDECIDED);
}

// Before a look, tells the configuration if the loop or a round begins.
static void tell_heading(Story *story) {
    const Execution *execution = &story->execution;
    const World *world = &execution->world;
    bool begins_loop =
        execution->passes && !story->loop_round && story->finding->confirmation.summary.outcome != OUTCOME_DEADLOCK;
    bool begins_round = begins_loop || (story->tells_directions ? !story->after_look : world->open == 1);
    bool is_script_over = execution->played > world->scenario->adversary.steps.count;
    bool script_ends = is_script_over && !story->is_past_script;
    story->is_past_script = is_script_over;
    story->is_silent =
        (is_script_over && story->finding->found != FOUND_FAILURE) || is_long_enough(story, begins_round);
    story->round += begins_round;
    story->loop_round = begins_loop ? story->round : story->loop_round;
    if (script_ends) {
        text_printf(story->out, "  From here on, the robots look %s and make whole moves.\n",
                    world->scenario->timing == TIMING_SEQUENTIAL ? "in turn" : "together");
    }
    if (story->is_silent) {
        text_add(story->out, script_ends ? "" : "  The script goes on.\n");
    } else if (begins_round && story->tells_directions) {
        text_printf(story->out, "%s  Round %d: ", begins_loop ? "The loop:\n" : "", story->round);
        tell_configuration(story, "", world, "\n");
    } else if (begins_round && (begins_loop || story->round > 1)) {
        tell_configuration(
            story, begins_loop ? "  The loop begins: " : "  Now: ", begins_loop ? &execution->pass_start : world, "\n");
    }
}

static void on_event(void *context, const Event *event) {
    Story *story = context;
    const World *world = &story->execution.world;
    if (story->is_silent) {
        return;
    }
    if (event->kind == EVENT_START && !story->tells_directions) {
        tell_configuration(story, "  Start: ", world, "\n");
        tell_lost_sight(story);
    } else if (event->kind == EVENT_LOOK) {
        tell_heading(story);
    } else if (event->kind == EVENT_MOVE || event->kind == EVENT_STOP) {
        tell_move(story, event);
    } else if (event->kind == EVENT_FAULT) {
        tell_fault(story, event);
    } else if (event->kind == EVENT_COMPUTE && world->robots[event->robot].light != story->lights[event->robot]) {
        text_printf(story->out, "    robot %d shows light %d\n", event->robot, world->robots[event->robot].light);
    }
    story->after_look = event->kind == EVENT_LOOK;
}

static void tell_look(Story *story, int robot) {
    const World *world = &story->execution.world;
    story->lights[robot] = world->robots[robot].light;
    text_printf(story->out, "    robot %d", robot);
    if (story->tells_directions) {
        phrase_add_pair_look(story->out, world, robot, story->finding->coverage.pair.distances > 1);
    } else {
        phrase_add_look(story->out, world, robot);
    }
    text_add(story->out, "\n");
}

static void tell_loop(const Story *story, Text *out) {
    const Confirmation *confirmation = &story->finding->confirmation;
    bool turns = fabs(confirmation->turn) > MIN_TOLD_CHANGE;
    text_printf(out,
                story->tells_directions ? "That is the configuration of round %d"
                                        : "That is the configuration at which the loop began",
                story->loop_round);
    if (fabs(confirmation->multiple - 1) > MIN_TOLD_CHANGE) {
        text_printf(out, ", scaled by %.6g", confirmation->multiple);
    }
    if (turns) {
        text_add(out, ", turned by ");
        phrase_add_angle(out, story->tells_directions ? angle_normal(confirmation->turn) : confirmation->turn);
    }
    text_printf(out, ". The adversary can repeat the loop for ever%s.\n", turns ? ", turning the frames with it" : "");
    if (confirmation->summary.refutation.is_limit) {
        text_add(out, "The loop closes in the limit: each pass comes nearer to a direction that it never reaches, or\n"
                      "cuts a move after delta, which counts for ever less as the robots part.\n");
    }
}

static void tell_ending(const Story *story, Text *out) {
    const World *world = &story->execution.world;
    Layout layout = layout_of_judged(world, false);
    double sight = world->scenario->visibility;
    if (!story->tells_directions) {
        text_printf(out, "After %" PRId64 " look%s: ", world->summary.cycles, world->summary.cycles == 1 ? "" : "s");
    }
    tell_configuration(story, story->tells_directions ? "Now " : "", world, ".\n");
    if (sight > 0 && layout_longest_link(&layout) > sight) {
        text_printf(out, "The robots have split: a gap of %.6g separates them, and they see only %.6g.\n",
                    layout_longest_link(&layout), sight);
    }
    if (world->summary.outcome == OUTCOME_CYCLE) {
        tell_loop(story, out);
    } else if (world->summary.outcome == OUTCOME_COLLISION) {
        phrase_add_collision(out, world);
    } else if (world->summary.outcome == OUTCOME_DEADLOCK) {
        text_add(out,
                 story->tells_directions
                     ? "Each robot has terminated, or has looked at this and changed nothing. They stay apart for "
                       "ever.\n"
                     : "Each robot that can act has looked at this and changed nothing. They never meet the goal.\n");
    } else {
        text_add(out, world->summary.outcome == OUTCOME_JUDGED ? "The judge rejects this configuration.\n"
                                                               : "Sight no longer connects the robots.\n");
    }
}

static bool play_and_tell(Story *story, Oracle oracle, Error *error) {
    Execution *execution = &story->execution;
    execution_let_probes_ask(execution, oracle, error);
    for (ExecutionState state; (!story->is_silent || story->finding->found == FOUND_FAILURE) &&
                               (state = execution_advance(execution, error)) <= EXECUTION_GOES_ON;) {
        if (state == EXECUTION_ASKS && !execution_ask(execution, oracle, error)) {
            return false;
        }
        if (!story->is_silent) {
            tell_look(story, execution->asked);
        }
    }
    return true;
}

bool story_tell(const SearchMethod *method, const Finding *finding, Oracle oracle, Text *out, Error *error) {
    const AdversarySpec *script = &finding->script.adversary;
    Story story = {.finding = finding, .tells_directions = method->tells_directions, .out = out};
    execution_init(&story.execution, &finding->script, (EventSink){on_event, &story});
    bool is_told = play_and_tell(&story, oracle, error);
    if (is_told && finding->found != FOUND_FAILURE) {
        text_printf(out, "The whole execution has %d looks.\n",
                    steps_count_looks(script->steps) + steps_count_looks(script->loop));
    } else if (is_told && story.execution.world.summary.outcome == finding->confirmation.summary.outcome) {
        tell_ending(&story, out);
    } else if (is_told) {
        is_told = FAIL(error, "a counterexample did not end in the same way twice, so the controller or the judge is "
                              "not deterministic");
    }
    execution_free(&story.execution);
    return is_told;
}

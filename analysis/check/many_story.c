#include "analysis/check/many_story.h"

#include "analysis/check/many_phrases.h"
#include "scheduler/execution/execution.h"
#include "scheduler/model/sight.h"

#include <inttypes.h>

enum { MAX_TOLD_LOOKS = 60 };

typedef struct {
    Execution execution;
    Text *out;
    bool is_silent; // no more steps are told, because the script is over or the story is long enough
    bool has_begun_loop;
    RobotSet in_range[MANY_MAX_ROBOTS]; // of each robot, when that was last told
    int lights[MANY_MAX_ROBOTS];        // of each robot, at its last look
} ManyStory;

// Each pair of robots is told once, from the side of the lower number.
static void tell_lost_sight(ManyStory *story) {
    const World *world = &story->execution.world;
    for (int i = 0; world->scenario->visibility > 0 && i < world->count; i++) {
        RobotSet in_range = robots_in_range(world, i);
        RobotSet lost = story->in_range[i] & ~in_range & ~set_of_first(i + 1);
        if (lost && counts_for_verdict(world, &world->robots[i])) {
            text_printf(story->out, "    robot %d is now out of sight of ", i);
            phrase_add_robots(story->out, lost);
            text_add(story->out, "\n");
        }
        story->in_range[i] = in_range;
    }
}

static void tell_move(ManyStory *story, const Event *event) {
    const World *world = &story->execution.world;
    const Robot *robot = &world->robots[event->robot];
    if (!robot->stays && event->fraction == 1) {
        text_printf(story->out, "    robot %d arrives\n", event->robot);
    } else if (!robot->stays) {
        text_printf(story->out, "    robot %d %s %.6g of the way, at ", event->robot,
                    event->kind == EVENT_STOP ? "is stopped" : "gets", event->fraction);
        phrase_add_point(story->out, world, &robot->position);
        text_add(story->out, "\n");
    }
    if (event->kind == EVENT_STOP && robot->answer.terminate) {
        text_printf(story->out, "    robot %d terminates\n", event->robot);
    }
    if (timing_is_asynchronous(world->scenario->timing) || world->open == 0) {
        tell_lost_sight(story);
    }
}

static void tell_fault(const ManyStory *story, const Event *event) {
    static const char *const faults[FAULT_KIND_COUNT] = {
        [FAULT_CRASH] = "crashes", [FAULT_BYZANTINE] = "is Byzantine", [FAULT_DISPLACE] = "is displaced"};
    if (faults[event->fault->kind]) {
        text_printf(story->out, "    robot %d %s\n", event->robot, faults[event->fault->kind]);
    }
}

// Before a look, tells the configuration if the loop begins, or if every other robot is idle so that a round begins.
static void tell_heading(ManyStory *story) {
    const Execution *execution = &story->execution;
    const World *world = &execution->world;
    bool begins_loop = execution->passes && !story->has_begun_loop;
    story->is_silent =
        execution->played > world->scenario->adversary.steps.count || world->summary.cycles > MAX_TOLD_LOOKS;
    if (story->is_silent && world->summary.cycles > MAX_TOLD_LOOKS) {
        text_add(story->out, "  The script goes on.\n");
    } else if (story->is_silent) {
        text_printf(story->out, "  From here on, the robots look %s and make whole moves.\n",
                    world->scenario->timing == TIMING_SEQUENTIAL ? "in turn" : "together");
    } else if (begins_loop || (world->open == 1 && world->summary.cycles > 1)) {
        text_add(story->out, begins_loop ? "  The loop begins: " : "  Now: ");
        phrase_add_configuration(story->out, begins_loop ? &execution->pass_start : world);
        text_add(story->out, "\n");
    }
    story->has_begun_loop |= begins_loop;
}

static void on_event(void *context, const Event *event) {
    ManyStory *story = context;
    const World *world = &story->execution.world;
    if (event->kind == EVENT_START) {
        text_add(story->out, "  Start: ");
        phrase_add_configuration(story->out, world);
        text_add(story->out, "\n");
        tell_lost_sight(story);
    } else if (story->is_silent) {
        return;
    } else if (event->kind == EVENT_LOOK) {
        tell_heading(story);
    } else if (event->kind == EVENT_MOVE || event->kind == EVENT_STOP) {
        tell_move(story, event);
    } else if (event->kind == EVENT_FAULT) {
        tell_fault(story, event);
    } else if (event->kind == EVENT_COMPUTE && world->robots[event->robot].light != story->lights[event->robot]) {
        text_printf(story->out, "    robot %d shows light %d\n", event->robot, world->robots[event->robot].light);
    }
}

static void tell_frame(const World *world, int index, Text *out) {
    const Robot *robot = &world->robots[index];
    bool mirrored = world->scenario->robots[index].mirrored;
    if (robot->deviation != 0) {
        text_printf(out, ", its frame turned by %.6g°", robot->deviation);
    }
    text_add(out, mirrored ? ", left-handed" : "");
    if (robot->scale != 1) {
        text_printf(out, ", with lengths scaled by %.4g", robot->scale);
    }
    text_add(out, robot->deviation != 0 || mirrored || robot->scale != 1 ? "," : "");
}

static void tell_sight(const World *world, int index, Text *out) {
    const Observation *observation = observation_of(world, index);
    RobotSet seen = 0;
    for (int i = 0; i < observation->activation.count; i++) {
        seen |= robots_at(world, &world->robots[observation->seen_robots[i]].position);
    }
    seen &= ~(1U << index);
    if ((seen | robots_at(world, &world->robots[index].position)) == set_of_first(world->count)) {
        text_add(out, " looks");
    } else if (seen) {
        text_add(out, " sees only ");
        phrase_add_robots(out, seen);
    } else {
        text_add(out, " sees nobody");
    }
}

static void tell_look(ManyStory *story, int index) {
    const World *world = &story->execution.world;
    const Robot *robot = &world->robots[index];
    Text *out = story->out;
    story->lights[index] = robot->light;
    text_printf(out, "    robot %d", index);
    tell_frame(world, index, out);
    tell_sight(world, index, out);
    text_add(out, robot->stays ? ", and will stay" : ", and will go to ");
    if (!robot->stays) {
        RobotSet there = robots_at(world, &robot->target);
        phrase_add_point(out, world, &robot->target);
        text_add(out, there ? ", the place of " : "");
        if (there) {
            phrase_add_robots(out, there);
        }
    }
    if (robot->answer.state[0]) {
        text_printf(out, " [%s]", excerpt(robot->answer.state).text);
    }
    text_add(out, "\n");
}

static void tell_loop(RepeatMeasure repeat, Text *out) {
    text_add(out, "That is the configuration at which the loop began");
    if (fabs(repeat.multiple - 1) > 1e-9) {
        text_printf(out, ", scaled by %.6g", repeat.multiple);
    }
    if (fabs(repeat.turn) > 1e-9) {
        text_printf(out, ", turned by %.6g°", repeat.turn);
    }
    text_add(out, ". The adversary can repeat the loop for ever.\n");
}

static void tell_collision(const World *world, Text *out) {
    const Collision *collision = &world->collision;
    Point place = {0};
    point_add(&place, &world->robots[collision->robot].position, collision->place);
    text_add(out, "Two robots have touched: ");
    phrase_add_robots(out, 1U << collision->robot | 1U << collision->other);
    text_add(out, ", at ");
    phrase_add_point(out, world, &place);
    text_add(out, ".\n");
    point_free(&place);
}

static void tell_ending(const World *world, const Confirmation *confirmation, Text *out) {
    static const char *const endings[OUTCOME_COUNT] = {
        [OUTCOME_DEADLOCK] =
            "Each robot that can act has looked at this and changed nothing. They never meet the goal.\n",
        [OUTCOME_DISCONNECTED] = "Sight no longer connects the robots.\n",
        [OUTCOME_JUDGED] = "The judge rejects this configuration.\n"};
    Layout layout = layout_of_judged(world, false);
    double sight = world->scenario->visibility;
    text_printf(out, "After %" PRId64 " look%s: ", world->summary.cycles, world->summary.cycles == 1 ? "" : "s");
    phrase_add_configuration(out, world);
    text_add(out, ".\n");
    if (sight > 0 && layout_longest_link(&layout) > sight) {
        text_printf(out, "The robots have split: a gap of %.6g parts them, and they see only %.6g.\n",
                    layout_longest_link(&layout), sight);
    }
    if (confirmation->outcome == OUTCOME_CYCLE) {
        tell_loop(confirmation->repeat, out);
    } else if (confirmation->outcome == OUTCOME_COLLISION) {
        tell_collision(world, out);
    } else {
        text_add(out, endings[confirmation->outcome]);
    }
}

static bool play_and_tell(ManyStory *story, Oracle oracle, Error *error) {
    Execution *execution = &story->execution;
    for (ExecutionState state; (state = execution_advance(execution, error)) <= EXECUTION_GOES_ON;) {
        Move move;
        if (state == EXECUTION_ASKS) {
            if (!oracle_ask(oracle, world_activation(&execution->world, execution->asked), 1, &move, error)) {
                return false;
            }
            world_answer(&execution->world, execution->asked, &move);
        }
        if (!story->is_silent) {
            tell_look(story, execution->asked);
        }
    }
    return true;
}

bool many_story_tell(const Scenario *script, const Confirmation *confirmation, Oracle oracle, Text *out, Error *error) {
    ManyStory story = {.out = out};
    execution_init(&story.execution, script, (EventSink){on_event, &story});
    bool told =
        play_and_tell(&story, oracle, error) && (story.execution.world.summary.outcome == confirmation->outcome ||
                                                 FAIL(error, "a counterexample did not end in the same way twice, so "
                                                             "the controller or the judge is not deterministic"));
    if (told) {
        tell_ending(&story.execution.world, confirmation, out);
    }
    execution_free(&story.execution);
    return told;
}

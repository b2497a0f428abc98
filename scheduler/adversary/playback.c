#include "scheduler/adversary/playback.h"

#include "base/growth.h"
#include "scheduler/model/verdict.h"

#include <stdlib.h>

void recording_init(Recording *recording, const Scenario *scenario) {
    *recording = (Recording){.scenario = scenario,
                             .open_looks = allocate((size_t)scenario->robot_count, sizeof(size_t)),
                             .revised = SIZE_MAX};
    recording_add(recording, &(TraceLine){.kind = EVENT_START});
}

void recording_free(Recording *recording) {
    if (!recording->has_room) {
        free(recording->entries);
        free(recording->answers);
    }
    free(recording->injected);
    free(recording->open_looks);
}

const Move *recording_answer(const Recording *recording, size_t entry) {
    const Entry *line = &recording->entries[entry];
    return line->kind <= EVENT_COMPUTE && line->item != NO_ITEM ? &recording->answers[line->item] : NULL;
}

bool moves_equal(const Move *a, const Move *b) {
    return a->target.x == b->target.x && a->target.y == b->target.y && a->light == b->light &&
           a->terminate == b->terminate && strcmp(a->state, b->state) == 0;
}

static int keep_answer(Recording *recording, const Move *move) {
    if (!recording->has_room) {
        recording->answers = make_room(recording->answers, recording->answer_count, sizeof(Move));
    }
    recording->answers[recording->answer_count] = *move;
    return (int)recording->answer_count++;
}

static int answer_open_look(Recording *recording, int robot, const Move *move) {
    size_t look = recording->open_looks[robot];
    recording->open_looks[robot] = 0;
    if (!look) {
        return keep_answer(recording, move);
    }
    int guessed = recording->entries[look].item;
    if (guessed == NO_ITEM || !moves_equal(&recording->answers[guessed], move)) {
        recording->entries[look].item = keep_answer(recording, move);
        recording->revised = look < recording->revised ? look : recording->revised;
    }
    return recording->entries[look].item;
}

void recording_add(Recording *recording, const TraceLine *line) {
    const Step *step = &line->step;
    Entry entry = {.kind = line->kind & 0xFU,
                   .detail = (uint8_t)(line->kind == EVENT_VERDICT ? (int)line->outcome : (int)line->fault_kind),
                   .lost = line->lost,
                   .has_deviation = step->has_deviation,
                   .robot = (int16_t)step->robot,
                   .item = NO_ITEM,
                   .amount = line->kind == EVENT_LOOK ? step->deviation : step->fraction,
                   .scale = step->scale};
    if (line->kind == EVENT_LOOK) {
        recording->open_looks[step->robot] = recording->count;
    } else if (line->kind == EVENT_COMPUTE) {
        entry.item = answer_open_look(recording, step->robot, &line->move);
    } else if (line->kind == EVENT_INJECT) {
        recording->injected = make_room(recording->injected, recording->injected_count, sizeof(Fault));
        recording->injected[recording->injected_count] = line->fault;
        entry.item = (int)recording->injected_count++;
        entry.detail = (uint8_t)line->fault.kind;
    }
    if (!recording->has_room) {
        recording->entries = make_room(recording->entries, recording->count, sizeof(Entry));
    }
    recording->entries[recording->count++] = entry;
}

static void pass_entry(Playback *playback) {
    if (playback->hooks.observe) {
        playback->hooks.observe(playback->hooks.context, &playback->world, playback->played);
    }
    playback->played++;
}

static bool is_event(const Entry *entry, const Event *event) {
    return entry->kind == event->kind && entry->robot == event->robot &&
           (event->kind != EVENT_FAULT || entry->detail == event->fault->kind) &&
           (event->kind != EVENT_VERDICT || entry->detail == event->summary->outcome);
}

static void receive(void *context, const Event *event) {
    Playback *playback = context;
    if (playback->has_erred) {
        return;
    }
    if (playback->played == playback->recording->count) {
        playback->overran = true;
    } else if (is_event(&playback->recording->entries[playback->played], event)) {
        pass_entry(playback);
    } else {
        playback->has_erred = true;
        playback->given = event->kind;
    }
}

void playback_init(Playback *playback, Recording *recording, PlaybackHooks hooks) {
    *playback = (Playback){.recording = recording, .hooks = hooks};
    world_init(&playback->world, recording->scenario, (EventSink){receive, playback});
}

void playback_copy(Playback *copy, const Playback *playback, PlaybackHooks hooks) {
    *copy = *playback;
    copy->hooks = hooks;
    world_copy(&copy->world, &playback->world);
    copy->world.sink.context = copy;
}

void playback_free(Playback *playback) {
    world_free(&playback->world);
}

static void give_answer(Playback *playback, size_t index) {
    Recording *recording = playback->recording;
    Entry *entry = &recording->entries[index];
    World *world = &playback->world;
    if (world_is_over(world) || world->robots[entry->robot].phase != PHASE_ASKED) {
        return;
    }
    Move move;
    Error ignored;
    if (entry->item == NO_ITEM && playback->hooks.guess.ask &&
        oracle_ask(playback->hooks.guess, world_activation(world, entry->robot), 1, &move, &ignored)) {
        entry->item = keep_answer(recording, &move);
    }
    if (entry->item != NO_ITEM) {
        world_answer(world, entry->robot, &recording->answers[entry->item]);
    }
}

bool trace_line_play(World *world, const TraceLine *line, Error *error) {
    if (line->kind <= EVENT_STOP) {
        return world_step(world, &line->step, error);
    }
    if (line->kind == EVENT_INJECT) {
        return world_inject(world, &line->fault, error);
    }
    if (line->kind == EVENT_FAULT && line->lost && world->robots[line->step.robot].status == ROBOT_ACTIVE) {
        world_lose(world, line->step.robot);
    } else if (line->kind == EVENT_VERDICT && line->outcome == OUTCOME_BUDGET &&
               world->summary.cycles == world->scenario->max_cycles) {
        conclude(world, OUTCOME_BUDGET);
    } else {
        return FAIL(error, "the model gives no such %s here", EVENT_NAMES[line->kind]);
    }
    return true;
}

// Playback has no script or judge and may lack an answer, so it takes the trace's word for the verdicts that need them.
static bool is_trusted_verdict(const World *world, const Entry *entry) {
    if (entry->kind != EVENT_VERDICT || entry->detail == OUTCOME_BUDGET) {
        return false;
    }
    return entry->detail == OUTCOME_CYCLE ? world->scenario->adversary.loop.count > 0
                                          : world->verdict_awaits_answers || world->scenario->judged;
}

static Step step_of(const Playback *playback, const Entry *entry) {
    Step step = {.kind = (StepKind)entry->kind,
                 .robot = entry->robot,
                 .has_deviation = entry->has_deviation,
                 .deviation = entry->amount,
                 .scale = entry->scale,
                 .fraction = entry->amount};
    const Robot *robot = &playback->world.robots[entry->robot];
    if (entry->kind == EVENT_LOOK && entry->item != NO_ITEM && robot->byzantine && robot->strategy == STRATEGY_SCRIPT) {
        step.has_to = true;
        step.to = playback->recording->answers[entry->item].target;
        step.light = playback->recording->answers[entry->item].light;
    }
    return step;
}

// An answer reached the world right after its look under the virtual clock, and at its compute line under the wall's.
static bool play_entry(Playback *playback, const Entry *entry, Error *error) {
    if (entry->kind == EVENT_FAULT && !fault_is_model((FaultKind)entry->detail)) {
        pass_entry(playback);
        return true;
    }
    if (is_trusted_verdict(&playback->world, entry)) {
        conclude(&playback->world, (Outcome)entry->detail);
        return true;
    }
    size_t index = playback->played;
    bool is_wall = playback->recording->scenario->clock == CLOCK_WALL;
    TraceLine line = {.kind = (EventKind)entry->kind,
                      .step = step_of(playback, entry),
                      .lost = entry->lost,
                      .outcome = (Outcome)entry->detail};
    if (entry->kind == EVENT_INJECT) {
        line.fault = playback->recording->injected[entry->item];
    } else if (is_wall && entry->kind == EVENT_COMPUTE) {
        give_answer(playback, index);
    }
    bool played = trace_line_play(&playback->world, &line, error);
    playback->latest_look = entry->kind == EVENT_LOOK ? index : playback->latest_look;
    if (played && !is_wall && entry->kind == EVENT_LOOK) {
        give_answer(playback, index);
    }
    return played;
}

bool playback_step(Playback *playback, Error *error) {
    if (!playback->has_erred) {
        if (world_is_over(&playback->world)) {
            return FAIL(error, "the trace goes on after its verdict");
        }
        if (!play_entry(playback, &playback->recording->entries[playback->played], error)) {
            return false;
        }
    }
    return !playback->has_erred ||
           FAIL(error, "the model gives another event here, a %s", EVENT_NAMES[playback->given]);
}

static bool is_step(const Entry *entry, StepKind kind, int robot) {
    return entry->kind == kind && entry->robot == robot;
}

// The pass is the last lines of the trace, so the script is matched against them backwards.
size_t playback_loop_start(const Playback *playback) {
    const Entry *entries = playback->recording->entries;
    const Robot *robots = playback->world.robots;
    const AdversarySpec *script = &playback->recording->scenario->adversary;
    size_t start = playback->played - 1;
    for (size_t i = script_length(script); i-- > script->steps.count && start > 0;) {
        Step step = script_order(script, i);
        if (robots[step.robot].status != ROBOT_CRASHED) {
            do {
                start--;
            } while (start > 0 && !is_step(&entries[start], step.kind, step.robot));
        }
    }
    // Phases end as they began, which tells whether the first step still had its compute to imply.
    int first = entries[start].robot;
    bool implies_compute = start > 0 && entries[start].kind != EVENT_COMPUTE && entries[start].kind != EVENT_LOOK &&
                           robots[first].phase <= PHASE_ANSWERED && is_step(&entries[start - 1], STEP_COMPUTE, first);
    return start - implies_compute;
}

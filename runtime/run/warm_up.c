#include "runtime/run/warm_up.h"

#include "base/memory.h"

#include <stdlib.h>
#include <string.h>

struct WarmUp {
    ChannelGroup group;
    ChannelSetup owner;
    Timer *done;
};

static void finish_if_done(WarmUp *warm_up) {
    for (int i = 0; i < warm_up->owner.count; i++) {
        if (channel_is_asking(&warm_up->group.channels[i])) {
            return;
        }
    }
    timer_start(warm_up->done, 0);
}

static void on_answered(void *context, int robot, const Move *move) {
    (void)robot;
    (void)move;
    finish_if_done(context);
}

static void on_failed(void *context, int robot, bool lost, const char *why) {
    WarmUp *warm_up = context;
    warm_up->owner.failed(warm_up->owner.context, robot, lost, why);
    finish_if_done(warm_up);
}

// A built-in algorithm is ready as soon as its robot has dialled in.
static bool needs_warm_up(const Robot *robot, const Link *link) {
    return robot->status == ROBOT_ACTIVE && (!robot->byzantine || robot->strategy == STRATEGY_CONTROLLER) &&
           strcmp(link->controller, BUILT_IN_CONTROLLER) != 0;
}

// The looks are taken in a world of their own, which has no faults, no judge and no limit.
static void ask_about_start(WarmUp *warm_up, const World *world) {
    Scenario plain = *world->scenario;
    plain.timing = TIMING_ASYNC;
    plain.fault_count = 0;
    plain.judged = false;
    plain.judge = (Judge){0};
    plain.max_cycles = MAX_CYCLES;
    World start;
    world_init(&start, &plain, (EventSink){0});
    for (int i = 0; i < world->count; i++) {
        Channel *channel = &warm_up->group.channels[i];
        if (needs_warm_up(&world->robots[i], channel->link)) {
            world_take_legal_step(&start, &(Step){.kind = STEP_LOOK, .robot = i});
            channel_ask(channel, world_activation(&start, i), -1); // its log calls this cycle 0
            world_answer(&start, i, &(Move){.light = KEEP_LIGHT});
        }
    }
    world_free(&start);
}

WarmUp *warm_up_start(const World *world, const ChannelSetup *setup, Callback *on_done) {
    WarmUp *warm_up = allocate(1, sizeof(WarmUp));
    warm_up->owner = *setup;
    warm_up->done = timer_new(setup->links[0]->hub->loop, on_done, setup->context);
    ChannelSetup own = *setup;
    own.context = warm_up;
    own.answered = on_answered;
    own.failed = on_failed;
    own.outage = NULL; // the run has not begun
    channels_open(&warm_up->group, &own);
    ask_about_start(warm_up, world);
    finish_if_done(warm_up);
    return warm_up;
}

void warm_up_free(WarmUp *warm_up) {
    if (warm_up) {
        channels_close(&warm_up->group);
        timer_free(warm_up->done);
        free(warm_up);
    }
}

#include "runtime/run/ask_ahead.h"

#include <stdlib.h>
#include <string.h>

// Foreseeing costs more than it saves for a quicker controller. Each early answer keeps its snapshot.
enum { SLOW_US = 1000, MOST_AHEAD = 256 };

bool early_answer_fits(const EarlyAnswer *early, const Activation *activation, int64_t cycle) {
    if (!early->activation.length || early->cycle != cycle) {
        return false;
    }
    Text text = {0};
    activation_write(activation, "", &text);
    bool fits = strcmp(text.data, early->activation.data) == 0;
    text_free(&text);
    return fits;
}

void early_answer_clear(EarlyAnswer *early) {
    text_free(&early->activation);
    free(early->failure);
    *early = (EarlyAnswer){0};
}

// Controllers that share a core slow each other down, and must still answer well within the patience. Process and
// link faults are drawn and recorded as messages go out, so their order must stay.
static int64_t room_ahead(const ChannelGroup *group) {
    if (group->controller_us < SLOW_US || group->transport_faults.fault_count) {
        return 0;
    }
    int64_t room = (int64_t)group->patience_ms * 1000 / (2 * group->controller_us) - 1;
    return room < MOST_AHEAD ? room : MOST_AHEAD;
}

// What follows any other step depends on answers that have not come.
static void note_action(void *has_acted, const Event *event) {
    *(bool *)has_acted |= event->kind != EVENT_LOOK && event->kind != EVENT_FAULT;
}

static void ask_early(const World *world, int robot, Channel *channel, EarlyAnswer *early) {
    const Activation *activation = world_activation(world, robot);
    int64_t cycle = world->robots[robot].look_number - 1;
    if (!early_answer_fits(early, activation, cycle)) {
        early_answer_clear(early);
        early->cycle = cycle;
        activation_write(activation, "", &early->activation);
        channel_ask(channel, activation, cycle);
    }
}

void ask_ahead(const Execution *execution, Channel *channels, EarlyAnswer *early) {
    static const Move stay = {.light = KEEP_LIGHT};
    int64_t room = room_ahead(channels->group);
    if (room <= 0 || execution->world.open == execution->world.active) {
        return;
    }
    Execution future;
    Scenario unjudged = *execution->world.scenario;
    bool has_acted = false;
    Error ignored;
    execution_copy(&future, execution);
    unjudged.judge = (Judge){0};
    future.world.scenario = &unjudged;
    future.world.sink = (EventSink){note_action, &has_acted};
    for (ExecutionState state = EXECUTION_ASKS; room > 0; room--) {
        if (state == EXECUTION_ASKS) {
            world_answer(&future.world, future.asked, &stay);
        }
        state = execution_advance(&future, &ignored);
        if (has_acted || (state != EXECUTION_ASKS && state != EXECUTION_GOES_ON)) {
            break;
        }
        if (state == EXECUTION_ASKS) {
            ask_early(&future.world, future.asked, &channels[future.asked], &early[future.asked]);
        }
    }
    execution_free(&future);
}

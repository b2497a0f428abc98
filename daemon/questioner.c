#include "daemon/questioner.h"

#include "base/memory.h"

#include <stdlib.h>

// The patience holds for a whole batch, and a robot says nothing while it works on one. So batches grow only while they
// are quick.
enum { QUICK_MS = 50, QUICK_SHARE_OF_PATIENCE = 16 };

struct Questioner {
    uv_async_t posted; // first, so that free_handle frees the questioner
    uv_sem_t answered;
    ChannelGroup group;
    Channel channel;
    bool is_open; // the thread waits, and the loop knows it
    Error failure;
    size_t asked, batch_size;

    // The two threads take turns at these.
    const Activation *activations;
    Move *moves;
    size_t count, done;
    Error *error;
    bool restarts;
};

static bool ask(void *context, const Activation *activations, size_t count, Move *moves, Error *error) {
    Questioner *questioner = context;
    questioner->activations = activations;
    questioner->moves = moves;
    questioner->count = count;
    questioner->done = 0;
    questioner->error = error;
    uv_async_send(&questioner->posted);
    uv_sem_wait(&questioner->answered);
    return questioner->done == count;
}

Oracle questioner_oracle(Questioner *questioner) {
    return (Oracle){ask, questioner};
}

void questioner_restart(void *questioner) {
    ((Questioner *)questioner)->restarts = true;
}

static void put_questions(Questioner *questioner) {
    const Activation *next = &questioner->activations[questioner->done];
    size_t left = questioner->count - questioner->done;
    questioner->group.colors = next->colors;
    if (!questioner->channel.link->takes_batches) {
        questioner->asked = 1;
        channel_ask(&questioner->channel, next, 0);
        return;
    }
    size_t count = left < questioner->batch_size ? left : questioner->batch_size;
    questioner->asked = channel_ask_batch(&questioner->channel, next, count, questioner->restarts,
                                          &questioner->moves[questioner->done]);
    questioner->restarts = false;
}

static void resize_batches(Questioner *questioner) {
    double took_ms = (double)(uv_hrtime() - questioner->channel.asked_ns) / 1e6;
    double quick_ms = fmin(QUICK_MS, (double)questioner->group.patience_ms / QUICK_SHARE_OF_PATIENCE);
    if (took_ms > 2 * quick_ms) {
        questioner->batch_size = (questioner->asked + 1) / 2;
    } else if (took_ms < quick_ms && questioner->asked == questioner->batch_size) {
        questioner->batch_size *= 2;
    }
}

static void go_on(Questioner *questioner) {
    if (!questioner->failure.text[0] && questioner->done < questioner->count) {
        put_questions(questioner);
        return;
    }
    if (questioner->done < questioner->count) {
        *questioner->error = questioner->failure;
    }
    questioner->is_open = false;
    uv_sem_post(&questioner->answered);
}

static void on_posted(uv_async_t *posted) {
    Questioner *questioner = (Questioner *)posted;
    questioner->is_open = true;
    go_on(questioner);
}

static void on_answered(void *context, int robot, const Move *move) {
    (void)robot;
    Questioner *questioner = context;
    questioner->moves[questioner->done] = *move;
    questioner->done += questioner->asked;
    resize_batches(questioner);
    go_on(questioner);
}

void questioner_halt(Questioner *questioner, const char *why) {
    error_set(&questioner->failure, "%s", why);
    channel_withdraw(&questioner->channel); // or a late answer would go to moves that are gone
    if (questioner->is_open) {
        go_on(questioner);
    }
}

static void on_failed(void *context, int robot, bool lost, const char *why) {
    (void)robot;
    (void)lost;
    Questioner *questioner = context;
    Error error;
    error_set(&error, "robot \"%s\": %s", excerpt(questioner->channel.link->name).text, why);
    questioner_halt(questioner, error.text);
}

Questioner *questioner_new(Link *link, const Scenario *scenario) {
    Questioner *questioner = allocate(1, sizeof(Questioner));
    questioner->batch_size = 1;
    questioner->group = (ChannelGroup){
        .patience_ms = scenario->patience_ms, .context = questioner, .answered = on_answered, .failed = on_failed};
    transport_faults_init(&questioner->group.transport_faults, 0, (EventSink){0});
    channel_open(&questioner->channel, &questioner->group, link, 0);
    uv_async_init(link->hub->loop, &questioner->posted, on_posted);
    uv_sem_init(&questioner->answered, 0);
    return questioner;
}

void questioner_free(Questioner *questioner) {
    channel_close(&questioner->channel);
    transport_faults_free(&questioner->group.transport_faults);
    uv_sem_destroy(&questioner->answered);
    uv_close((uv_handle_t *)&questioner->posted, free_handle);
}

#include "sweep/workers.h"

#include "base/memory.h"
#include "platform/interrupt.h"
#include "platform/log.h"

#include <inttypes.h>
#include <stdlib.h>
#include <uv.h>

// A thread runs at most WAITING_PER_JOB chunks ahead of the file.
enum { MOST_UNITS = 512, MOST_BYTES = 1 << 20 };
enum { WAITING_PER_JOB = 8, WATCH_NS = 50000000 };

typedef struct {
    const Work *work;
    ChunkSink *sink;
    void *context;
    CancelToken stop;
    _Atomic int64_t steps;
    uv_mutex_t lock; // for all that follows
    uv_cond_t has_room, has_finished;
    int64_t next_unit, done_units;
    int64_t claimed, delivered; // counts of chunks
    Chunk **waiting;            // chunk n is at n % window until its turn
    int window;
    bool is_delivering;
    int working;
    ExitCode exit_code;
    Error error;
    Text repeat;
} Workers;

typedef struct {
    int64_t number, first, count;
} Stretch;

static void fail(Workers *workers, ExitCode code, const Error *error) {
    if (workers->exit_code == EXIT_OK) {
        workers->exit_code = code;
        workers->error = *error;
    }
    cancel_request(&workers->stop, CANCEL_REQUEST);
    uv_cond_broadcast(&workers->has_room);
}

// Leaves work for the other threads near the end.
static bool claim_units(Workers *workers, int64_t wanted, Stretch *claim) {
    while (!is_cancelled(&workers->stop) && workers->claimed - workers->delivered == workers->window) {
        uv_cond_wait(&workers->has_room, &workers->lock);
    }
    int64_t left = workers->work->end - workers->next_unit;
    int64_t share = (workers->work->end - workers->work->first + workers->work->jobs - 1) / workers->work->jobs;
    wanted = wanted < share ? wanted : share;
    if (is_cancelled(&workers->stop) || left == 0) {
        return false;
    }
    *claim = (Stretch){workers->claimed++, workers->next_unit, wanted < left ? wanted : left};
    workers->next_unit += claim->count;
    return true;
}

static void chunk_free(Chunk *chunk) {
    if (chunk) {
        text_free(&chunk->rows);
        text_free(&chunk->repeat);
        tally_free(&chunk->tally);
        free(chunk);
    }
}

// Whichever thread finds that the next chunk is there passes it on, with the lock released meanwhile.
static void deliver_in_order(Workers *workers) {
    Chunk **next;
    while (!workers->is_delivering && workers->exit_code == EXIT_OK &&
           *(next = &workers->waiting[workers->delivered % workers->window])) {
        Chunk *chunk = *next;
        Error error;
        workers->is_delivering = true;
        uv_mutex_unlock(&workers->lock);
        bool is_taken = !chunk->rows.length || workers->sink(workers->context, chunk, &error);
        uv_mutex_lock(&workers->lock);
        workers->is_delivering = false;
        workers->done_units += chunk->units;
        workers->delivered++;
        if (!is_taken || chunk->exit_code != EXIT_OK) {
            text_add(&workers->repeat, text_string(&chunk->repeat));
            fail(workers, is_taken ? chunk->exit_code : EXIT_FAILED, is_taken ? &chunk->error : &error);
        }
        chunk_free(chunk);
        *next = NULL;
        uv_cond_broadcast(&workers->has_room);
    }
}

static int64_t next_size(const Work *work, const Chunk *chunk, uint64_t took_ns) {
    double count = (double)chunk->units;
    double by_time = work->chunk_seconds * 1e9 * count / (double)(took_ns + 1);
    double by_bytes = MOST_BYTES * count / (double)(chunk->rows.length + 1);
    return (int64_t)fmax(1, fmin(fmin(by_time, by_bytes), fmin(MOST_UNITS, 8 * count)));
}

static void take_chunks(void *context) {
    Workers *workers = context;
    const WorkMethod *method = workers->work->method;
    SweepWorker worker = {workers->work->plan, &workers->stop, &workers->steps, allocate(1, method->state_size)};
    int64_t size = 1;
    Stretch claim;
    uv_mutex_lock(&workers->lock);
    while (claim_units(workers, size, &claim)) {
        uv_mutex_unlock(&workers->lock);
        Chunk *chunk = allocate(1, sizeof(Chunk));
        uint64_t began_ns = uv_hrtime();
        method->play(&worker, claim.first, claim.count, chunk);
        size = next_size(workers->work, chunk, uv_hrtime() - began_ns);
        bool has_failed = chunk->exit_code != EXIT_OK;
        uv_mutex_lock(&workers->lock);
        workers->waiting[claim.number % workers->window] = chunk;
        deliver_in_order(workers);
        if (has_failed) {
            break;
        }
    }
    uv_mutex_unlock(&workers->lock);
    method->free_state(worker.state);
    free(worker.state);
    uv_mutex_lock(&workers->lock);
    workers->working--;
    uv_cond_signal(&workers->has_finished);
    uv_mutex_unlock(&workers->lock);
}

static void show_progress(const Work *work, int64_t played, int64_t steps, double seconds) {
    static const char bar[] = "########################                        ";
    enum { WIDTH = sizeof bar / 2 };
    int64_t done = work->first + played;
    int64_t total = work->total;
    double share = (double)done / (double)total;
    Text left = {0};
    if (steps > 0) {
        text_printf(&left, ", %" PRId64 " %s", steps, work->method->steps);
    }
    if (played > 0) {
        int64_t left_s = (int64_t)fmin(1e9, seconds * (double)(total - done) / (double)played);
        text_printf(&left, ", %" PRId64 ":%02d:%02d left", left_s / 3600, (int)(left_s / 60 % 60), (int)(left_s % 60));
    }
    progress_show("[%.*s] %3d%%  %" PRId64 " of %" PRId64 " %s%s", WIDTH, bar + WIDTH - (int)(share * WIDTH),
                  (int)(100 * share), done, total, work->method->units, text_string(&left));
    text_free(&left);
}

static void watch(Workers *workers) {
    uint64_t began_ns = uv_hrtime();
    while (workers->working) {
        uv_cond_timedwait(&workers->has_finished, &workers->lock, WATCH_NS);
        if (interrupted) {
            cancel_request(&workers->stop, CANCEL_REQUEST);
            uv_cond_broadcast(&workers->has_room);
        }
        int64_t played = workers->done_units;
        if (workers->working) {
            uv_mutex_unlock(&workers->lock);
            show_progress(workers->work, played, workers->steps, (double)(uv_hrtime() - began_ns) * 1e-9);
            uv_mutex_lock(&workers->lock);
        }
    }
}

ExitCode workers_play(const Work *work, ChunkSink *sink, void *context, Error *error) {
    int64_t units = work->end - work->first;
    int wanted = units < work->jobs ? (int)units : work->jobs;
    Workers workers = {
        .work = work, .sink = sink, .context = context, .next_unit = work->first, .window = WAITING_PER_JOB * wanted};
    workers.waiting = allocate((size_t)workers.window, sizeof(Chunk *));
    uv_thread_t *threads = allocate((size_t)wanted, sizeof(uv_thread_t));
    uv_mutex_init(&workers.lock);
    uv_cond_init(&workers.has_room);
    uv_cond_init(&workers.has_finished);
    uv_mutex_lock(&workers.lock);
    error_set(&workers.error, "cannot start a thread; the limit on processes (ulimit -u) may be too low");
    int started = 0;
    while (started < wanted &&
           uv_thread_create(&threads[started], take_chunks, &workers) == 0) { // fewer give the same rows
        started++;
    }
    workers.working = started;
    watch(&workers);
    uv_mutex_unlock(&workers.lock);
    for (int i = 0; i < started; i++) {
        uv_thread_join(&threads[i]);
    }
    for (int i = 0; i < workers.window; i++) {
        chunk_free(workers.waiting[i]);
    }
    uv_cond_destroy(&workers.has_room);
    uv_cond_destroy(&workers.has_finished);
    uv_mutex_destroy(&workers.lock);
    free(workers.waiting);
    free(threads);
    if (workers.repeat.length && !interrupted) { // it may be longer than an error can hold
        log_line("to repeat the run that failed: %s", workers.repeat.data);
    }
    text_free(&workers.repeat);
    if (workers.exit_code == EXIT_OK && workers.done_units == units) {
        return EXIT_OK;
    }
    *error = workers.error;
    return workers.exit_code == EXIT_OK ? EXIT_FAILED : workers.exit_code;
}

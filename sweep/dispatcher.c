#include "sweep/dispatcher.h"

#include "base/memory.h"

#include <assert.h>
#include <stdlib.h>

void chunk_free(Chunk *chunk) {
    text_free(&chunk->rows);
    text_free(&chunk->repeat_command);
    tally_free(&chunk->tally);
    free(chunk);
}

void dispatcher_init(Dispatcher *dispatcher, int64_t first, int64_t end, RowSink sink) {
    assert(first >= 0 && first <= end);
    *dispatcher = (Dispatcher){.next = first, .end = end, .sink = sink, .written = first};
}

static Chunk *pop_waiting(Dispatcher *dispatcher) {
    Chunk *chunk = dispatcher->waiting;
    dispatcher->waiting = chunk->next;
    return chunk;
}

void dispatcher_free(Dispatcher *dispatcher) {
    while (dispatcher->waiting) {
        chunk_free(pop_waiting(dispatcher));
    }
    text_free(&dispatcher->repeat_command);
}

Chunk *dispatcher_next(Dispatcher *dispatcher, int64_t max_count) {
    assert(max_count >= 1);
    int64_t left = dispatcher->end - dispatcher->next;
    if (left == 0) {
        return NULL;
    }
    Chunk *chunk = allocate(1, sizeof(Chunk));
    chunk->first = dispatcher->next;
    chunk->count = max_count < left ? max_count : left;
    dispatcher->next += chunk->count;
    return chunk;
}

// The rows before a failure are written too, so that resuming need not play them again.
static void write_chunk(Dispatcher *dispatcher, const Chunk *chunk) {
    if (chunk->rows.length && !dispatcher->sink.write(dispatcher->sink.context, chunk, &dispatcher->error)) {
        dispatcher->exit_code = EXIT_FAILED;
        return;
    }
    dispatcher->written += chunk->done;
    if (chunk->exit_code != EXIT_OK) {
        dispatcher->exit_code = chunk->exit_code;
        dispatcher->error = chunk->error;
        text_add(&dispatcher->repeat_command, text_string(&chunk->repeat_command));
    }
}

bool dispatcher_take(Dispatcher *dispatcher, Chunk *chunk) {
    assert(chunk->first >= dispatcher->written);
    assert(chunk->exit_code == EXIT_OK ? chunk->done == chunk->count : chunk->done <= chunk->count);
    Chunk **place = &dispatcher->waiting;
    while (*place && (*place)->first < chunk->first) {
        place = &(*place)->next;
    }
    chunk->next = *place;
    *place = chunk;
    while (dispatcher->exit_code == EXIT_OK && dispatcher->waiting &&
           dispatcher->waiting->first == dispatcher->written) {
        Chunk *due = pop_waiting(dispatcher);
        write_chunk(dispatcher, due);
        chunk_free(due);
    }
    return dispatcher->exit_code == EXIT_OK;
}

bool dispatcher_is_done(const Dispatcher *dispatcher) {
    return dispatcher->exit_code == EXIT_OK && dispatcher->written == dispatcher->end;
}

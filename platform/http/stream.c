// Replies that are produced in chunks, as the client reads them.
#include "platform/http/internal.h"

#include <assert.h>
#include <string.h>

enum { BLOCK_BYTES = 16 << 10 };

static ssize_t read_chunk(void *context, uint64_t position, char *buffer, size_t room) {
    (void)position;
    HttpRequest *request = context;
    Text *chunk = &request->chunk;
    assert(request->chunk_sent <= chunk->length);
    if (request->chunk_sent == chunk->length) {
        request->chunk_sent = 0;
        text_clear(chunk);
        request->source_has_ended =
            request->source_has_ended || !request->source.produce(request->source.context, chunk);
    }
    size_t left = chunk->length - request->chunk_sent;
    if (left == 0 && request->source_has_ended) {
        return MHD_CONTENT_READER_END_OF_STREAM;
    }
    if (left == 0 && request->is_aborted) {
        return MHD_CONTENT_READER_END_WITH_ERROR;
    }
    if (left == 0) {
        request_suspend(request);
        return 0;
    }
    size_t count = left < room ? left : room;
    memcpy(buffer, chunk->data + request->chunk_sent, count);
    request->chunk_sent += count;
    return (ssize_t)count;
}

// A stream has no length, so the reply to HEAD must not state one. libmicrohttpd 0.9.75 would then send a final chunk,
// which corrupts the next reply. In the form of HTTP/1.0 it sends no chunks, and closes the connection instead.
static void reply_to_head(HttpRequest *request, const char *type) {
    request->source_has_ended = true;
    struct MHD_Response *response =
        MHD_create_response_from_callback(MHD_SIZE_UNKNOWN, BLOCK_BYTES, read_chunk, request, NULL);
    if (response) {
        MHD_set_response_options(response, MHD_RF_HTTP_VERSION_1_0_ONLY, MHD_RO_END);
    }
    reply_with(request, 200, type, response);
}

void http_reply_stream(HttpRequest *request, const char *type, HttpSource source) {
    HttpServer *server = request->server;
    assert(source.produce && source.close);
    if (request->is_head) {
        source.close(source.context);
        reply_to_head(request, type);
        return;
    }
    if (server->stream_count >= HTTP_MAX_STREAMS) {
        source.close(source.context);
        http_reply_error(request, 503, "the server has reached its limit of %d streams", HTTP_MAX_STREAMS);
        return;
    }
    http_add_header(request, "X-Accel-Buffering", "no"); // otherwise nginx buffers the chunks
    server->stream_count++;
    request->source = source;
    connection_of(request)->stream = request;
    reply_with(request, 200, type,
               MHD_create_response_from_callback(MHD_SIZE_UNKNOWN, BLOCK_BYTES, read_chunk, request, NULL));
}

void stream_free(HttpRequest *request) {
    if (request->source.close) {
        assert(connection_of(request)->stream == request && request->server->stream_count > 0);
        connection_of(request)->stream = NULL;
        request->source.close(request->source.context);
        request->server->stream_count--;
        text_free(&request->chunk);
    }
}

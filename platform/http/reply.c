// Replies whose length is known.
#include "platform/http/internal.h"

#include <assert.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

void http_add_header(HttpRequest *request, const char *name, const char *value) {
    assert(!request->status);
    text_add_bytes(&request->headers, name, strlen(name) + 1);
    text_add_bytes(&request->headers, value, strlen(value) + 1);
}

static void add_headers(const HttpRequest *request, const char *type, struct MHD_Response *response) {
    const char *const defaults[][2] = {{"Content-Type", type},
                                       {"Cache-Control", "no-store"},
                                       {"X-Content-Type-Options", "nosniff"},
                                       {"X-Frame-Options", "DENY"},
                                       {"Referrer-Policy", "no-referrer"}};
    for (size_t at = 0; at < request->headers.length;) {
        const char *name = request->headers.data + at;
        const char *value = name + strlen(name) + 1;
        MHD_add_response_header(response, name, value); // this refuses line breaks
        at += strlen(name) + strlen(value) + 2;
    }
    for (size_t i = 0; i < sizeof defaults / sizeof defaults[0]; i++) {
        if (!MHD_get_response_header(response, defaults[i][0])) {
            MHD_add_response_header(response, defaults[i][0], defaults[i][1]);
        }
    }
}

// `response` is NULL if libmicrohttpd ran out of memory. The connection is then closed.
void reply_with(HttpRequest *request, unsigned status, const char *type, struct MHD_Response *response) {
    assert(!request->status && status >= 200); // each request gets one reply
    if (response) {
        add_headers(request, type, response);
    }
    request->status = status;
    request->response = response;
    http_wake(request);
}

void http_reply(HttpRequest *request, unsigned status, const char *type, const void *bytes, size_t count) {
    reply_with(request, status, type, MHD_create_response_from_buffer(count, (void *)bytes, MHD_RESPMEM_MUST_COPY));
}

void http_reply_text(HttpRequest *request, unsigned status, const char *type, Text *text) {
    http_reply(request, status, type, text_string(text), text->length);
    text_free(text);
}

void http_reply_json(HttpRequest *request, unsigned status, Text *json) {
    text_add_char(json, '\n');
    http_reply_text(request, status, HTTP_JSON, json);
}

void http_reply_error(HttpRequest *request, unsigned status, const char *format, ...) {
    char message[2 * sizeof(Error)];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    Text body = {0};
    error_body_write(message, &body);
    if (status == 429 || status == 503) {
        http_add_header(request, "Retry-After", "1");
    }
    http_reply_json(request, status, &body);
}

void http_reply_file(HttpRequest *request, const char *type, int descriptor, uint64_t size) {
    reply_with(request, 200, type, MHD_create_response_from_fd64(size, descriptor));
}

#include "robotd/connection.h"

#include "proto/nng/setup.h"
#include "robotd/dialer.h"

#include <nng/nng.h>
#include <nng/protocol/reqrep0/req.h>
#include <nng/supplemental/util/platform.h>
#include <stdatomic.h>
#include <stdio.h>
#include <string.h>

// A scheduler replies within a second, so a longer silence is a connection that died without a word.
enum { SILENT_SECONDS = 3, UNCONNECTED_SECONDS = 2, REFUSED_PAUSE_MS = 200 };

typedef struct {
    nng_socket socket;
    Dialer dialer;
    atomic_int unanswered; // seconds that the open request has waited, or -1 where none is open
    Sender *sender;
    Text request, reply;
    Excerpt last_refusal;
    int refusals; // in a row
} Connection;

static void say_if_unconnected(const Dialer *dialer, int *seconds) {
    *seconds = dialer->pipe ? 0 : *seconds + (*seconds <= UNCONNECTED_SECONDS);
    if (*seconds == UNCONNECTED_SECONDS) {
        fprintf(stderr, "askew-robotd: cannot connect to %s, and keeps trying; is a scheduler listening there?\n",
                excerpt(dialer->url).text);
    }
}

// nng's own timeouts wake a thread for each message. This wakes once a second.
static void watch_for_silence(void *context) {
    Connection *connection = context;
    for (int unconnected = 0;;) {
        nng_msleep(1000);
        if (!connection->sender->is_local) {
            say_if_unconnected(&connection->dialer, &unconnected);
        }
        int seconds = connection->unanswered;
        int next = seconds < SILENT_SECONDS && connection->dialer.pipe ? seconds + 1 : 0;
        if (seconds >= 0 && atomic_compare_exchange_strong(&connection->unanswered, &seconds, next) &&
            seconds == SILENT_SECONDS) {
            nng_pipe_close((nng_pipe){connection->dialer.pipe}); // the dialer then makes a new one
        }
    }
}

static bool dial(Connection *connection, const char *url, Error *error) {
    static const char no_threads[] = "cannot start its threads; raise the limit on processes (ulimit -u)";
    nng_thread *watcher;
    if (nng_req0_open(&connection->socket) != 0) {
        return FAIL(error, no_threads);
    }
    nng_socket_set_ms(connection->socket, NNG_OPT_REQ_RESENDTIME, NNG_DURATION_INFINITE);
    nng_socket_set_size(connection->socket, NNG_OPT_RECVMAXSZ, MAX_MESSAGE_BYTES);
    return dialer_start(&connection->dialer, connection->socket, url, error) &&
           (nng_thread_create(&watcher, watch_for_silence, connection) == 0 || FAIL(error, no_threads));
}

// The reply is empty where the connection is lost on the way.
static void round_trip(Connection *connection) {
    nng_msg *message = NULL;
    text_clear(&connection->reply);
    connection->unanswered = 0;
    if (nng_send(connection->socket, connection->request.data, connection->request.length, 0) == 0 &&
        nng_recvmsg(connection->socket, &message, 0) == 0) {
        text_add_bytes(&connection->reply, nng_msg_body(message), nng_msg_len(message));
        nng_msg_free(message);
    }
    connection->unanswered = -1;
}

// One error may be a damaged message, which deserves a quick second try. A refused `ready` is for the user to mend.
static void note_refusal(Connection *connection, const char *message) {
    enum { TOLERATED = 8 };
    if (++connection->refusals < TOLERATED) {
        return;
    }
    Excerpt refusal = excerpt(message ? message : "no reason given");
    if (strcmp(refusal.text, connection->last_refusal.text) != 0) {
        fprintf(stderr, "askew-robotd: the scheduler refuses this robot: %s\n", refusal.text);
        connection->last_refusal = refusal;
    }
    nng_msleep(connection->refusals < 4 * TOLERATED ? 1 : REFUSED_PAUSE_MS);
}

// Prepares the next request, which is `ready` where there was no reply. False after `bye`.
static bool handle_reply(Connection *connection) {
    Error unreadable;
    cJSON *reply = message_parse(text_string(&connection->reply), connection->reply.length, &unreadable);
    const char *type = json_get_string(reply, "type");
    type = type ? type : "";
    bool stays = strcmp(type, "bye") != 0;
    if (strcmp(type, "activate") == 0) {
        request_write_answer(connection->sender, reply, &connection->reply, &connection->request);
    } else if (strcmp(type, "batch") == 0) {
        request_write_moves(connection->sender, reply, &connection->request);
    } else {
        controller_tend(&connection->sender->controller);
        request_write_ready(connection->sender, &connection->request);
    }
    if (strcmp(type, "error") == 0) {
        note_refusal(connection, json_get_string(reply, "message"));
    } else if (reply) {
        connection->refusals = 0;
    }
    cJSON_Delete(reply);
    return stays;
}

bool connection_serve(const char *url, Sender *sender, Error *error) {
    static Connection connection; // its threads last as long as the process
    connection.sender = sender;
    if (!set_up_nng(error) || !dial(&connection, url, error)) {
        return false;
    }
    while (handle_reply(&connection)) {
        round_trip(&connection);
    }
    return true;
}

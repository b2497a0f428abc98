#include "robotd/dialer.h"

#include "base/text.h"
#include "proto/nng/addresses.h"

#include <nng/supplemental/util/platform.h>

enum { REDIAL_MS = 50, CHOOSE_AGAIN_MS = 1000 };

static void on_pipe_event(nng_pipe pipe, nng_pipe_ev event, void *context) {
    Dialer *dialer = context;
    if (event == NNG_PIPE_EV_ADD_POST) {
        dialer->pipe = pipe.id;
    } else {
        atomic_compare_exchange_strong(&dialer->pipe, &pipe.id, 0);
    }
}

// Tries the name first, since a WebSocket server may expect it in the Host header.
static bool dial_any_address(const Dialer *dialer, nng_dialer *connected) {
    if (nng_dial(dialer->socket, dialer->url, connected, 0) == 0) {
        return true;
    }
    AddressUrls addresses = url_for_each_address(dialer->parts, dialer->parts->u_port);
    for (int i = 0; i < addresses.count; i++) {
        if (nng_dial(dialer->socket, addresses.urls[i], connected, 0) == 0) {
            return true;
        }
    }
    return false;
}

// nng redials the address that worked. If it stays unconnected, the name may have a new address, so this starts over.
static void keep_dialling(void *context) {
    const Dialer *dialer = context;
    for (;;) {
        nng_dialer connected;
        while (!dial_any_address(dialer, &connected)) {
            nng_msleep(2 * REDIAL_MS);
        }
        do {
            nng_msleep(CHOOSE_AGAIN_MS);
        } while (dialer->pipe);
        nng_dialer_close(connected);
    }
}

bool dialer_start(Dialer *dialer, nng_socket socket, const char *url, Error *error) {
    dialer->socket = socket;
    dialer->url = url;
    nng_socket_set_ms(socket, NNG_OPT_RECONNMINT, REDIAL_MS);
    nng_socket_set_ms(socket, NNG_OPT_RECONNMAXT, 2 * REDIAL_MS);
    nng_pipe_notify(socket, NNG_PIPE_EV_ADD_POST, on_pipe_event, dialer);
    nng_pipe_notify(socket, NNG_PIPE_EV_REM_POST, on_pipe_event, dialer);
    nng_dialer first;
    nng_thread *thread;
    int failure = nng_url_parse(&dialer->parts, url);
    failure = failure ? failure : nng_dialer_create(&first, socket, url);
    if (!failure && url_has_host_name(dialer->parts)) {
        nng_dialer_close(first); // it was created only to check the URL
        failure = nng_thread_create(&thread, keep_dialling, dialer);
    } else if (!failure) {
        failure = nng_dialer_start(first, NNG_FLAG_NONBLOCK); // only this kind of dial keeps trying
    }
    return !failure ||
           FAIL(error, "cannot dial \"%s\": %s; a URL looks like tcp://127.0.0.1:7400, ipc:///path or ws://host:port",
                excerpt(url).text, nng_strerror(failure));
}

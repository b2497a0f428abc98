// A listener on ws://127.0.0.1 turns away a robot that dials ws://localhost, since nng compares the Host header with
// its own URL and has no setting for that. This takes those connections, and passes them on under the expected name.
#ifndef ASKEW_WEBSOCKET_NAMES_H
#define ASKEW_WEBSOCKET_NAMES_H

// For a ws:// listener that has started on this port. It lasts as long as the process, as the listener does.
void websocket_accept_any_name(const char *url, int port);

#endif

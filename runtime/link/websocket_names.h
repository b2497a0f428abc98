// Lets a robot dial a ws:// listener by any name of its host.
#ifndef ASKEW_RUNTIME_LINK_WEBSOCKET_NAMES_H
#define ASKEW_RUNTIME_LINK_WEBSOCKET_NAMES_H

// Call it once a ws:// listener has started on this port. Its effect lasts as long as the process, as the listener
// does.
void websocket_accept_any_name(const char *url, int port);

#endif

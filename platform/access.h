// Decides who may connect to a listener: only this machine, unless a token protects the listener or the user gives
// --insecure.
#ifndef ASKEW_PLATFORM_ACCESS_H
#define ASKEW_PLATFORM_ACCESS_H

#include "base/text.h"

// Returns ASKEW_TOKEN, or NULL if it is unset or empty.
const char *access_token(void);
// Whether `offered` is the token, or no token is set. The time that it takes does not depend on how much of the token
// was right.
bool access_accepts(const char *offered);

// Judges by the spelling alone, with no name lookup: `localhost`, 127.0.0.0/8 or ::1, with or without brackets.
bool host_is_loopback(const char *host);

// Returns the host of HOST[:PORT], without brackets.
Excerpt host_of(const char *authority);
Excerpt host_of_origin(const char *origin);
bool host_is_address(const char *host);
// Whether an Origin header names the same server as a Host header, which may be NULL.
bool origin_is(const char *origin, const char *authority);

// Whether askew may listen on this host. `waived` is --insecure.
bool access_check_host(const char *host, bool waived, Error *error);
// The same for a URL, which must be tcp, ipc or ws.
bool access_check_url(const char *url, bool waived, Error *error);

// Whether a WebSocket with these header lines may connect as a robot. A browser lets any web page open a WebSocket, but
// it names that page in the Origin header.
bool access_accepts_websocket(const char *headers);

#endif

// Who may reach a listener: this machine alone, unless a token guards it or the user waives that.
#ifndef ASKEW_ACCESS_H
#define ASKEW_ACCESS_H

#include "base/text.h"

// ASKEW_TOKEN, or NULL where it is unset or empty.
const char *access_token(void);
// True where there is no token. Its time does not depend on how much of the token was right.
bool access_accepts(const char *offered);

// By its spelling alone: `localhost`, 127.0.0.0/8 or ::1, with or without brackets.
bool host_is_loopback(const char *host);

// The host of HOST[:PORT], without brackets.
Excerpt host_of(const char *authority);
Excerpt host_of_origin(const char *origin);
bool host_is_address(const char *host);
// Whether an Origin header names the server that a Host header (may be NULL) does.
bool origin_is(const char *origin, const char *authority);

bool access_check_host(const char *host, bool waived, Error *error);
// Also checks that it is a tcp, ipc or ws URL.
bool access_check_url(const char *url, bool waived, Error *error);

// Whether a WebSocket with these header lines may be a robot. A browser lets any page open one, but names it in Origin.
bool access_accepts_websocket(const char *headers);

#endif

// Refuses requests from the pages of other sites, and from clients without the access token.
//
// A page can send a request to any address, but its browser reveals where the request came from in Origin or
// Sec-Fetch-Site. A site can also point its own name at this address (DNS rebinding), and then the Host header has that
// foreign name. A token makes rebinding harmless, so with a token any name is accepted.
#include "base/memory.h"
#include "platform/access.h"
#include "platform/http/internal.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

void http_allow_host(HttpServer *server, const char *name) {
    server->allowed_hosts = reallocate(server->allowed_hosts, server->allowed_host_count + 1, sizeof(char *));
    server->allowed_hosts[server->allowed_host_count++] = name;
}

static bool name_is_allowed(const HttpServer *server, const char *name) {
    for (size_t i = 0; i < server->allowed_host_count; i++) {
        if (strcasecmp(name, server->allowed_hosts[i]) == 0) {
            return true;
        }
    }
    return false;
}

static bool name_is_own(const HttpServer *server, const char *name) {
    // No public site has a name without a dot, but containers on one network call each other by such names.
    bool is_local_network_name = !strchr(name, '.') && !host_is_loopback(server->address.host);
    return name_is_allowed(server, name) || is_local_network_name || host_is_loopback(name) ||
           strcasecmp(name, server->address.host) == 0 || host_is_address(name);
}

static bool header_is(const HttpRequest *request, const char *name, const char *value) {
    const char *actual = http_header(request, name);
    return actual && strcasecmp(actual, value) == 0;
}

static bool only_reads(const char *method) {
    return strcmp(method, "GET") == 0 || strcmp(method, "HEAD") == 0;
}

// A proxy may have put this server's address in Host. Then only Sec-Fetch-Site or --allow-host can show that the page
// is the server's own.
static bool origin_is_own(const HttpRequest *request, const char *origin, const char *host) {
    const char *site = http_header(request, "Sec-Fetch-Site");
    return origin_is(origin, host) || (site ? strcasecmp(site, "same-origin") == 0
                                            : name_is_allowed(request->server, host_of_origin(origin).text));
}

static void refuse_site(HttpRequest *request) {
    const char *origin = http_header(request, "Origin");
    Text advice = {0};
    if (origin && host_of_origin(origin).text[0] && !http_header(request, "Sec-Fetch-Site")) {
        text_printf(&advice, "; if %s is a proxy in front of it, start it with --allow-host %s", excerpt(origin).text,
                    host_of_origin(origin).text);
    }
    http_reply_error(request, 403, "a page from another site may not use this server%s", text_string(&advice));
    text_free(&advice);
}

static bool is_cross_site(const HttpRequest *request, const char *method, const char *host) {
    const char *origin = http_header(request, "Origin");
    if (origin) {
        return !origin_is_own(request, origin, host);
    }
    bool follows_link = only_reads(method) && header_is(request, "Sec-Fetch-Dest", "document");
    return !follows_link &&
           (header_is(request, "Sec-Fetch-Site", "cross-site") || header_is(request, "Sec-Fetch-Site", "same-site"));
}

bool guard_check_site(HttpRequest *request, const char *method) {
    const char *host = http_header(request, "Host");
    if (host && !access_token() && !name_is_own(request->server, host_of(host).text)) {
        http_reply_error(request, 403,
                         "this server does not go by the name \"%s\"; use its address, or start it with ASKEW_TOKEN or "
                         "--allow-host %s",
                         excerpt(host).text, host_of(host).text);
        return false;
    }
    if (is_cross_site(request, method, host)) {
        refuse_site(request);
        return false;
    }
    return true;
}

// A query is decoded like a form, in which a + stands for a space. But people paste tokens as they are.
static bool query_has_token(const HttpRequest *request) {
    char *token = duplicate_string(http_query(request, "token"));
    bool is_accepted = access_accepts(token);
    for (char *space = token; space && (space = strchr(space, ' '));) {
        *space = '+';
    }
    is_accepted = is_accepted || access_accepts(token);
    free(token);
    return is_accepted;
}

// EventSource and download links cannot set a header, so a GET or HEAD may have the token in its query.
bool guard_check_token(HttpRequest *request, const char *method) {
    const char *header = http_header(request, "Authorization");
    const char *bearer = header && strncasecmp(header, "Bearer ", 7) == 0 ? header + 7 + strspn(header + 7, " ") : NULL;
    if (access_accepts(bearer) || (only_reads(method) && query_has_token(request))) {
        return true;
    }
    http_add_header(request, "WWW-Authenticate", "Bearer");
    const char *hint = !http_query(request, "token") ? ""
                       : only_reads(method)          ? "; in ?token=, write & as %26, # as %23 and % as %25"
                                                     : "; ?token= counts only on a GET";
    http_reply_error(request, 401, "the token is missing or wrong; send ASKEW_TOKEN as \"Authorization: Bearer ...\"%s",
                     hint);
    return false;
}

#include "platform/access.h"

#include <arpa/inet.h>
#include <nng/nng.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

const char *access_token(void) {
    const char *token = getenv("ASKEW_TOKEN");
    return token && *token ? token : NULL;
}

bool access_accepts(const char *offered) {
    const char *token = access_token();
    if (!token || !offered) {
        return !token;
    }
    size_t length = strlen(token);
    size_t difference = length ^ strlen(offered);
    for (size_t i = 0; offered[i]; i++) {
        difference |= (unsigned char)(offered[i] ^ token[i % length]);
    }
    return difference == 0;
}

bool host_is_loopback(const char *host) {
    char bare[INET6_ADDRSTRLEN + 2];
    size_t length = strlen(host);
    bool bracketed = length > 2 && host[0] == '[' && host[length - 1] == ']';
    snprintf(bare, sizeof bare, "%.*s", (int)(bracketed ? length - 2 : length), host + bracketed);
    struct in_addr v4;
    struct in6_addr v6;
    return strcasecmp(bare, "localhost") == 0 ||
           (inet_pton(AF_INET, bare, &v4) == 1 && ntohl(v4.s_addr) >> 24 == 127) ||
           (inet_pton(AF_INET6, bare, &v6) == 1 && IN6_IS_ADDR_LOOPBACK(&v6));
}

Excerpt host_of(const char *authority) {
    bool bracketed = authority[0] == '[';
    return excerpt_bytes(authority + bracketed, strcspn(authority + bracketed, bracketed ? "]" : ":"));
}

bool host_is_address(const char *host) {
    struct in6_addr address;
    return inet_pton(AF_INET, host, &address) == 1 || inet_pton(AF_INET6, host, &address) == 1;
}

Excerpt host_of_origin(const char *origin) {
    const char *scheme_end = strstr(origin, "://");
    return host_of(scheme_end ? scheme_end + 3 : "");
}

bool origin_is(const char *origin, const char *authority) {
    const char *scheme_end = strstr(origin, "://");
    return authority && scheme_end && strcasecmp(scheme_end + 3, authority) == 0;
}

static bool find_header(const char *headers, const char *name, Text *value) {
    size_t length = strlen(name);
    for (const char *line = headers; *line; line += strcspn(line, "\n"), line += *line != '\0') {
        if (strncasecmp(line, name, length) == 0 && line[length] == ':') {
            const char *start = line + length + 1 + strspn(line + length + 1, " \t");
            text_add_bytes(value, start, strcspn(start, "\r\n"));
            return true;
        }
    }
    return false;
}

// Some client libraries send the socket's own address as their origin. But so does a web site that has pointed its name
// at this machine (DNS rebinding), so a name is accepted only if a token is set.
static bool accepts_origin(const char *origin, const char *authority) {
    Excerpt host = host_of_origin(origin);
    return host_is_loopback(host.text) ||
           (origin_is(origin, authority) && (host_is_address(host.text) || access_token()));
}

bool access_accepts_websocket(const char *headers) {
    Text origin = {0};
    Text host = {0};
    find_header(headers, "Host", &host);
    bool accepts = !find_header(headers, "Origin", &origin) || accepts_origin(text_string(&origin), host.data);
    text_free(&origin);
    text_free(&host);
    return accepts;
}

bool access_check_host(const char *host, bool waived, Error *error) {
    return host_is_loopback(host) || access_token() || waived ||
           FAIL(error,
                "\"%s\" is not a loopback address, so other machines could connect; set ASKEW_TOKEN, or waive "
                "that with --insecure",
                *host ? excerpt(host).text : "*");
}

bool access_check_url(const char *url, bool waived, Error *error) {
    if (strncmp(url, "ipc://", 6) == 0 && url[6]) {
        return true;
    }
    nng_url *parsed = NULL;
    if ((strncmp(url, "tcp://", 6) != 0 && strncmp(url, "ws://", 5) != 0) || nng_url_parse(&parsed, url) != 0) {
        return FAIL(error, "\"%s\" is not a URL such as tcp://127.0.0.1:7400, ipc:///path or ws://127.0.0.1:7400",
                    excerpt(url).text);
    }
    const char *port = parsed->u_port;
    bool has_port = *port && !port[strspn(port, "0123456789")] && strtol(port, NULL, 10) <= UINT16_MAX;
    bool allowed = has_port ? access_check_host(parsed->u_hostname, waived, error)
                            : FAIL(error, "\"%s\" needs a port from 0 to 65535", excerpt(url).text);
    nng_url_free(parsed);
    return allowed;
}

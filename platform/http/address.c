#include "platform/http/address.h"

#include "base/number.h"
#include "base/text.h"
#include "platform/access.h"

#include <errno.h>
#include <netdb.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>
#include <sys/socket.h>
#include <sys/time.h>
#include <unistd.h>

enum { PROBE_SECONDS = 2 };

static bool split_host_and_port(char *text, HttpAddress *address) {
    char *colon = strrchr(text, ':');
    int64_t port = 0;
    if (!integer_parse(colon ? colon + 1 : text, 0, UINT16_MAX, &port, &(Error){""})) {
        return false;
    }
    const char *host = "127.0.0.1";
    if (colon) {
        bool bracketed = text[0] == '[' && colon[-1] == ']';
        colon[bracketed ? -1 : 0] = '\0';
        host = !text[0] || strcmp(text, "*") == 0 ? "0.0.0.0" : text + bracketed;
    }
    address->port = (int)port;
    return !strchr(host, '/') &&
           (size_t)snprintf(address->host, sizeof address->host, "%s", host) < sizeof address->host;
}

bool http_address_read(const char *text, bool allow_insecure, HttpAddress *address, Error *error) {
    Text bare = {0};
    text_add(&bare, strncasecmp(text, "http://", 7) == 0 ? text + 7 : text);
    if (bare.length && bare.data[bare.length - 1] == '/') {
        text_end_at(&bare, bare.data + bare.length - 1);
    }
    bool valid = bare.length && split_host_and_port(bare.data, address);
    text_free(&bare);
    return valid ? access_check_host(address->host, allow_insecure, error)
                 : FAIL(error, "\"%s\" is not HOST:PORT, such as 127.0.0.1:7401", excerpt(text).text);
}

typedef bool SocketSetup(int descriptor, const struct addrinfo *candidate);

// Tries each address of the host. If it has IPv4 addresses, only those are tried, since `localhost` is expected to mean
// 127.0.0.1.
static int open_socket(const HttpAddress *address, int flags, SocketSetup *prepare, Error *error) {
    char port[16];
    snprintf(port, sizeof port, "%d", address->port);
    struct addrinfo *candidates;
    int failure = getaddrinfo(address->host, port, &(struct addrinfo){.ai_socktype = SOCK_STREAM}, &candidates);
    if (failure) {
        error_set(error, "%s", gai_strerror(failure));
        return -1;
    }
    bool has_v4 = false;
    for (const struct addrinfo *candidate = candidates; candidate; candidate = candidate->ai_next) {
        has_v4 = has_v4 || candidate->ai_family == AF_INET;
    }
    int descriptor = -1;
    for (const struct addrinfo *candidate = candidates; candidate && descriptor < 0; candidate = candidate->ai_next) {
        if (has_v4 && candidate->ai_family != AF_INET) {
            continue;
        }
        descriptor = socket(candidate->ai_family, SOCK_STREAM | SOCK_CLOEXEC | flags, 0);
        if (descriptor < 0 || !prepare(descriptor, candidate)) {
            error_set(error, "%s", strerror(errno));
            if (descriptor >= 0) {
                close(descriptor);
            }
            descriptor = -1;
        }
    }
    freeaddrinfo(candidates);
    return descriptor;
}

static bool bind_and_listen(int descriptor, const struct addrinfo *candidate) {
    return setsockopt(descriptor, SOL_SOCKET, SO_REUSEADDR, &(int){1}, sizeof(int)) == 0 &&
           bind(descriptor, candidate->ai_addr, candidate->ai_addrlen) == 0 && listen(descriptor, SOMAXCONN) == 0;
}

int http_address_listen(HttpAddress *address, Error *error) {
    int descriptor = open_socket(address, SOCK_NONBLOCK, bind_and_listen, error);
    struct sockaddr_in6 bound = {0}; // an IPv4 address is shorter, and has its port in the same place
    if (descriptor < 0) {
        error_prefix(error, "cannot serve HTTP on %s port %d", excerpt(address->host).text, address->port);
    } else if (getsockname(descriptor, (struct sockaddr *)&bound, &(socklen_t){sizeof bound}) == 0) {
        address->port = ntohs(bound.sin6_port);
    }
    return descriptor;
}

static bool connect_in_time(int descriptor, const struct addrinfo *candidate) {
    struct timeval limit = {.tv_sec = PROBE_SECONDS};
    return setsockopt(descriptor, SOL_SOCKET, SO_SNDTIMEO, &limit, sizeof limit) == 0 &&
           setsockopt(descriptor, SOL_SOCKET, SO_RCVTIMEO, &limit, sizeof limit) == 0 &&
           connect(descriptor, candidate->ai_addr, candidate->ai_addrlen) == 0;
}

bool http_address_probe(const HttpAddress *address, const char *path, Error *error) {
    int descriptor = open_socket(address, 0, connect_in_time, error);
    bool healthy = false;
    if (descriptor >= 0) {
        char status[sizeof "HTTP/1.1 200"] = "";
        healthy = dprintf(descriptor, "GET %s HTTP/1.0\r\nHost: localhost\r\n\r\n", path) > 0 &&
                  recv(descriptor, status, sizeof status - 1, MSG_WAITALL) > 0 && strcmp(status + 8, " 200") == 0;
        close(descriptor);
        if (!healthy) {
            error_set(error, *status ? "the answer is \"%s\"" : "no answer", excerpt(status).text);
        }
    }
    return healthy || FAIL_IN(error, "GET %s on %s port %d", path, excerpt(address->host).text, address->port);
}

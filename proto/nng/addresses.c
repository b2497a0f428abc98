#include "proto/nng/addresses.h"

#include <arpa/inet.h>
#include <netdb.h>
#include <stdio.h>
#include <string.h>

bool url_has_host_name(const nng_url *url) {
    const char *host = url->u_hostname;
    return (strcmp(url->u_scheme, "tcp") == 0 || strcmp(url->u_scheme, "ws") == 0) && *host && !strpbrk(host, "*:") &&
           inet_pton(AF_INET, host, &(struct in_addr){0}) != 1;
}

AddressUrls url_for_each_address(const nng_url *url, const char *port) {
    AddressUrls found = {.count = 0};
    struct addrinfo *first = NULL;
    if (getaddrinfo(url->u_hostname, NULL, &(struct addrinfo){.ai_socktype = SOCK_STREAM}, &first) != 0) {
        return found;
    }
    for (const struct addrinfo *at = first; at && found.count < MAX_ADDRESSES; at = at->ai_next) {
        char host[INET6_ADDRSTRLEN];
        if (getnameinfo(at->ai_addr, at->ai_addrlen, host, sizeof host, NULL, 0, NI_NUMERICHOST) == 0) {
            snprintf(found.urls[found.count++], URL_BYTES,
                     at->ai_family == AF_INET6 ? "%s://[%s]:%s%s" : "%s://%s:%s%s", url->u_scheme, host, port,
                     url->u_requri);
        }
    }
    freeaddrinfo(first);
    return found;
}

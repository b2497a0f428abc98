// Expands a URL into one for each address of its host, since nng uses only the first address of a name.
#ifndef ASKEW_PROTO_NNG_ADDRESSES_H
#define ASKEW_PROTO_NNG_ADDRESSES_H

#include <nng/nng.h>

enum { MAX_ADDRESSES = 8, URL_BYTES = 512 };

typedef struct {
    char urls[MAX_ADDRESSES][URL_BYTES];
    int count;
} AddressUrls;

// Whether it is a tcp:// or ws:// URL whose host is a name, and not an address.
bool url_has_host_name(const nng_url *url);
// Returns that URL with each address of its host in place of the name, and with this port.
AddressUrls url_for_each_address(const nng_url *url, const char *port);

#endif

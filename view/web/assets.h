// The files that are built in: the page's, and the example scenarios. make/viewer.mk lists them.
#ifndef ASKEW_VIEW_WEB_ASSETS_H
#define ASKEW_VIEW_WEB_ASSETS_H

#include <stddef.h>

typedef struct {
    const char *name; // without its folder
    size_t size;
    const unsigned char *bytes;
} Asset;

extern const Asset ASSETS[]; // ends with {0}

// Returns NULL for an unknown name.
const Asset *asset_find(const char *name);
// The same, in another list that ends with {0}.
const Asset *asset_find_among(const Asset *assets, const char *name);
// Returns the Content-Type.
const char *asset_type(const Asset *asset);

#endif

#include "view/web/assets.h"

#include "base/memory.h"

#include <string.h>

const Asset ASSETS[] = {
#include "asset_list.h"
    {0}};

const Asset *asset_find_among(const Asset *assets, const char *name) {
    for (const Asset *asset = assets; asset->name; asset++) {
        if (strcmp(asset->name, name) == 0) {
            return asset;
        }
    }
    return NULL;
}

const Asset *asset_find(const char *name) {
    return asset_find_among(ASSETS, name);
}

const char *asset_type(const Asset *asset) {
    static const char *const types[][2] = {{".html", "text/html; charset=utf-8"},
                                           {".css", "text/css; charset=utf-8"},
                                           {".js", "text/javascript; charset=utf-8"},
                                           {".json", "application/json"},
                                           {".svg", "image/svg+xml"}};
    const char *extension = strrchr(asset->name, '.');
    for (size_t i = 0; extension && i < COUNT_OF(types); i++) {
        if (strcmp(extension, types[i][0]) == 0) {
            return types[i][1];
        }
    }
    return "application/octet-stream";
}

// The routes of the viewer. `askew serve` uses the first two tables, and `askew view` all three.
#ifndef ASKEW_VIEW_WEB_ROUTES_H
#define ASKEW_VIEW_WEB_ROUTES_H

#include "platform/http/http.h"
#include "view/web/viewer.h"

// Their context is a Viewer.
extern const HttpRoute PAGE_ROUTES[];
extern const HttpRoute HISTORY_ROUTES[];
// Their context is a Source.
extern const HttpRoute FILE_ROUTES[];

#endif

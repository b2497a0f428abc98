// Finds the route for a request's method and path.
#include "base/json_writer.h"
#include "base/memory.h"
#include "platform/http/internal.h"

#include <string.h>

void http_add_routes(HttpServer *server, const HttpRoute *routes, void *context) {
    for (; routes->path; routes++) {
        server->routes = reallocate(server->routes, server->route_count + 1, sizeof(BoundRoute));
        server->routes[server->route_count++] = (BoundRoute){routes, context};
    }
}

void http_describe_routes(const HttpServer *server, Text *out) {
    json_open_array(out);
    for (size_t i = 0; i < server->route_count; i++) {
        const HttpRoute *route = server->routes[i].route;
        json_open_object(json_item(out));
        json_add_string(out, "method", route->method);
        json_add_string(out, "path", route->path);
        json_close_object(out);
    }
    json_close_array(out);
}

static bool matches(const char *pattern, const char *path, Text *parameter) {
    text_clear(parameter);
    while (*pattern) {
        size_t length = strcspn(path, "/");
        if (*pattern == '{' && length > 0) {
            text_add_bytes(parameter, path, length);
            text_add_bytes(parameter, "", 1);
            path += length;
            pattern += strcspn(pattern, "/");
        } else if (*pattern++ != *path++) {
            return false;
        }
    }
    return !*path || strcmp(path, "/") == 0;
}

bool router_find(HttpRequest *request, const char *method, const char *path) {
    const HttpServer *server = request->server;
    Text allowed = {0};
    for (size_t i = 0; i < server->route_count && !request->bound.route; i++) {
        const HttpRoute *route = server->routes[i].route;
        if (!matches(route->path, path, &request->parameter)) {
            continue;
        }
        text_printf(&allowed, "%s%s", allowed.length ? ", " : "", route->method);
        text_add(&allowed, strcmp(route->method, "GET") == 0 ? ", HEAD" : "");
        if (strcmp(route->method, strcmp(method, "HEAD") == 0 ? "GET" : method) == 0) {
            request->bound = server->routes[i];
        }
    }
    if (!request->bound.route && allowed.length) {
        http_add_header(request, "Allow", allowed.data);
        http_reply_error(request, 405, "%s takes %s, not %s", excerpt(path).text, allowed.data, excerpt(method).text);
    } else if (!request->bound.route) {
        http_reply_error(request, 404, "there is no route %s", excerpt(path).text);
    }
    text_free(&allowed);
    return request->bound.route != NULL;
}

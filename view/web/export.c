#include "view/web/export.h"

#include "base/json_writer.h"
#include "view/web/assets.h"
#include "view/web/outline.h"
#include "view/web/scene.h"
#include "view/web/times.h"

#include <assert.h>
#include <string.h>

// Small enough to send by mail.
enum { MAX_SCENE_BYTES = 8 << 20 };

#define LINK_START "\"viewer/"
#define IMPORT_START "from './"

// A module in a data URL has no folder, so it imports the others by their bare names, which the import map resolves.
static void add_data_url(const Asset *asset, Text *out) {
    const char *type = asset_type(asset);
    text_printf(out, "\"data:%.*s;charset=utf-8,", (int)strcspn(type, ";"), type);
    for (const char *at = (const char *)asset->bytes; *at; at++) {
        if (strncmp(at, IMPORT_START, strlen(IMPORT_START)) == 0) {
            text_add(out, "from '");
            at += strlen(IMPORT_START) - 1;
        } else if (*at < ' ' || *at > '~' || strchr("\"#%&<>\\", *at)) {
            text_printf(out, "%%%02X", (unsigned char)*at);
        } else {
            text_add_char(out, *at);
        }
    }
    text_add(out, "\"");
}

static void add_import_map(Text *out) {
    text_add(out, "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src data:; script-src data: "
                  "'unsafe-inline'\">\n<script type=\"importmap\">");
    json_open_object(out);
    json_open_object(json_key(out, "imports"));
    for (const Asset *asset = ASSETS; asset->name; asset++) {
        if (strstr(asset_type(asset), "javascript")) {
            json_new_line(out, 0);
            add_data_url(asset, json_escaped_key(out, asset->name));
        }
    }
    json_close_object(out);
    json_close_object(out);
    text_add(out, "</script>\n");
}

// Copies the HTML, and replaces each link to one of the page's files by a data URL of that file.
static void add_markup(const char *from, const char *to, Text *out) {
    Text name = {0};
    for (const char *link; (link = strstr(from, LINK_START)) && link < to; from = strchr(link + 1, '"') + 1) {
        text_add_bytes(out, from, (size_t)(link - from));
        text_clear(&name);
        text_add_bytes(&name, link + strlen(LINK_START), strcspn(link + strlen(LINK_START), "\""));
        add_data_url(asset_find(name.data), out);
    }
    text_add_bytes(out, from, (size_t)(to - from));
    text_free(&name);
}

// Escapes every `<`, so that users' text cannot end the script element. Frees the JSON.
static void add_json(Text *json, Text *out) {
    for (const char *at = json->data; *at; at++) {
        if (*at == '<') {
            text_add(out, "\\u003c");
        } else {
            text_add_char(out, *at);
        }
    }
    text_free(json);
}

static void write_opening(const Export *export, History *history, Text *out) {
    const char *page = (const char *)asset_find("index.html")->bytes;
    const char *title = strstr(page, "<title>");
    add_markup(page, title, out);
    add_import_map(out);
    add_markup(title, strstr(page, "</body>"), out);
    text_add(out, "<script id=\"exported\" type=\"application/json\">");
    Text json = {0};
    json_open_object(&json);
    outline_write(history, false, json_key(&json, "outline"));
    json_add_string(&json, "name", export->name ? export->name : history->scenario->algorithm.name);
    json_open_array(json_key(&json, "scenes"));
    add_json(&json, out);
}

// Spreads the remaining bytes evenly over the remaining events. The scene just before a loop is never skipped, since
// the page needs it to repeat the loop.
static size_t choose_next(const Export *export, const History *history, size_t size) {
    size_t at = export->next;
    size_t scenes_left = export->scene_bytes < MAX_SCENE_BYTES ? (MAX_SCENE_BYTES - export->scene_bytes) / size : 0;
    size_t next = scenes_left ? at + (export->last - at + scenes_left - 1) / scenes_left : export->last;
    return history->loop_start > at + 1 && history->loop_start <= next ? history->loop_start - 1 : next;
}

static void write_scene(Export *export, History *history, Text *out) {
    Text json = {0};
    size_t at = export->next;
    if (at == export->first) {
        text_add_char(&json, '\n');
    } else {
        json_new_line(&json, 0); // on an empty text this starts with the comma after the previous scene
    }
    json_open_object(&json);
    scene_write_fields(history, at, export->previous, -1, &json);
    size_t size = json.length;
    outline_write_events(history, at, export->events_written, &json);
    if (history->has_times) {
        export->spans_written_ms = times_write_scene(history, at, -1, export->spans_written_ms, &json);
    }
    json_close_object(&json);
    export->scene_bytes += json.length;
    export->next = choose_next(export, history, at == export->first ? size : json.length);
    assert(export->next <= export->last && (export->next > at || at == export->last));
    export->has_skipped = export->has_skipped || export->next > at + 1;
    export->events_written = at + EVENTS_EACH_WAY + 1;
    export->previous = at;
    add_json(&json, out);
}

bool export_continue(Export *export, History *history, Text *out) {
    assert(export->first <= export->last && export->last < history->count);
    if (!export->has_begun) {
        write_opening(export, history, out);
        export->previous = export->next = export->first;
        export->spans_written_ms = -INFINITY;
        export->has_begun = true;
    }
    write_scene(export, history, out);
    if (export->previous == export->last) {
        json_close_array(out);
        json_close_object(out);
        text_add(out, "</script>\n</body>\n</html>\n");
    }
    return export->previous < export->last;
}

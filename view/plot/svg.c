#include "view/plot/svg.h"

#include "base/encoding.h"
#include "base/memory.h"

#include <string.h>

enum { LEGEND_LINE = 18, LEGEND_SYMBOL = 24 };

Pen pen_number(int index) {
    // From the palette of Okabe and Ito, dark and light in turn.
    static const char *const colors[] = {"#0072b2", "#e69f00", "#000000", "#56b4e9", "#d55e00", "#cc79a7", "#009e73"};
    static const char *const dashes[] = {"none", "6 3", "1.5 2.5", "8 2.5 1.5 2.5", "3 3"};
    size_t number = (size_t)index;
    return (Pen){colors[number % COUNT_OF(colors)], dashes[number % COUNT_OF(dashes)],
                 (MarkerShape)(index % SHAPE_CROSS)};
}

void svg_escape(Text *out, const char *string) {
    for (size_t left = strlen(string); left > 0;) {
        size_t size = utf8_sequence_size(string, left);
        bool is_noncharacter = size == 3 && memcmp(string, "\xef\xbf", 2) == 0 && (unsigned char)string[2] >= 0xbe;
        if (size == 0 || (unsigned char)*string < ' ' || is_noncharacter) { // XML has no way to write these
            text_add(out, "\uFFFD");
        } else if (strchr("<>&\"'", *string)) {
            text_printf(out, "&#%d;", *string);
        } else {
            text_add_bytes(out, string, size);
        }
        size += size == 0;
        string += size;
        left -= size;
    }
}

void canvas_finish(Canvas *canvas, const char *title, Text *out) {
    double height = ceil(canvas->height + MARGIN);
    text_printf(out,
                "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%.0f\" height=\"%.0f\" viewBox=\"0 0 %.0f %.0f\" "
                "role=\"img\" font-family=\"Helvetica, Arial, 'Liberation Sans', sans-serif\" font-size=\"%d\" "
                "fill=\"" INK "\">\n<title>",
                canvas->width, height, canvas->width, height, FONT_SIZE);
    svg_escape(out, title);
    text_add(out, "</title>\n");
    svg_rect(out, (Vec2){0, 0}, (Vec2){canvas->width, height}, PAPER, "");
    text_add(out, text_string(&canvas->body));
    text_add(out, "</svg>\n");
    text_free(&canvas->body);
}

static double width_of_byte(char byte) {
    if ((byte & 0xc0) == 0x80) {
        return 0;
    }
    return strchr(" ,.:;()fijlrt-", byte)                                     ? 3.7
           : strchr("mw", byte) || byte < '0' || (byte >= 'A' && byte <= 'Z') ? 9
                                                                              : 6.7;
}

double svg_text_width(const char *string) {
    double width = 0;
    for (; *string; string++) {
        width += width_of_byte(*string);
    }
    return width;
}

// Returns the length up to the last space that fits, or, if there is none, up to the last character that fits.
static size_t fitting_bytes(const char *text, double width_left) {
    size_t space = 0;
    size_t count = 0;
    for (; text[count] && (width_left -= width_of_byte(text[count])) > 0; count++) {
        space = text[count] == ' ' ? count + 1 : space;
    }
    return text[count] && space ? space : count;
}

void canvas_paragraph(Canvas *canvas, const char *attributes, double size, const char *text) {
    Text line = {0};
    Text style = {0};
    text_printf(&style, "font-size=\"%g\" %s", size, attributes);
    while (*text) {
        text_clear(&line);
        text_add_bytes(&line, text, fitting_bytes(text, (canvas->width - 2 * MARGIN) * FONT_SIZE / size));
        text += line.length;
        canvas->height += size + 5;
        svg_text(&canvas->body, (Vec2){MARGIN, canvas->height}, style.data, line.data);
    }
    text_free(&line);
    text_free(&style);
}

void svg_text(Text *out, Vec2 at, const char *attributes, const char *string) {
    text_printf(out, "<text x=\"%.1f\" y=\"%.1f\" %s>", at.x, at.y, attributes);
    svg_escape(out, string);
    text_add(out, "</text>\n");
}

void svg_line(Text *out, Vec2 from, Vec2 to, const char *color, double width) {
    text_printf(out, "<path d=\"M%.1f %.1fL%.1f %.1f\" stroke=\"%s\" stroke-width=\"%g\"/>\n", from.x, from.y, to.x,
                to.y, color, width);
}

void svg_rect(Text *out, Vec2 corner, Vec2 size, const char *fill, const char *attributes) {
    text_printf(out, "<rect x=\"%.1f\" y=\"%.1f\" width=\"%.1f\" height=\"%.1f\" fill=\"%s\" %s/>\n", corner.x,
                corner.y, size.x, size.y, fill, attributes);
}

void svg_marker(Text *out, Vec2 at, MarkerShape shape, const char *fill, const char *stroke) {
    static const char *const outlines[] = {[SHAPE_CIRCLE] = "m-3.6 0a3.6 3.6 0 1 0 7.2 0a3.6 3.6 0 1 0-7.2 0z",
                                           [SHAPE_SQUARE] = "m-3.2-3.2h6.4v6.4h-6.4z",
                                           [SHAPE_TRIANGLE] = "m0-4.6 4.2 7.6h-8.4z",
                                           [SHAPE_DIAMOND] = "m0-4.8 4.8 4.8-4.8 4.8-4.8-4.8z",
                                           [SHAPE_WEDGE] = "m0 4.6 4.2-7.6h-8.4z",
                                           [SHAPE_CROSS] = "m-4-4 8 8m0-8-8 8"};
    if (shape != SHAPE_NONE) {
        text_printf(out, "<path d=\"M%.1f %.1f%s\" fill=\"%s\" stroke=\"%s\" stroke-width=\"%s\"/>\n", at.x, at.y,
                    outlines[shape], fill, stroke, shape == SHAPE_CROSS ? "2" : "1.3");
    }
}

void svg_path_begin(Text *out, Pen pen, double width) {
    text_printf(out,
                "<path fill=\"none\" stroke=\"%s\" stroke-width=\"%g\" stroke-dasharray=\"%s\" "
                "stroke-linejoin=\"round\" d=\"",
                pen.color, width, pen.dashes);
}

void svg_point(Text *out, char command, Vec2 point) {
    text_printf(out, "%c%.1f %.1f", command, point.x, point.y);
}

void svg_path_end(Text *out) {
    text_add(out, "\"/>\n");
}

Vec2 legend_add(Legend *legend, const char *label) {
    Canvas *canvas = legend->canvas;
    double width = LEGEND_SYMBOL + 5 + svg_text_width(label);
    if (legend->x == 0 || legend->x + width > canvas->width - MARGIN) {
        legend->x = MARGIN;
        canvas->height += LEGEND_LINE;
    }
    Vec2 symbol = {legend->x + LEGEND_SYMBOL / 2.0, canvas->height - 4};
    svg_text(&canvas->body, (Vec2){legend->x + LEGEND_SYMBOL + 5, canvas->height}, "", label);
    legend->x += width + 14;
    return symbol;
}

void legend_add_pen(Legend *legend, Pen pen, const char *label) {
    Text *out = &legend->canvas->body;
    Vec2 at = legend_add(legend, label);
    svg_path_begin(out, pen, 1.6);
    svg_point(out, 'M', (Vec2){at.x - LEGEND_SYMBOL / 2.0, at.y});
    svg_point(out, 'L', (Vec2){at.x + LEGEND_SYMBOL / 2.0, at.y});
    svg_path_end(out);
    svg_marker(out, at, pen.shape, pen.color, pen.color);
}

void legend_add_swatch(Legend *legend, const char *fill, double height, const char *label) {
    Vec2 at = legend_add(legend, label);
    svg_rect(&legend->canvas->body, (Vec2){at.x - 10, at.y - height / 2}, (Vec2){20, height}, fill,
             "stroke=\"" FAINT_INK "\" stroke-width=\"0.5\"");
}

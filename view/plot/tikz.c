#include "view/plot/tikz.h"

#include "base/encoding.h"
#include "view/plot/latex.h"
#include "view/plot/svg.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

// At this scale a whole figure is as wide as a page's text, and one panel is as wide as a column.
#define POINTS_PER_PIXEL 0.6
// TikZ takes time that grows with the square of a path's length, so long unfilled paths are split.
enum { MAX_PATH_SEGMENTS = 100, SEGMENTS_PER_LINE = 6 };

// Each `tag` here points at an element's `<`. No attribute holds users' text, so none holds a quote or a `>`.
static const char *attribute(const char *tag, const char *name) {
    size_t size = strlen(name);
    for (const char *at = tag; *at != '>'; at++) {
        if (*at == ' ' && strncmp(at + 1, name, size) == 0 && at[size + 1] == '=') {
            return at + size + 3;
        }
    }
    return NULL;
}

static bool begins(const char *text, const char *prefix) {
    return text && strncmp(text, prefix, strlen(prefix)) == 0;
}

static double number_of(const char *tag, const char *name, double otherwise) {
    const char *value = attribute(tag, name);
    return value ? strtod(value, NULL) : otherwise;
}

static double next_number(const char **at) {
    char *end;
    double value = strtod(*at, &end);
    *at = end;
    return value;
}

static Vec2 next_point(const char **at) {
    double x = next_number(at);
    return (Vec2){x, next_number(at)};
}

// Returns false, and adds nothing, if the value is absent or `none`.
static bool add_color(Text *out, const char *key, const char *value) {
    if (!begins(value, "#")) {
        return false;
    }
    unsigned long color = strtoul(value + 1, NULL, 16);
    text_printf(out, "%s={rgb,255:red,%lu;green,%lu;blue,%lu},", key, color >> 16, color >> 8 & 255, color & 255);
    return true;
}

static const char *fill_of(const char *tag) {
    return attribute(tag, "fill") ? attribute(tag, "fill") : INK;
}

static void begin_path(const char *tag, Text *out) {
    text_add(out, "\\path[");
    add_color(out, "fill", fill_of(tag));
    double width = number_of(tag, "stroke-width", 1);
    if (width > 0 && add_color(out, "draw", attribute(tag, "stroke"))) {
        text_printf(out, "line width=%.2fpt,", width * POINTS_PER_PIXEL);
    }
    const char *dashes = attribute(tag, "stroke-dasharray");
    if (dashes && !begins(dashes, "none")) {
        text_add(out, "dash pattern=");
        while (*dashes != '"') {
            Vec2 lengths = vec_scale(next_point(&dashes), POINTS_PER_PIXEL);
            text_printf(out, "on %.2fpt off %.2fpt ", lengths.x, lengths.y);
        }
        text_add(out, ",");
    }
    if (attribute(tag, "opacity")) {
        text_printf(out, "opacity=%g,", number_of(tag, "opacity", 1));
    }
    text_add(out, "]");
}

static Vec2 end_of_segment(char command, const char **data, Vec2 current) {
    Vec2 origin = islower(command) ? current : (Vec2){0, 0};
    switch (toupper(command)) {
    case 'H':
        return (Vec2){origin.x + next_number(data), current.y};
    case 'V':
        return (Vec2){current.x, origin.y + next_number(data)};
    case 'A':
        for (int skipped = 0; skipped < 5; skipped++) {
            next_number(data);
        }
        return vec_add(origin, next_point(data));
    default:
        return vec_add(origin, next_point(data));
    }
}

// The only arcs are the upper and lower half of a circle.
static void add_segment(char command, Vec2 from, Vec2 to, Text *out) {
    if (toupper(command) == 'A') {
        text_printf(out, " arc(%s:%.2f)", to.x > from.x ? "180:360" : "0:180", fabs(to.x - from.x) / 2);
    } else {
        text_printf(out, "%s(%.1f,%.1f)", toupper(command) == 'M' ? " " : "--", to.x, to.y);
    }
}

static void write_path(const char *tag, Text *out) {
    bool may_split = !begins(fill_of(tag), "#");
    Vec2 current = {0, 0};
    char command = 'M';
    begin_path(tag, out);
    int segments = 0;
    for (const char *data = attribute(tag, "d"); *data != '"';) {
        command = isalpha(*data) ? *data++ : command;
        if (command == 'z') {
            text_add(out, "--cycle");
            continue;
        }
        if (++segments % MAX_PATH_SEGMENTS == 0 && may_split) {
            text_add(out, ";\n");
            begin_path(tag, out);
            add_segment('M', current, current, out);
        }
        Vec2 to = end_of_segment(command, &data, current);
        text_add(out, segments % SEGMENTS_PER_LINE ? "" : "\n  ");
        add_segment(command, current, to, out);
        current = to;
        command = (char)(command == 'M' ? 'L' : command == 'm' ? 'l' : command);
    }
    text_add(out, ";\n");
}

// Reads one character of text that svg_escape wrote.
static uint32_t next_character(const char **at) {
    if (**at == '&') {
        uint32_t character = (uint32_t)strtoul(*at + 2, NULL, 10);
        *at = strchr(*at, ';') + 1;
        return character;
    }
    size_t size = utf8_sequence_size(*at, strnlen(*at, 4));
    uint32_t character = (unsigned char)*(*at)++ & (size > 1 ? 0x7fU >> size : 0x7fU);
    for (size_t i = 1; i < size; i++) {
        character = character << 6 | ((unsigned char)*(*at)++ & 0x3fU);
    }
    return character;
}

// The only tspan is an exponent.
static void add_content(const char *tag, Text *out) {
    for (const char *at = strchr(tag, '>') + 1; !begins(at, "</text>");) {
        if (*at == '<') {
            text_add(out, at[1] == '/' ? "}" : "\\textsuperscript{");
            at = strchr(at, '>') + 1;
        } else {
            latex_add_character(out, next_character(&at));
        }
    }
}

// All text is one font size, scaled, since LaTeX's own fonts come in only a few sizes.
static void write_text(const char *tag, Text *out) {
    const char *anchor = attribute(tag, "text-anchor");
    text_printf(out, "\\node[anchor=base%s,scale=%.3f,",
                !anchor                 ? " west"
                : begins(anchor, "end") ? " east"
                                        : "",
                number_of(tag, "font-size", FONT_SIZE) * POINTS_PER_PIXEL / 10);
    add_color(out, "text", attribute(tag, "fill"));
    text_printf(out, "%s] at (%.1f,%.1f) {%s%s", attribute(tag, "transform") ? "rotate=90" : "", number_of(tag, "x", 0),
                number_of(tag, "y", 0), attribute(tag, "font-weight") ? "\\bfseries " : "",
                attribute(tag, "font-style") ? "\\slshape " : "");
    add_content(tag, out);
    text_add(out, "};\n");
}

static void write_element(const char *tag, Text *out) {
    if (begins(tag, "<path ")) {
        write_path(tag, out);
    } else if (begins(tag, "<text ")) {
        write_text(tag, out);
    } else if (begins(tag, "<rect ")) {
        begin_path(tag, out);
        text_printf(out, " (%.1f,%.1f) rectangle +(%.1f,%.1f);\n", number_of(tag, "x", 0), number_of(tag, "y", 0),
                    number_of(tag, "width", 0), number_of(tag, "height", 0));
    } else if (begins(tag, "<circle ")) {
        begin_path(tag, out);
        text_printf(out, " (%.1f,%.1f) circle (%g);\n", number_of(tag, "cx", 0), number_of(tag, "cy", 0),
                    number_of(tag, "r", 0));
    } else if (begins(tag, "<g ")) {
        const char *at = strchr(tag, '(') + 1;
        Vec2 shift = next_point(&at);
        text_printf(out, "\\begin{scope}[shift={(%.1f,%.1f)},scale=%g]\n", shift.x, shift.y,
                    strtod(strstr(tag, "scale(") + strlen("scale("), NULL));
    } else if (begins(tag, "</g>")) {
        text_add(out, "\\end{scope}\n");
    }
}

// The opening detects \input by \@nodocument, which LaTeX sets to \relax once a document has begun.
static void write_opening(Vec2 size, Text *out) {
    text_printf(out,
                "%% A figure by askew. Compile it alone, or \\input it in a paper that has \\usepackage{tikz}.\n"
                "\\expandafter\\ifx\\csname @nodocument\\endcsname\\relax\n"
                "  \\def\\askewend{}%%\n"
                "\\else\n"
                "  \\documentclass{article}\n"
                "  \\usepackage[paperwidth=%.0fpt,paperheight=%.0fpt,margin=2pt]{geometry}\n"
                "  \\usepackage{tikz}\n"
                "  \\def\\askewend{\\end{document}}\n"
                "  \\begin{document}\\pagestyle{empty}\\noindent\n"
                "\\fi\n"
                "\\begin{tikzpicture}[x=%gpt,y=-%gpt,line join=round,inner sep=0,outer sep=0,\n"
                "  font=\\normalfont\\sffamily\\fontsize{10}{12}\\selectfont]\n"
                "\\useasboundingbox (0,0) rectangle (%.0f,%.0f);\n",
                size.x * POINTS_PER_PIXEL + 6, size.y * POINTS_PER_PIXEL + 6, POINTS_PER_PIXEL, POINTS_PER_PIXEL,
                size.x, size.y);
}

void tikz_replace_svg(Text *figure) {
    const char *svg = figure->data;
    Text tikz = {0};
    write_opening((Vec2){number_of(svg, "width", 0), number_of(svg, "height", 0)}, &tikz);
    for (const char *tag = svg; (tag = strchr(tag + 1, '<'));) {
        write_element(tag, &tikz);
    }
    text_add(&tikz, "\\end{tikzpicture}%\n\\askewend\n");
    text_free(figure);
    *figure = tikz;
}

#include "view/plot/latex.h"

#include "base/memory.h"

#include <string.h>

static const struct {
    uint32_t character;
    const char *symbol;
} SYMBOLS[] = {{U'°', "^\\circ"}, {U'−', "-"},        {U'×', "\\times"}, {U'·', "\\cdot"},
               {U'±', "\\pm"},    {U'…', "\\ldots"},  {U'≤', "\\le"},    {U'≥', "\\ge"},
               {U'α', "\\alpha"}, {U'β', "\\beta"},   {U'δ', "\\delta"}, {U'ε', "\\epsilon"},
               {U'θ', "\\theta"}, {U'λ', "\\lambda"}, {U'π', "\\pi"},    {U'φ', "\\varphi"}};

static bool is_accented_letter(uint32_t character) {
    return character >= 0xc0 && character <= 0xff && !strchr("\xd0\xd7\xde\xf0\xf7\xfe", (int)character);
}

void latex_add_character(Text *out, uint32_t character) {
    for (size_t i = 0; i < COUNT_OF(SYMBOLS); i++) {
        if (SYMBOLS[i].character == character) {
            text_printf(out, "$%s$", SYMBOLS[i].symbol);
            return;
        }
    }
    if (is_accented_letter(character)) {
        text_printf(out, "%c%c", (int)(0xc0 | character >> 6), (int)(0x80 | (character & 0x3f)));
    } else if (character < ' ' || character > '~') {
        text_printf(out, "[U+%04X]", character);
    } else if (strchr("\\{}$&#^_~%<>|\"`", (int)character)) { // only the typewriter font has all of these
        text_printf(out, "{\\normalfont\\ttfamily\\char%u}", character);
    } else {
        bool would_join = out->length && out->data[out->length - 1] == (char)character && strchr("-',", (int)character);
        text_printf(out, "%s%c", would_join ? "{}" : "", (int)character);
    }
}

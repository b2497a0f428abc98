// Writes rules as text, in their normal spelling.
#include "proto/rules.h"

void rule_angle_write(RuleAngle angle, Text *out) {
    Fraction per_phi = angle.per_phi;
    bool has_degrees = angle.degrees.numerator != 0 || per_phi.numerator == 0;
    if (has_degrees) {
        fraction_write(angle.degrees, out);
    }
    if (per_phi.numerator == 0) {
        return;
    }
    text_add(out, per_phi.numerator < 0 ? "-" : has_degrees ? "+" : "");
    per_phi.numerator *= per_phi.numerator < 0 ? -1 : 1;
    if (!fraction_is(per_phi, 1, 1)) {
        fraction_write(per_phi, out);
        text_add(out, "*");
    }
    text_add(out, "phi");
}

static void write_color(int color, Text *out) {
    text_add_char(out, (char)(color == ANY_COLOR ? '*' : '0' + color));
}

static void write_guard(const Rule *rule, bool in_words, Text *out) {
    if (rule->own != ANY_COLOR || rule->other != ANY_COLOR || (rule->guard != GUARD_ARC && !in_words)) {
        write_color(rule->own, out);
        write_color(rule->other, out);
    } else if (rule->guard == GUARD_ANYWHERE) {
        text_add(out, "else");
    }
    if (rule->guard == GUARD_TOGETHER) {
        text_add(out, "=");
    } else if (rule->guard == GUARD_ARC) {
        text_add(out, rule->arc.from_closed ? "[" : "(");
        rule_angle_write(rule->arc.from, out);
        text_add(out, ",");
        rule_angle_write(rule->arc.to, out);
        text_add(out, rule->arc.to_closed ? "]" : ")");
    }
}

static void write_move(const Rule *rule, Text *out) {
    char letter = rule_move_letter(rule);
    if (letter && !rule->in_words) {
        text_add_char(out, letter);
    } else if (letter) {
        text_add(out, letter == 'S' ? "wait" : letter == 'H' ? "half" : "approach");
    } else if (rule->move == MOVE_GO) {
        text_add(out, "go(");
        fraction_write(rule->scale, out);
        text_add(out, ")");
    } else {
        text_add(out, rule->move == MOVE_ROTATE ? "rotate(" : "head(");
        rule_angle_write(rule->angle, out);
        if (!fraction_is(rule->scale, 1, 1)) {
            text_add(out, ",");
            fraction_write(rule->scale, out);
        }
        text_add(out, ")");
    }
}

void rule_write(const Rule *rule, Text *out) {
    write_guard(rule, rule->in_words || !rule_move_letter(rule), out);
    text_add(out, ":");
    write_move(rule, out);
    if (rule->light != KEEP_LIGHT) {
        text_add(out, rule->in_words && rule_move_letter(rule) ? " " : "");
        write_color(rule->light, out);
    }
}

void rules_write(const Rules *rules, const char *separator, Text *out) {
    for (int i = 0; i < rules->count; i++) {
        text_add(out, i > 0 ? separator : "");
        rule_write(&rules->items[i], out);
    }
}

bool rules_normalize(const char *text, Text *out, Error *error) {
    Rules rules;
    if (!rules_parse(text, &rules, error)) {
        return false;
    }
    rules_write(&rules, " ", out);
    rules_free(&rules);
    return true;
}

#include "search/synth/template.h"

#include "base/memory.h"
#include "proto/rules_reader.h"
#include "search/synth/choices.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    char *text;      // with blanks for comments
    TextSpan *spans; // of the parts
    Expansion expansion;
    const char *fault;
    Error *error;
} Reading;

// Each byte stays in its place, for errors to name.
static char *without_comments(const char *text) {
    char *copy = duplicate_string(text);
    for (char *at = copy; *at; at++) {
        RuleReader reader = {.at = at};
        reader_skip_blanks(&reader);
        memset(at, ' ', (size_t)(reader.at - at));
        at += reader.at > at ? reader.at - at - 1 : 0;
    }
    return copy;
}

static bool parse_expansion(Reading *reading, TextSpan whole, Rules *rules) {
    const Expansion *expansion = &reading->expansion;
    size_t offset = 0;
    bool valid = rules_parse_placing(text_string(&expansion->text), rules, &offset, reading->error);
    reading->fault = offset < expansion->text.length ? expansion->sources[offset] : whole.end;
    return valid;
}

// Widens a span to whole choices, and to those that touch it, since their first option may be empty.
static TextSpan with_its_choices(const char *text, TextSpan span) {
    for (const char *at = text; (at = strchr(at, '{')); at = choice_end(at)) {
        const char *end = choice_end(at);
        if (at <= span.end && end >= span.begin) {
            TextSpan wider = {at < span.begin ? at : span.begin, end > span.end ? end : span.end};
            if (wider.begin < span.begin || wider.end > span.end) {
                return with_its_choices(text, wider);
            }
        }
    }
    return span;
}

// A colour that stands apart from its move, as in `wait {,1}`, may be missing from the first instance.
static bool take_in_stray_choices(Reading *reading, int part_count) {
    for (int part = 0; part <= part_count; part += 2) {
        const char *from = part ? reading->spans[part - 1].end : reading->text;
        const char *to = part < part_count ? reading->spans[part].begin : from + strlen(from);
        for (const char *at = from; (at = strchr(at, '{')) && at < to; at = choice_end(at)) {
            reading->spans[part ? part - 1 : 0].end = part ? choice_end(at) : reading->spans[0].end;
            reading->spans[0].begin = !part && at < reading->spans[0].begin ? at : reading->spans[0].begin;
        }
        if (from > to) {
            reading->fault = to;
            return FAIL(reading->error, "a choice lies within one guard or one move, and this one is in two rules");
        }
    }
    return true;
}

// The first instance shows where the rules begin and end.
static bool find_parts(Template *template, Reading *reading) {
    TextSpan whole = {reading->text, reading->text + strlen(reading->text)};
    Rules rules;
    choices_expand(whole, 0, &reading->expansion);
    if (!parse_expansion(reading, whole, &rules)) {
        return false;
    }
    template->part_count = 2 * rules.count;
    template->parts = allocate((size_t) template->part_count, sizeof(TemplatePart));
    reading->spans = allocate((size_t) template->part_count, sizeof(TextSpan));
    for (size_t i = 0; i < (size_t)rules.count; i++) {
        const char *const *sources = reading->expansion.sources;
        TextSpan rule = {sources[rules.items[i].begin], sources[rules.items[i].end - 1] + 1};
        rule = with_its_choices(reading->text, rule);
        const char *colon = strchr(rule.begin, ':');
        reading->spans[2 * i] = (TextSpan){rule.begin, colon};
        reading->spans[2 * i + 1] = (TextSpan){colon + 1, rule.end};
    }
    rules_free(&rules);
    return take_in_stray_choices(reading, template->part_count);
}

static int colors_of(const Rule *rule, bool is_guard) {
    return 1 + (int)fmax(0, is_guard ? fmax(rule->own, rule->other) : rule->light);
}

// It is read together with the first variant of the rule's other part.
static bool read_variant(Template *template, Reading *reading, int part, int index) {
    bool is_guard = part % 2 == 0;
    const TextSpan *spans = &reading->spans[part - !is_guard];
    Expansion *expansion = &reading->expansion;
    expansion_clear(expansion);
    choices_expand(spans[0], is_guard ? index : 0, expansion);
    size_t colon = expansion->text.length;
    choices_expand((TextSpan){spans[0].end, spans[1].end}, is_guard ? 0 : index, expansion);
    Rules rules;
    if (!parse_expansion(reading, spans[1], &rules)) {
        return false;
    }
    template->parts[part].variants[index] =
        (Variant){.rule = rules.items[0], .colors = colors_of(rules.items, is_guard), .text = template->texts.length};
    size_t from = is_guard ? rules.items[0].begin : colon;
    text_add_bytes(&template->texts, expansion->text.data + from, (is_guard ? colon : rules.items[0].end) - from);
    text_add_bytes(&template->texts, "", 1);
    rules_free(&rules);
    return true;
}

static bool count_variants(Template *template, Reading *reading) {
    double total = 0;
    template->instances = 1;
    for (int part = template->part_count - 1; part >= 0; part--) {
        double count;
        if (!choices_count(reading->spans[part], &count, &reading->fault, reading->error)) {
            return false;
        }
        total += count;
        if (total > MAX_VARIANTS) {
            reading->fault = reading->spans[part].begin;
            return FAIL(reading->error,
                        "this %s has %.0f variants, and the limit is %d for all guards and moves together",
                        part % 2 ? "move" : "guard", count, MAX_VARIANTS);
        }
        template->parts[part] =
            (TemplatePart){allocate((size_t)count, sizeof(Variant)), (int)count, template->instances};
        template->instances *= (int64_t)count;
    }
    return true;
}

static bool read_variants(Template *template, Reading *reading) {
    size_t longest_instance = strlen("**");
    template->least_colors = template->most_colors = 1;
    for (int part = 0; part < template->part_count; part++) {
        size_t longest = 0;
        int least_colors = MAX_RULE_COLORS;
        for (int index = 0; index < template->parts[part].count; index++) {
            if (!read_variant(template, reading, part, index)) {
                return false;
            }
            const Variant *variant = &template->parts[part].variants[index];
            longest = (size_t)fmax((double)longest, (double)(template->texts.length - variant->text));
            least_colors = (int)fmin(least_colors, variant->colors);
            template->most_colors = (int)fmax(template->most_colors, variant->colors);
        }
        template->least_colors = (int)fmax(template->least_colors, least_colors);
        longest_instance += longest;
        if (longest_instance >= RULES_BYTES) {
            reading->fault = reading->spans[part].begin;
            return FAIL(reading->error, "here an instance passes the limit of %d bytes", RULES_BYTES - 1);
        }
    }
    return true;
}

bool template_parse(Template *template, const char *text, Error *error) {
    *template = (Template){0};
    if (strlen(text) > MAX_TEMPLATE_BYTES) {
        return FAIL(error, "a template has at most %d bytes", MAX_TEMPLATE_BYTES);
    }
    Reading reading = {.text = without_comments(text), .error = error};
    double instances = 0;
    bool is_counted =
        choices_count((TextSpan){reading.text, reading.text + strlen(text)}, &instances, &reading.fault, error);
    bool valid = is_counted && instances <= MAX_INSTANCES && find_parts(template, &reading) &&
                 count_variants(template, &reading) && read_variants(template, &reading);
    if (is_counted && instances > MAX_INSTANCES) {
        error_set(error, "it has %.15g instances, and the limit is %.0f; split it, or take coarser steps", instances,
                  MAX_INSTANCES);
    } else if (!valid) {
        rules_fail_at(text, (size_t)(reading.fault - reading.text), error);
    }
    expansion_free(&reading.expansion);
    free(reading.spans);
    free(reading.text);
    return valid;
}

void template_set_phi(Template *template, double phi) {
    template->phi = phi;
    for (TemplatePart *part = template->parts; part < template->parts + template->part_count; part++) {
        for (Variant *variant = part->variants; variant < part->variants + part->count; variant++) {
            variant->from = rule_angle_value(variant->rule.arc.from, phi);
            variant->to = rule_angle_value(variant->rule.arc.to, phi);
            variant->degrees = rule_angle_value(variant->rule.angle, phi);
        }
    }
}

void template_free(Template *template) {
    for (int part = 0; part < template->part_count; part++) {
        free(template->parts[part].variants);
    }
    free(template->parts);
    text_free(&template->texts);
    *template = (Template){0};
}

static int pick_of(const TemplatePart *part, int64_t instance) {
    return part->count == 1 ? 0 : (int)(instance / part->stride % part->count);
}

void template_pick(const Template *template, int64_t instance, int *picks) {
    for (int part = 0; part < template->part_count; part++) {
        picks[part] = pick_of(&template->parts[part], instance);
    }
}

int64_t template_instance(const Template *template, const int *picks) {
    int64_t instance = 0;
    for (int part = 0; part < template->part_count; part++) {
        instance += picks[part] * template->parts[part].stride;
    }
    return instance;
}

void template_build(const Template *template, const int *picks, Rules *rules) {
    rules->count = template->part_count / 2;
    for (int i = 0; i < rules->count; i++) {
        const Rule *guard = &template_variant(template, 2 * i, picks)->rule;
        Rule *rule = &rules->items[i];
        *rule = template_variant(template, 2 * i + 1, picks)->rule;
        rule->own = guard->own;
        rule->other = guard->other;
        rule->guard = guard->guard;
        rule->arc = guard->arc;
    }
}

void template_write(const Template *template, int64_t instance, Text *out) {
    for (int index = 0; index < template->part_count; index++) {
        const TemplatePart *part = &template->parts[index];
        const char *text = template->texts.data + part->variants[pick_of(part, instance)].text;
        if (index % 2 == 0) { // a spreadsheet would take a leading = for a formula
            text_add(out, index > 0 ? " " : *text == '=' ? "**" : "");
        }
        text_add(out, text);
    }
}

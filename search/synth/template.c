// Parses a template without a second grammar for rules, and without listing its instances.
//
// The first instance is expanded and given to the ordinary parser of rules. The expansion remembers where each byte
// came from, so the parsed rules show where each guard and move lies in the template. A choice never crosses the border
// of such a part. So each variant can be parsed and checked once, and any instance can be assembled from parsed
// variants. The work grows with the sum of the parts' variants, and not with their product.
#include "search/synth/template.h"

#include "base/memory.h"
#include "proto/rules_reader.h"
#include "search/synth/choices.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    char *text;      // a copy of the template, with spaces in place of comments
    TextSpan *spans; // where each part lies in `text`
    Choices choices;
    ChoiceExpansion expansion;
    const char *error_at; // the position in `text` to which an error refers
    Error *error;
} TemplateParser;

// Every other byte keeps its offset, so that errors can name a position in the original text.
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

static bool parse_expansion(TemplateParser *parser, TextSpan whole, Rules *rules) {
    const ChoiceExpansion *expansion = &parser->expansion;
    size_t offset = 0;
    bool valid = rules_parse_with_offset(text_string(&expansion->text), rules, &offset, parser->error);
    parser->error_at = offset < expansion->text.length ? expansion->sources[offset] : whole.end;
    return valid;
}

// Widens a span to include the choices that overlap it. Those that only touch it are included too, since their first
// option may be empty, and then left no trace in the first instance.
static TextSpan widen_to_choices(const char *text, TextSpan span) {
    for (const char *at = text; (at = strchr(at, '{')); at = choice_end(at)) {
        const char *end = choice_end(at);
        if (at <= span.end && end >= span.begin) {
            TextSpan wider = {at < span.begin ? at : span.begin, end > span.end ? end : span.end};
            if (wider.begin < span.begin || wider.end > span.end) {
                return widen_to_choices(text, wider);
            }
        }
    }
    return span;
}

// A colour that is separated from its move, as in `wait {,1}`, may be absent from the first instance. This attaches a
// choice between two rules to the move before it, and a choice before the first rule to the first guard.
static bool attach_stray_choices(TemplateParser *parser, int part_count) {
    for (int part = 0; part <= part_count; part += 2) {
        const char *from = part ? parser->spans[part - 1].end : parser->text;
        const char *to = part < part_count ? parser->spans[part].begin : from + strlen(from);
        for (const char *at = from; (at = strchr(at, '{')) && at < to; at = choice_end(at)) {
            parser->spans[part ? part - 1 : 0].end = part ? choice_end(at) : parser->spans[0].end;
            parser->spans[0].begin = !part && at < parser->spans[0].begin ? at : parser->spans[0].begin;
        }
        if (from > to) {
            parser->error_at = to;
            return FAIL(parser->error, "a choice lies within one guard or one move, and this one is in two rules");
        }
    }
    return true;
}

// Finds the span of each part, by parsing the first instance.
static bool find_parts(Template *template, TemplateParser *parser) {
    TextSpan whole = {parser->text, parser->text + strlen(parser->text)};
    Rules rules;
    choices_expand(&parser->choices, whole, 0, &parser->expansion);
    if (!parse_expansion(parser, whole, &rules)) {
        return false;
    }
    template->part_count = 2 * rules.count;
    template->parts = allocate((size_t) template->part_count, sizeof(TemplatePart));
    parser->spans = allocate((size_t) template->part_count, sizeof(TextSpan));
    for (size_t i = 0; i < (size_t)rules.count; i++) {
        const char *const *sources = parser->expansion.sources;
        TextSpan rule = {sources[rules.items[i].begin], sources[rules.items[i].end - 1] + 1};
        rule = widen_to_choices(parser->text, rule);
        const char *colon = strchr(rule.begin, ':');
        parser->spans[2 * i] = (TextSpan){rule.begin, colon};
        parser->spans[2 * i + 1] = (TextSpan){colon + 1, rule.end};
    }
    rules_free(&rules);
    return attach_stray_choices(parser, template->part_count);
}

static int colors_of(const Rule *rule, bool is_guard) {
    return 1 + (int)fmax(0, is_guard ? fmax(rule->own, rule->other) : rule->light);
}

// The parser takes only whole rules, so a variant is parsed together with the first variant of its rule's other part.
static bool read_variant(Template *template, TemplateParser *parser, int part, int index) {
    bool is_guard = part % 2 == 0;
    const TextSpan *spans = &parser->spans[part - !is_guard];
    ChoiceExpansion *expansion = &parser->expansion;
    expansion_clear(expansion);
    choices_expand(&parser->choices, spans[0], is_guard ? index : 0, expansion);
    size_t colon = expansion->text.length;
    choices_expand(&parser->choices, (TextSpan){spans[0].end, spans[1].end}, is_guard ? 0 : index, expansion);
    Rules rules;
    if (!parse_expansion(parser, spans[1], &rules)) {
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

static bool count_variants(Template *template, TemplateParser *parser) {
    double total = 0;
    template->instances = 1;
    for (int part = template->part_count - 1; part >= 0; part--) {
        double count = choices_count(&parser->choices, parser->spans[part]);
        total += count;
        if (total > MAX_VARIANTS) {
            parser->error_at = parser->spans[part].begin;
            return FAIL(parser->error,
                        "this %s has %.0f variants, and the limit is %d for all guards and moves together",
                        part % 2 ? "move" : "guard", count, MAX_VARIANTS);
        }
        template->parts[part] =
            (TemplatePart){allocate((size_t)count, sizeof(Variant)), (int)count, template->instances};
        template->instances *= (int64_t)count;
    }
    return true;
}

static bool read_variants(Template *template, TemplateParser *parser) {
    size_t longest_instance = strlen("**");
    template->min_colors = template->max_colors = 1;
    for (int part = 0; part < template->part_count; part++) {
        size_t longest = 0;
        int min_colors = MAX_RULE_COLORS;
        for (int index = 0; index < template->parts[part].count; index++) {
            if (!read_variant(template, parser, part, index)) {
                return false;
            }
            const Variant *variant = &template->parts[part].variants[index];
            longest = (size_t)fmax((double)longest, (double)(template->texts.length - variant->text));
            min_colors = (int)fmin(min_colors, variant->colors);
            template->max_colors = (int)fmax(template->max_colors, variant->colors);
        }
        template->min_colors = (int)fmax(template->min_colors, min_colors);
        longest_instance += longest;
        if (longest_instance >= RULES_BYTES) {
            parser->error_at = parser->spans[part].begin;
            return FAIL(parser->error, "here an instance passes the limit of %d bytes", RULES_BYTES - 1);
        }
    }
    return true;
}

bool template_parse(Template *template, const char *text, Error *error) {
    *template = (Template){0};
    if (strlen(text) > MAX_TEMPLATE_BYTES) {
        return FAIL(error, "a template has at most %d bytes", MAX_TEMPLATE_BYTES);
    }
    TemplateParser parser = {.text = without_comments(text), .error = error};
    bool is_counted = choices_read(&parser.choices, parser.text, &parser.error_at, error);
    double instances = is_counted ? choices_count(&parser.choices, parser.choices.text) : 0;
    bool valid = is_counted && instances <= MAX_INSTANCES && find_parts(template, &parser) &&
                 count_variants(template, &parser) && read_variants(template, &parser);
    if (is_counted && instances > MAX_INSTANCES) {
        error_set(error, "it has %.15g instances, and the limit is %.0f; split it, or take coarser steps", instances,
                  MAX_INSTANCES);
    } else if (!valid) {
        rules_fail_at(text, (size_t)(parser.error_at - parser.text), error);
    }
    expansion_free(&parser.expansion);
    choices_free(&parser.choices);
    free(parser.spans);
    free(parser.text);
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
    assert(instance >= 0 && instance < template->instances);
    for (int part = 0; part < template->part_count; part++) {
        picks[part] = pick_of(&template->parts[part], instance);
    }
}

int64_t template_instance(const Template *template, const int *picks) {
    int64_t instance = 0;
    for (int part = 0; part < template->part_count; part++) {
        assert(picks[part] >= 0 && picks[part] < template->parts[part].count);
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
    assert(instance >= 0 && instance < template->instances);
    for (int index = 0; index < template->part_count; index++) {
        const TemplatePart *part = &template->parts[index];
        const char *text = template->texts.data + part->variants[pick_of(part, instance)].text;
        if (index % 2 == 0) { // a spreadsheet would take a leading = for a formula
            text_add(out, index > 0 ? " " : *text == '=' ? "**" : "");
        }
        text_add(out, text);
    }
}

// Fuzzes the parser of templates. If it accepts one, an instance's text must parse to the same rules that askew
// assembles from the variants and decides.
#include "base/memory.h"
#include "search/synth/template.h"
#include "tests/fuzz/fuzz.h"

#include <stdlib.h>
#include <string.h>

static void check_instance(const Template *template, int64_t instance) {
    int *picks = allocate((size_t) template->part_count, sizeof(int));
    Rules built = {.items = allocate((size_t) template->part_count / 2, sizeof(Rule))};
    Rules parsed;
    Text text = {0}, built_text = {0}, parsed_text = {0};
    template_pick(template, instance, picks);
    template_build(template, picks, &built);
    template_write(template, instance, &text);
    assert(template_instance(template, picks) == instance && text.length < RULES_BYTES);
    assert(rules_parse(text.data, &parsed, &(Error){0}) && parsed.count == built.count);
    for (int i = 0; i < parsed.count; i++) {
        parsed.items[i].in_words = built.items[i].in_words;
    }
    rules_write(&built, " ", &built_text);
    rules_write(&parsed, " ", &parsed_text);
    assert(strcmp(built_text.data, parsed_text.data) == 0);
    rules_free(&built);
    rules_free(&parsed);
    text_free(&text);
    text_free(&built_text);
    text_free(&parsed_text);
    free(picks);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    Text text = {0};
    Template template;
    text_add_bytes(&text, data, size);
    if (template_parse(&template, text_string(&text), &(Error){0})) {
        for (int64_t i = 0; i <= 8; i++) {
            check_instance(&template, (template.instances - 1) * i / 8);
        }
    }
    template_free(&template);
    text_free(&text);
    return 0;
}

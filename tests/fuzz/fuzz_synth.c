// An instance of a template that is accepted must read, from its text, as the rules that askew decides.
#include "base/memory.h"
#include "search/synth/template.h"
#include "tests/fuzz/fuzz.h"

#include <stdlib.h>
#include <string.h>

static void compare(const Template *template, int64_t instance) {
    int *picks = allocate((size_t) template->part_count, sizeof(int));
    Rules built = {.items = allocate((size_t) template->part_count / 2, sizeof(Rule))};
    Rules read;
    Text text = {0}, of_built = {0}, of_read = {0};
    template_pick(template, instance, picks);
    template_build(template, picks, &built);
    template_write(template, instance, &text);
    assert(template_instance(template, picks) == instance && text.length < RULES_BYTES);
    assert(rules_parse(text.data, &read, &(Error){0}) && read.count == built.count);
    for (int i = 0; i < read.count; i++) {
        read.items[i].in_words = built.items[i].in_words;
    }
    rules_write(&built, " ", &of_built);
    rules_write(&read, " ", &of_read);
    assert(strcmp(of_built.data, of_read.data) == 0);
    rules_free(&built);
    rules_free(&read);
    text_free(&text);
    text_free(&of_built);
    text_free(&of_read);
    free(picks);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    Text text = {0};
    Template template;
    text_add_bytes(&text, data, size);
    if (template_parse(&template, text_string(&text), &(Error){0})) {
        for (int64_t i = 0; i <= 8; i++) {
            compare(&template, (template.instances - 1) * i / 8);
        }
    }
    template_free(&template);
    text_free(&text);
    return 0;
}

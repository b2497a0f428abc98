#include "cli/repeat_command.h"

#include "base/names.h"
#include "runtime/files/input.h"

#include <inttypes.h>
#include <string.h>

static void add_operand(const char *path, Text *out) {
    text_add(out, path[0] == '-' ? " ./" : " ");
    text_add_shell_word(out, path);
}

// If `kept` is NULL, it adds every flag except a --trace to a descriptor, which the next command will not have.
static void add_flags(const Arguments *arguments, const char *const *kept, Text *out) {
    for (const Flag *flag = arguments->flags; flag < arguments->flags + arguments->flag_count; flag++) {
        bool is_temporary =
            strcmp(flag->name, "trace") == 0 && strncmp(flag->value, "/dev/fd/", strlen("/dev/fd/")) == 0;
        if (kept ? name_find(kept, flag->name) >= 0 : !is_temporary) {
            flag_write(flag, out);
        }
    }
}

void write_run_command(const Arguments *arguments, const cJSON *document, uint64_t seed, Text *out) {
    const char *path = first_operand(arguments);
    bool is_embedded = path && !input_can_be_read_again(path);
    if (is_embedded) {
        Text scenario = {0};
        json_write(document, &scenario);
        text_add(out, "printf %s ");
        text_add_shell_word(out, scenario.data);
        text_add(out, " | ");
        text_free(&scenario);
    }
    text_add_shell_word(out, arguments->words[0]);
    text_add(out, is_embedded ? " run -" : " run");
    if (path && !is_embedded) {
        add_operand(path, out);
    }
    add_flags(arguments, NULL, out);
    if (!flag_value(arguments, "seed")) {
        text_printf(out, " --seed %" PRIu64, seed);
    }
}

void write_trace_command(const Arguments *arguments, const char *command, const char *const *kept, Text *out) {
    text_add_shell_word(out, arguments->words[0]);
    text_printf(out, " %s", command);
    add_operand(flag_value(arguments, "trace"), out);
    add_flags(arguments, kept, out);
}

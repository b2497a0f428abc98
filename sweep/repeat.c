#include "sweep/repeat.h"

#include "cli/model_flags.h"

#include <string.h>
#include <sys/stat.h>

enum { LONGEST_CARRIED_SCENARIO = 2048 };

static bool can_be_read_again(const char *path) {
    struct stat file;
    return strcmp(path, "-") != 0 && strncmp(path, "/dev/", strlen("/dev/")) != 0 && stat(path, &file) == 0 &&
           S_ISREG(file.st_mode);
}

static void write_start(const cJSON *document, bool is_changed, const char *path, Text *out) {
    if (!path) {
        text_add(out, "askew run");
        return;
    }
    Text scenario = {0};
    json_write(document, &scenario);
    if (scenario.length > LONGEST_CARRIED_SCENARIO && !is_changed && can_be_read_again(path)) {
        text_add(out, path[0] == '-' ? "askew run ./" : "askew run ");
        text_add_shell_word(out, path);
    } else {
        text_add(out, "printf %s ");
        text_add_shell_word(out, scenario.data);
        text_add(out, " | askew run -");
    }
    text_free(&scenario);
}

static void write_flag(const Arguments *arguments, const char *name, Text *out) {
    for (const Flag *flag = arguments->flags; flag < arguments->flags + arguments->flag_count; flag++) {
        if (strcmp(flag->name, name) == 0) {
            text_printf(out, " --%s", name);
            if (*flag->value) {
                text_add(out, strncmp(flag->value, "--", 2) == 0 ? "=" : " ");
                text_add_shell_word(out, flag->value);
            }
        }
    }
}

void repeat_command_write(const cJSON *document, bool is_changed, const Arguments *arguments, Text *out) {
    write_start(document, is_changed, first_operand(arguments), out);
    for (const Option *option = MODEL_OPTIONS; option->name; option++) {
        if (strcmp(option->name, "patience-ms") != 0) {
            write_flag(arguments, option->name, out);
        }
    }
    for (const Option *option = EXECUTION_OPTIONS; option->name; option++) {
        write_flag(arguments, option->name, out);
    }
    write_flag(arguments, "exec", out);
    write_flag(arguments, "controller", out);
    text_add(out, " --seed ");
}

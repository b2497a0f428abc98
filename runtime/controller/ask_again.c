#include "runtime/controller/ask_again.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static void write_command(const char *command, Text *out) {
    if (strpbrk(command, ";&|<#\n")) {
        text_add(out, "sh -c ");
        text_add_shell_word(out, command);
    } else {
        text_add(out, command);
    }
}

static bool save_line(const Text *line, Text *path) {
    const char *folder = getenv("TMPDIR");
    text_printf(path, "%s/askew-activation-XXXXXX", folder && *folder ? folder : "/tmp");
    int descriptor = mkstemp(path->data);
    bool saved = descriptor >= 0 && dprintf(descriptor, "%s\n", line->data) > 0;
    return descriptor >= 0 && close(descriptor) == 0 && saved;
}

void write_ask_again(const char *command, const Text *line, size_t max_length, Text *out) {
    Text path = {0};
    text_add(out, "\n  Ask it again: printf '%s\\n' ");
    text_add_shell_word(out, line->data);
    text_add(out, " | ");
    write_command(command, out);
    if (out->length > max_length) {
        bool saved = save_line(line, &path);
        text_clear(out);
        text_add(out, "\n  Ask it again: ");
        write_command(command, out);
        text_add(out, " < ");
        text_add_shell_word(out, path.data);
        if (!saved || out->length > max_length) {
            text_clear(out);
            text_printf(out, "\n  The activation: %s", excerpt(saved ? path.data : line->data).text);
        }
    }
    text_free(&path);
}

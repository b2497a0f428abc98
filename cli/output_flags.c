#include "cli/output_flags.h"

#include "base/memory.h"
#include "platform/log.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static bool is_same_file(const struct stat *file, const char *path) {
    struct stat other;
    int failed = strcmp(path, "-") == 0 ? fstat(STDIN_FILENO, &other) : stat(path, &other);
    return !failed && other.st_dev == file->st_dev && other.st_ino == file->st_ino;
}

static bool is_named_in_command(const struct stat *file, const char *command) {
    char *words = duplicate_string(command);
    bool found = false;
    for (char *rest = words; rest && !found;) {
        found = is_same_file(file, strsep(&rest, " '\""));
    }
    free(words);
    return found;
}

static bool is_input(const struct stat *file, const Arguments *arguments) {
    bool found = false;
    for (int i = 0; i < arguments->operand_count; i++) {
        found = found || is_same_file(file, arguments->operands[i]);
    }
    return found || is_named_in_command(file, flag_value(arguments, "exec")) ||
           is_named_in_command(file, flag_value(arguments, "judge"));
}

bool output_check(const Arguments *arguments, const char *flag, Error *error) {
    const char *path = flag_value(arguments, flag);
    if (!path || is_standard_output(path)) {
        return !path || !flag_value(arguments, "json") ||
               FAIL(error, "--%s - and --json both want standard output; name a file", flag);
    }
    struct stat file;
    if (stat(path, &file) == 0 && S_ISREG(file.st_mode) && is_input(&file, arguments)) {
        return FAIL(error, "--%s: %s is also an input, and would be overwritten; name another file", flag,
                    excerpt(path).text);
    }
    return output_is_writable(path, error) || FAIL_IN(error, "--%s", flag);
}

bool output_save_result(const Arguments *arguments, const char *flag, const char *thing, const Text *content,
                        Error *error) {
    const char *path = flag_value(arguments, flag);
    if (path && content->length == 0 && !is_standard_output(path)) {
        log_line("note: with no %s, nothing was written to %s", thing, excerpt(path).text);
    }
    return !path || content->length == 0 || output_save(path, content, error);
}

// The file that a command is given: a scenario, or a file of rules instead.
#include "base/encoding.h"
#include "base/memory.h"
#include "cli/model_flags.h"
#include "proto/rules.h"
#include "runtime/files/input.h"

#include <string.h>
#include <strings.h>

static bool has_ending(const char *path, const char *ending) {
    size_t length = strlen(path);
    return length >= strlen(ending) && strcasecmp(path + length - strlen(ending), ending) == 0;
}

bool is_rules_file(const char *path) {
    return has_ending(path, ".rules") || has_ending(path, ".rules.txt");
}

// If the text fits in a scenario it is kept unchanged, so that later messages give the file's own line numbers.
static cJSON *document_of_rules(const Text *bytes, Error *error) {
    Text text = {0};
    Text plain = {0};
    bool valid = decode_text(&text, text_string(bytes), bytes->length, error) &&
                 (strlen(text_string(&text)) == text.length || FAIL(error, "it has a NUL byte, so it is no text")) &&
                 rules_normalize(text_string(&text), &plain, error);
    cJSON *document = valid ? cJSON_CreateObject() : NULL;
    if (document) {
        cJSON_AddStringToObject(cJSON_AddObjectToObject(document, "algorithm"), "rules",
                                text_string(text.length < RULES_BYTES ? &text : &plain));
    }
    text_free(&text);
    text_free(&plain);
    return document;
}

// Returns the words that start the program in this file, or NULL if the file does not look like a program.
static const char *launcher_of(const char *path, const Text *bytes) {
    static const char *const launchers[][2] = {{".py", "python3 "}, {".js", "node "},       {".mjs", "node "},
                                               {".sh", "sh "},      {".rb", "ruby "},       {".jl", "julia "},
                                               {".r", "Rscript "},  {".jar", "java -jar "}, {".java", "java "}};
    for (size_t i = 0; i < COUNT_OF(launchers); i++) {
        if (has_ending(path, launchers[i][0])) {
            return launchers[i][1];
        }
    }
    bool is_program = strncmp(text_string(bytes), "#!", 2) == 0 || strncmp(text_string(bytes), "\177ELF", 4) == 0;
    return !is_program ? NULL : strchr(path, '/') ? "" : "./";
}

static void explain(const char *path, const Text *bytes, Error *error) {
    const char *launcher = launcher_of(path, bytes);
    if (strstr(error->text, "{\"event\"")) {
        error_set(error, "this is a trace, not a scenario; askew replay plays it");
    } else if (launcher) {
        Text command = {0};
        Text quoted = {0};
        text_add(&command, launcher);
        text_add_shell_word(&command, path);
        text_add_shell_word(&quoted, command.data);
        error_set(error, "this is a program, not a scenario; give a controller with --exec %s", quoted.data);
        text_free(&command);
        text_free(&quoted);
    } else if (has_ending(path, ".c") || has_ending(path, ".cpp") || has_ending(path, ".rs") ||
               has_ending(path, ".go")) {
        error_set(error, "this is source code, not a scenario; compile it, and give the program with --exec ./NAME");
    }
}

static cJSON *document_of(const char *path, const Text *bytes, Error *error) {
    if (is_rules_file(path)) {
        return document_of_rules(bytes, error);
    }
    cJSON *document = json_read(text_string(bytes), bytes->length, error);
    Error ignored;
    document = document ? document : document_of_rules(bytes, &ignored); // from a pipe, or saved as .txt
    if (!document) {
        explain(path, bytes, error);
    }
    return document;
}

cJSON *scenario_document(const Arguments *arguments, Error *error) {
    const char *path = first_operand(arguments);
    if (!path) {
        return cJSON_CreateObject();
    }
    Text bytes = {0};
    cJSON *document = NULL;
    if (input_read(path, MAX_SCENARIO_BYTES, &bytes, error)) {
        document = document_of(path, &bytes, error);
        if (!document) {
            error_prefix(error, "%s", input_name(path).text);
        }
    }
    text_free(&bytes);
    return document;
}

// Files that users name, read whole or by line. `-` is standard input. Errors name the file.
#ifndef ASKEW_INPUT_H
#define ASKEW_INPUT_H

#include "base/text.h"

Excerpt input_name(const char *path);

// False for standard input, a pipe and the like.
bool input_can_be_read_again(const char *path);

// The bytes as they are. Fails as soon as there are more than `limit`.
bool input_read(const char *path, size_t limit, Text *bytes, Error *error);

// Lines as UTF-8, from any encoding of decode_text and with any line ending, in constant memory.
typedef struct {
    const char *path;
    int descriptor;
    size_t line_limit;
    long line_number;
    bool cut_off; // the line just read ended the file without a newline
    void *converter;
    bool started, ended;
    Text raw, decoded, line;
    size_t consumed, searched; // of `decoded`
} LineReader;

typedef enum { LINE_READ, LINE_END, LINE_FAILED } LineResult;

bool line_reader_open(LineReader *reader, const char *path, size_t line_limit, Error *error);
// Leaves the next line, without its ending, in reader->line.
LineResult line_reader_next(LineReader *reader, Error *error);
void line_reader_close(LineReader *reader);

#endif

// Reads the files that users name, whole or line by line. `-` is standard input. Errors name the file.
#ifndef ASKEW_RUNTIME_FILES_INPUT_H
#define ASKEW_RUNTIME_FILES_INPUT_H

#include "base/text.h"

// The file's name for a message.
Excerpt input_name(const char *path);

// False for standard input, a pipe and the like.
bool input_can_be_read_again(const char *path);

// Reads the bytes without decoding them. Fails as soon as there are more than `limit`.
bool input_read(const char *path, size_t limit, Text *bytes, Error *error);

// Reads lines as UTF-8, in constant memory. It accepts any encoding that decode_text does, and any line ending.
typedef struct {
    const char *path;
    int descriptor;
    size_t line_limit;
    long line_number;
    bool cut_off;    // the line just read ended the file without a newline
    void *converter; // an iconv_t for UTF-16 and UTF-32, else NULL
    bool started, ended;
    Text raw, decoded, line;
    size_t consumed, searched; // offsets in `decoded`
} LineReader;

typedef enum { LINE_READ, LINE_END, LINE_FAILED } LineResult;

bool line_reader_open(LineReader *reader, const char *path, size_t line_limit, Error *error);
// Leaves the next line, without its ending, in reader->line.
LineResult line_reader_next(LineReader *reader, Error *error);
void line_reader_close(LineReader *reader);

#endif

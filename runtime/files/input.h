// Reads the files that users name, whole or line by line. `-` is standard input. Errors name the file.
#ifndef ASKEW_RUNTIME_FILES_INPUT_H
#define ASKEW_RUNTIME_FILES_INPUT_H

#include "base/cancel.h"
#include "base/text.h"

// The file's name for a message.
Excerpt input_name(const char *path);

// False for standard input, a pipe and the like.
bool input_can_be_read_again(const char *path);

// Reads the bytes without decoding them. Fails as soon as there are more than `limit`.
bool input_read(const char *path, size_t limit, Text *bytes, Error *error);

// Extends a file whenever its reader comes to the end. The file is complete once `append` adds nothing. {0} stands for
// a file that is complete already.
typedef struct {
    bool (*append)(void *context, Error *error);
    void *context;
} Supplier;

// Reads lines as UTF-8, in constant memory. It accepts any encoding that decode_text does, and any line ending.
typedef struct {
    const char *path;
    int descriptor;
    size_t line_limit;
    long line_number;
    bool cut_off;     // the line just read ended the file without a newline
    void *converter;  // an iconv_t for UTF-16 and UTF-32, else NULL
    bool keeps_bytes; // nothing is decoded, and only LF ends a line
    bool started, ended;
    Text raw, decoded, line;
    size_t consumed, searched; // offsets in `decoded`
    // These two may be set after opening.
    Supplier supplier;
    const CancelToken *cancel; // ends a wait for input, as a failure
} LineReader;

typedef enum { LINE_READ, LINE_END, LINE_FAILED } LineResult;

bool line_reader_open(LineReader *reader, const char *path, size_t line_limit, Error *error);
// Leaves the next line, without its ending, in reader->line.
LineResult line_reader_next(LineReader *reader, Error *error);
// True if the next line has arrived whole, so that line_reader_next will not wait.
bool line_reader_has_line(LineReader *reader);
void line_reader_close(LineReader *reader);

#endif

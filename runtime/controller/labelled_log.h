// Forwards a controller's stderr to this process's, as lines of the form "[label] text".
#ifndef ASKEW_RUNTIME_CONTROLLER_LABELLED_LOG_H
#define ASKEW_RUNTIME_CONTROLLER_LABELLED_LOG_H

#include "base/text.h"

// Starts as {0}.
typedef struct {
    Text label;
    Text partial;    // a line whose newline has not arrived
    bool is_holding; // lines go to `held` instead, since their label is not known yet
    Text held;       // a line is removed from it when the same line is printed
    bool has_text;   // text has arrived since the owner last cleared this flag
} LabelledLog;

// Reads what is available, without waiting. Returns false at the end of the file.
bool labelled_log_read(LabelledLog *log, int descriptor);
void labelled_log_end_line(LabelledLog *log);
// Prints what is still held.
void labelled_log_release(LabelledLog *log, const char *label);
void labelled_log_free(LabelledLog *log);

#endif

// Passes a controller's stderr on to this process's, as lines of the form "[label] text".
#ifndef ASKEW_LABELLED_LOG_H
#define ASKEW_LABELLED_LOG_H

#include "base/text.h"

// Starts as {0}.
typedef struct {
    Text label;
    Text partial;  // a line that has not ended
    bool holds;    // lines go to `held` instead, since their label is not known yet
    Text held;     // a line leaves it when the same line is printed
    bool has_text; // since the owner last cleared this
} LabelledLog;

// Takes what is there to read, without waiting. False once the descriptor has ended.
bool labelled_log_read(LabelledLog *log, int descriptor);
void labelled_log_end_line(LabelledLog *log);
// Prints what is still held.
void labelled_log_release(LabelledLog *log, const char *label);
void labelled_log_free(LabelledLog *log);

#endif

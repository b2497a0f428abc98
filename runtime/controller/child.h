// The process of a shell command, with a pipe for each standard stream.
#ifndef ASKEW_CHILD_H
#define ASKEW_CHILD_H

#include "base/error.h"

#include <sys/types.h>

typedef enum {
    CHILD_OWN_GROUP,    // it leads a process group, which ends whole, even if this process is killed
    CHILD_SHARED_GROUP, // this process has no other child, and inherits its background jobs
    CHILD_FOREGROUND,   // the same, and it writes to this process's stderr
} ChildKind;

typedef struct {
    ChildKind kind;
    pid_t pid;                 // 0 while there is none
    int input, output, errors; // this side's ends, or -1; `input` and `errors` do not block
    pid_t guard;               // a shell that kills the group once `lifeline` closes
    int lifeline;
} Child;

bool child_start(Child *child, const char *command, ChildKind kind, Error *error);
void child_close_input(Child *child);
bool child_has_exited(const Child *child);
// Reaps the background jobs that it has left to this process.
void child_reap_jobs(const Child *child);
// Kills what is left of it, and gives its wait status.
int child_end(Child *child);

#endif

// A child process that runs a shell command, with a pipe for each standard stream.
#ifndef ASKEW_RUNTIME_CONTROLLER_CHILD_H
#define ASKEW_RUNTIME_CONTROLLER_CHILD_H

#include "base/error.h"

#include <sys/types.h>

typedef enum {
    CHILD_OWN_GROUP,    // it leads a process group, all of which is killed, even if this process is killed
    CHILD_SHARED_GROUP, // it joins this process's group; this process has no other child, and adopts its orphans
    CHILD_FOREGROUND,   // like CHILD_SHARED_GROUP, and it writes to this process's stderr
} ChildKind;

typedef struct {
    ChildKind kind;
    pid_t pid;                 // 0 while no process is running
    int input, output, errors; // this process's ends of the pipes, or -1; `input` and `errors` do not block
    pid_t guard;               // a shell that kills the group once `guard_pipe` closes
    int guard_pipe;            // the pipe to the guard's input
} Child;

bool child_start(Child *child, const char *command, ChildKind kind, Error *error);
void child_close_input(Child *child);
bool child_has_exited(const Child *child);
// Reaps the child's background jobs that this process has adopted and that have exited.
void child_reap_jobs(const Child *child);
// Kills the child and everything that it started, and returns its wait status.
int child_end(Child *child);

#endif

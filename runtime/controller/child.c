// Starts a user's command, and makes sure that nothing it starts is left running. The command is run by a shell and may
// start more processes, so killing one process is not enough.
//
// A child with its own process group is killed as a group. In case this process is itself killed first, a second shell,
// the guard, waits on a pipe from it and kills the group when that pipe closes. A child that shares this process's
// group cannot be killed that way. Then this process becomes a subreaper, and kills the descendants one by one as it
// adopts them.
#include "runtime/controller/child.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

// PR_SET_PDEATHSIG would reach only the shell, and not the programs that it has started.
static const char GUARD[] = "exec >/dev/null 2>&1; read group || exit; read never; kill -s KILL -- -$group";

static void close_end(int *descriptor) {
    if (*descriptor >= 0) {
        close(*descriptor);
    }
    *descriptor = -1;
}

static int spawn(pid_t *pid, const char *command, const posix_spawn_file_actions_t *actions, bool leads_group) {
    posix_spawnattr_t attributes;
    sigset_t signals;
    posix_spawnattr_init(&attributes);
    sigfillset(&signals);
    posix_spawnattr_setsigdefault(&attributes, &signals);
    sigemptyset(&signals);
    posix_spawnattr_setsigmask(&attributes, &signals);
    posix_spawnattr_setflags(&attributes,
                             POSIX_SPAWN_SETSIGDEF | POSIX_SPAWN_SETSIGMASK | (leads_group ? POSIX_SPAWN_SETSID : 0));
    char *arguments[] = {"sh", "-c", (char *)command, NULL};
    int failure = posix_spawn(pid, "/bin/sh", actions, &attributes, arguments, environ);
    posix_spawnattr_destroy(&attributes);
    return failure;
}

// Connects the process's first `count` standard streams to pipes, and stores this process's ends in `ends`. Returns 0
// or an errno.
static int spawn_piped(pid_t *pid, const char *command, bool leads_group, int *const *ends, int count) {
    int other_ends[] = {-1, -1, -1};
    int failure = 0;
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    for (int stream = 0; stream < count && !failure; stream++) {
        int pair[2] = {-1, -1};
        failure = pipe2(pair, O_CLOEXEC) == 0 ? 0 : errno;
        *ends[stream] = pair[stream == STDIN_FILENO];
        other_ends[stream] = pair[stream != STDIN_FILENO];
        posix_spawn_file_actions_adddup2(&actions, other_ends[stream], stream);
    }
    failure = failure ? failure : spawn(pid, command, &actions, leads_group);
    posix_spawn_file_actions_destroy(&actions);
    for (int stream = 0; stream < count; stream++) {
        close_end(&other_ends[stream]);
    }
    return failure;
}

bool child_start(Child *child, const char *command, ChildKind kind, Error *error) {
    *child = (Child){.kind = kind, .input = -1, .output = -1, .errors = -1, .guard_pipe = -1};
    bool leads_group = kind == CHILD_OWN_GROUP;
    if (!leads_group) {
        prctl(PR_SET_CHILD_SUBREAPER, 1);
    }
    int *streams[] = {&child->input, &child->output, &child->errors};
    int failure = leads_group ? spawn_piped(&child->guard, GUARD, true, (int *[]){&child->guard_pipe}, 1) : 0;
    failure =
        failure ? failure : spawn_piped(&child->pid, command, leads_group, streams, kind == CHILD_FOREGROUND ? 2 : 3);
    if (failure) {
        child->pid = 0;
        child_end(child);
        return FAIL(error, "cannot be started: %s%s", strerror(failure),
                    failure == EAGAIN ? "; raise the limit on processes (ulimit -u)" : "");
    }
    if (leads_group) {
        dprintf(child->guard_pipe, "%ld\n", (long)child->pid);
    }
    fcntl(child->input, F_SETFL, O_NONBLOCK);
    fcntl(child->errors, F_SETFL, O_NONBLOCK);
    return true;
}

void child_close_input(Child *child) {
    close_end(&child->input);
}

// Returns the id of a process that has exited, or 0. It does not reap it.
static pid_t find_exited(idtype_t type, pid_t id) {
    siginfo_t info = {0};
    return waitid(type, (id_t)id, &info, WEXITED | WNOHANG | WNOWAIT) == 0 ? info.si_pid : 0;
}

bool child_has_exited(const Child *child) {
    return find_exited(P_PID, child->pid) != 0;
}

// `pid` is as for waitpid.
static int reap(pid_t pid) {
    int status = 0;
    while (waitpid(pid, &status, 0) > 0 ? pid < 0 : errno == EINTR) {
    }
    return status;
}

void child_reap_jobs(const Child *child) {
    idtype_t type = child->kind == CHILD_OWN_GROUP ? P_PGID : P_ALL;
    for (pid_t job; child->pid && (job = find_exited(type, child->pid)) && job != child->pid;) {
        reap(job);
    }
}

// Kills and reaps this process's children in its own group. Returns whether there were any, since their children are
// adopted next.
static bool kill_adopted_children(void) {
    FILE *children = fopen("/proc/thread-self/children", "re");
    bool has_found = false;
    for (char id[16]; children && fscanf(children, "%15s", id) == 1;) {
        pid_t pid = (pid_t)strtol(id, NULL, 10);
        if (pid > 0 && getpgid(pid) == getpgrp() && kill(pid, SIGKILL) == 0) {
            reap(pid);
            has_found = true;
        }
    }
    if (children) {
        fclose(children);
    }
    return has_found;
}

// The child is reaped only after the kills, so that its id cannot have been reused by another process.
int child_end(Child *child) {
    int status = 0;
    if (child->pid) {
        kill(child->guard ? -child->pid : child->pid, SIGKILL);
    }
    if (child->guard) {
        kill(child->guard, SIGKILL);
        reap(child->guard);
    }
    if (child->pid) {
        status = reap(child->pid);
    }
    if (child->pid && child->guard) {
        reap(-child->pid);
    }
    while (child->kind != CHILD_OWN_GROUP && kill_adopted_children()) {
    }
    close_end(&child->input);
    close_end(&child->output);
    close_end(&child->errors);
    close_end(&child->guard_pipe);
    child->pid = child->guard = 0;
    return status;
}

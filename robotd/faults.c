#include "robotd/faults.h"

#include <errno.h>
#include <limits.h>
#include <nng/nng.h>
#include <nng/supplemental/util/platform.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

// A scheduler asks for a long pause in short parts. A robot that is told more is back after this long all the same.
enum { MAX_PAUSE_MS = 1000 };

static void signal_controller(const Sender *sender, int number) {
    if (sender->controller.child.pid) {
        kill(-sender->controller.child.pid, number);
    }
}

// The program replaces itself, so all its memory and its connection are gone, as after SIGKILL. It keeps its process
// id, so it needs nobody to start it again, and a container whose first process it is goes on.
static void restart(Sender *sender) {
    if (sender->controller.child.pid) {
        child_end(&sender->controller.child);
    }
    char program[PATH_MAX] = "";
    if (readlink("/proc/self/exe", program, sizeof program - 1) > 0) {
        execv(program, sender->arguments); // under its own name, for ps and pkill
    }
    execv("/proc/self/exe", sender->arguments); // its file has been removed
    fprintf(stderr, "askew-robotd: cannot start again after a kill fault: %s\n", strerror(errno));
    _exit(EXIT_FAILED);
}

void fault_carry_out(Sender *sender, const cJSON *message) {
    const char *kind = json_get_string(message, "kind");
    const cJSON *ms = json_get(message, "ms");
    if (kind && strcmp(kind, "kill") == 0) {
        restart(sender);
    } else if (kind && strcmp(kind, "pause") == 0 && cJSON_IsNumber(ms) && ms->valueint > 0) {
        signal_controller(sender, SIGSTOP);
        nng_msleep(ms->valueint < MAX_PAUSE_MS ? ms->valueint : MAX_PAUSE_MS);
        signal_controller(sender, SIGCONT);
    }
}

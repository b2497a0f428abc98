// The upper bound for the process engine's speed: bare nng round trips of an activation's size, between two processes.
// Usage: ping_pong URL COUNT. Prints the round trips per second.
#include <nng/nng.h>
#include <nng/protocol/reqrep0/rep.h>
#include <nng/protocol/reqrep0/req.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>
#include <uv.h>

static void exit_on_failure(int failure) {
    if (failure) {
        fprintf(stderr, "ping_pong: %s\n", nng_strerror(failure));
        _exit(1);
    }
}

static void ask(const char *url, long count) {
    nng_socket socket;
    char body[150] = {0};
    exit_on_failure(nng_req0_open(&socket));
    exit_on_failure(nng_socket_set_ms(socket, NNG_OPT_RECONNMINT, 10));
    exit_on_failure(nng_dial(socket, url, NULL, NNG_FLAG_NONBLOCK));
    uint64_t began_ns = 0;
    for (long trip = 0; trip <= count; trip++) { // the first one connects
        exit_on_failure(nng_send(socket, body, sizeof body, 0));
        exit_on_failure(nng_recv(socket, body, &(size_t){sizeof body}, 0));
        began_ns = trip ? began_ns : uv_hrtime();
    }
    printf("%.0f\n", (double)count * 1e9 / (double)(uv_hrtime() - began_ns));
    fflush(stdout);
}

static void answer(const char *url, long count) {
    nng_socket socket;
    exit_on_failure(nng_rep0_open(&socket));
    exit_on_failure(nng_listen(socket, url, NULL, 0));
    for (long trip = 0; trip <= count; trip++) {
        nng_msg *message;
        exit_on_failure(nng_recvmsg(socket, &message, 0));
        exit_on_failure(nng_sendmsg(socket, message, 0));
    }
    wait(NULL);
}

int main(int argc, char **argv) {
    if (argc != 3) {
        return 2;
    }
    (fork() == 0 ? ask : answer)(argv[1], strtol(argv[2], NULL, 10)); // before nng has any threads
    _exit(0);
}

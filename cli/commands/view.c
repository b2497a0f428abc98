// `askew view`: serves the viewer's page for one trace or scenario.
#include "cli/command.h"
#include "cli/source_flags.h"
#include "platform/interrupt.h"
#include "platform/log.h"
#include "platform/timer.h"
#include "view/web/routes.h"

#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

enum { TICK_MS = 100 };

static const Option OPTIONS[] = {{"http", "HOST:PORT", "where the page is served (default: a free port on 127.0.0.1)"},
                                 {"exec", "CMD", "the controller: it plays a scenario, and is asked for its sectors"},
                                 {"patience-ms", "MS", "how long that controller may stay silent"},
                                 {"no-open", NULL, "only print the address, and start no browser"},
                                 {"insecure", NULL, "listen beyond loopback without ASKEW_TOKEN"},
                                 {0}};

// Does nothing unless the user is at a desktop terminal. The address has been printed, so a failure needs no message.
static void open_browser(uv_loop_t *loop, const char *url) {
    if (!isatty(STDOUT_FILENO) || (!getenv("DISPLAY") && !getenv("WAYLAND_DISPLAY"))) {
        return;
    }
    char *words[] = {"xdg-open", (char *)url, NULL};
    uv_process_t *process = allocate(1, sizeof(uv_process_t));
    uv_spawn(loop, process, &(uv_process_options_t){.file = words[0], .args = words, .flags = UV_PROCESS_DETACHED});
    uv_close((uv_handle_t *)process, free_handle);
}

// The trace is loaded in small parts between requests, so the page is served while it loads.
static void serve_until_interrupted(uv_loop_t *loop, const Viewer *viewer) {
    while (!is_cancelled(interrupt_token()) && (viewer->working || !history_load(viewer->file))) {
        uv_run(loop, viewer->working ? UV_RUN_ONCE : UV_RUN_NOWAIT);
    }
    Timer *tick = timer_new(loop, NULL, NULL); // wakes the loop, so that a signal is noticed
    while (!is_cancelled(interrupt_token())) {
        timer_start(tick, TICK_MS);
        uv_run(loop, UV_RUN_ONCE);
    }
    timer_free(tick);
}

static int show(History *history, Source *source, const HttpAddress *address, bool opens_browser, Error *error) {
    uv_loop_t loop;
    int failure = uv_loop_init(&loop);
    if (failure) {
        error_set(error, "cannot start: %s", uv_strerror(failure));
        return EXIT_FAILED;
    }
    Viewer viewer;
    viewer_open_file(&viewer, &loop, history);
    HttpServer *server = http_start(&loop, address, error);
    int code = server ? EXIT_OK : EXIT_FAILED;
    if (server) {
        http_add_routes(server, FILE_ROUTES, source);
        http_add_routes(server, PAGE_ROUTES, &viewer);
        http_add_routes(server, HISTORY_ROUTES, &viewer);
        printf("%s/\n", http_url(server));
        fflush(stdout);
        log_line("showing %s until Ctrl-C", input_name(source->name).text);
        if (opens_browser) {
            open_browser(&loop, http_url(server));
        }
        serve_until_interrupted(&loop, &viewer);
    }
    viewer_close(&viewer);
    http_stop(server);
    uv_run(&loop, UV_RUN_DEFAULT); // lets the handles finish closing
    uv_loop_close(&loop);
    return code;
}

static int open_and_show(Source *source, const Arguments *arguments, const HttpAddress *address, Error *error) {
    if (source->kind == SOURCE_OTHER) {
        error_set(error,
                  "%s is neither a trace nor a scenario, which both begin with {; askew plot draws a sweep's CSV",
                  input_name(source->name).text);
        return EXIT_BAD_INPUT;
    }
    const CancelToken *cancel = interrupt_watch();
    History history;
    int code = (int)history_from_flags(source, arguments, cancel, &history, error);
    if (code != EXIT_OK) {
        return is_cancelled(cancel) ? interrupt_exit_code(interrupt_signal()) : code;
    }
    code = show(&history, source, address, !flag_value(arguments, "no-open"), error);
    history_close(&history);
    return code;
}

static int run(const Arguments *arguments, Error *error) {
    const char *http = flag_value(arguments, "http");
    HttpAddress address;
    if (!http_address_read(http ? http : "127.0.0.1:0", flag_value(arguments, "insecure"), &address, error)) {
        error_prefix(error, "--http");
        return EXIT_BAD_INPUT;
    }
    Source source;
    int code = (int)source_open(&source, first_operand(arguments), error);
    if (code == EXIT_OK) {
        code = open_and_show(&source, arguments, &address, error);
    }
    source_name_in_error(&source, error);
    source_close(&source);
    return code;
}

const Command command_view = {.name = "view",
                              .rank = 55,
                              .summary = "show a trace or a scenario in the browser",
                              .usage = "TRACE|SCENARIO [flags]",
                              .description =
                                  "Prints the page's address, and serves it until Ctrl-C. A scenario is played first.",
                              .examples = "  askew view examples/scenarios/sd-printed-at-40.json\n"
                                          "  askew view run.jsonl --exec 'python3 controller.py'\n"
                                          "  askew run --phi 25 --trace - | askew view -\n",
                              .options = (const Option *const[]){OPTIONS, NULL},
                              .min_operands = 1,
                              .max_operands = 1,
                              .run = run};

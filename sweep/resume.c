#include "sweep/resume.h"

#include "platform/interrupt.h"
#include "platform/log.h"
#include "sweep/player.h"
#include "sweep/row.h"

#include <inttypes.h>
#include <string.h>

enum { RECHECKED_ROWS = 16, ROWS_PER_PROGRESS = 1 << 16 };

static bool read_header(Plan *plan, Sheet *sheet, Error *error) {
    Text found = {0};
    sheet_read(sheet, 1, &found);
    row_write_header(true, &sheet->header);
    bool is_whole = found.length == sheet->header.length;
    plan->has_short_rows = is_whole && strcmp(found.data, sheet->header.data) == 0;
    text_clear(&sheet->header);
    row_write_header(plan->has_short_rows, &sheet->header);
    bool matches = sheet_check_header(sheet, &found, error);
    text_free(&found);
    return matches;
}

static int lines_of_row(const Cell *cell) {
    int lines = 1;
    for (const char *at = cell->command.data; (at = strchr(at, '\n')); at++) {
        lines++;
    }
    return lines;
}

static bool refuse_row(const Sheet *sheet, const Plan *plan, const Text *row, Error *error) {
    if (sheet->units > 0 || strstr(row->data, plan->id)) {
        return sheet_refuse_row(sheet, sheet->units, error);
    }
    const char *command = strstr(row->data, "askew run");
    command = command ? command : row->data;
    Error finding;
    error_set(&finding, "holds a sweep with other settings, seeds or scenario, which begins with `%s`",
              excerpt_bytes(command, strcspn(command, "\n")).text);
    return sheet_refuse(sheet, finding.text, error);
}

// Row n is left at latest[n % RECHECKED_ROWS].
static bool read_rows(const Plan *plan, Sheet *sheet, Tally *tally, Text *latest, Error *error) {
    Cell cell = {0};
    Text row = {0};
    Text scratch = {0};
    bool valid = true;
    for (int64_t index = 0; valid && !interrupted; index++) {
        bool is_due = index < plan_rows(plan);
        int64_t run = sharing_unit(plan->sharing, index);
        valid = !is_due || cell_seek(&cell, plan, run, error);
        if (!valid || (!sheet_read(sheet, is_due ? lines_of_row(&cell) : 1, &row) && (is_due || !row.length))) {
            break;
        }
        Summary summary = {0};
        valid = (is_due && row_read(&cell, run, &row, &scratch, &summary)) || refuse_row(sheet, plan, &row, error);
        if (valid) {
            tally_add_run(tally, cell.settings.data, &summary);
            sheet_keep(sheet, row.length);
            Text spare = latest[index % RECHECKED_ROWS];
            latest[index % RECHECKED_ROWS] = row;
            row = spare;
        }
        if (index % ROWS_PER_PROGRESS == 0) {
            progress_show("reading the rows so far: %" PRId64, index);
        }
    }
    // What is cut off will be dropped, so with no whole row to vouch for it, it must not be another sweep's.
    if (valid && sheet->units == 0 && row.length && strstr(row.data, " --seed ") && !strstr(row.data, plan->id)) {
        valid = refuse_row(sheet, plan, &row, error);
    }
    cell_free(&cell);
    text_free(&row);
    text_free(&scratch);
    return valid;
}

static bool collect(void *rows, const Chunk *chunk, Error *error) {
    (void)error;
    text_add_bytes(rows, chunk->rows.data, chunk->rows.length);
    return true;
}

// Short rows come from an earlier askew, which ends some runs at another cycle or with a verdict since corrected.
static bool accept_other_results(const Plan *plan, const Sheet *sheet, Error *error) {
    Excerpt name = excerpt(sheet->file.path);
    if (plan->has_short_rows && !flag_value(plan->arguments, "exec") && !flag_value(plan->arguments, "controller")) {
        log_line("warning: an earlier askew began %s, and its last runs give other results now. Its rows are kept; "
                 "--overwrite plays them again",
                 name.text);
        return true;
    }
    return FAIL(error,
                "the last runs in %s give other results now: the file, the controller or askew has changed, or the "
                "controller is not deterministic. It is left as it is; name another file, or replace it with "
                "--overwrite",
                name.text);
}

// The settings cannot show that a controller's code has changed. Playing the latest rows again may.
static ExitCode recheck(const Plan *plan, const Sheet *sheet, const Text *latest, Error *error) {
    Work work = player_work(plan);
    work.end = sheet->units;
    work.first = work.end > RECHECKED_ROWS ? work.end - RECHECKED_ROWS : 0;
    Text found = {0};
    Text played = {0};
    for (int64_t row = work.first; row < work.end; row++) {
        text_add(&found, latest[row % RECHECKED_ROWS].data);
    }
    ExitCode code = workers_play(&work, collect, &played, error);
    if (code == EXIT_OK && strcmp(text_string(&found), text_string(&played)) != 0 &&
        !accept_other_results(plan, sheet, error)) {
        code = EXIT_BAD_INPUT;
    }
    text_free(&found);
    text_free(&played);
    return code;
}

ExitCode resume_runs(Plan *plan, Sheet *sheet, Tally *tally, Error *error) {
    Text latest[RECHECKED_ROWS] = {0};
    bool belongs = read_header(plan, sheet, error) && read_rows(plan, sheet, tally, latest, error);
    ExitCode code = belongs ? EXIT_OK : EXIT_BAD_INPUT;
    if (belongs && sheet->units && plan->is_deterministic && !interrupted) {
        code = recheck(plan, sheet, latest, error);
    }
    for (int i = 0; i < RECHECKED_ROWS; i++) {
        text_free(&latest[i]);
    }
    return code;
}

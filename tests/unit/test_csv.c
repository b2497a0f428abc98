// CSV: the dialects that are read, the files that are refused, and the quoting of text.
#include "base/csv.h"
#include "base/memory.h"
#include "tests/unit/suite.h"

#include <stdlib.h>

static const char *const REQUIRED[] = {"phi", "mid_move", NULL};

// Writes each row's phi and text, or the first error.
static void read_all(const char *content, Text *out) {
    CsvReader reader = {.required = REQUIRED};
    Error error;
    char *copy = duplicate_string(content);
    bool valid = true;
    for (char *rest = copy; valid && rest;) {
        CsvResult result = csv_take_line(&reader, strsep(&rest, "\n"), &error);
        double phi = 0;
        valid = result == CSV_NO_ROW ||
                (result == CSV_ROW && csv_number(&reader, csv_column(&reader, "phi"), &phi, &error));
        if (valid && result == CSV_ROW) {
            text_printf(out, "%.10g[%s]", phi, csv_cell(&reader, csv_column(&reader, "mid_move")));
        }
    }
    if (!valid || !csv_finish(&reader, &error)) {
        text_add(out, error.text);
    }
    free(copy);
    csv_free(&reader);
}

static const char *const READ_CASES[][2] = {
    {"phi,mid_move\n1.5,a\n1.234,\"b,\"\"c\"\"\nd\"", "1.5[a]1.234[b,\"c\"\nd]"},
    {"sep=;\nMy title\n\n Mid Move ;\"PHI\";\na;1,234;\n;;\nb\u00a0; 2,5E-03 ;", "1.234[a]0.0025[b]"},
    {"phi;mid_move\n1.234;0,5\n1.234,5;a\n1 234 567;b", "1234[0,5]1234.5[a]1234567[b]"},
    {"phi;mid_move\n1.234;0.5", "1.234[0.5]"},
    {"phi,mid_move\n\"1,234\",0.5\nphi,mid_move\n\"1,234,567\",a", "1234[0.5]1234567[a]"},
    {"phi\tmid_move\n0,125\t\n1e999\ta", "0.125[]inf[a]"},
    {"phi;mid_move\n1.234;a",
     "phi: the mark in \"1.234\" may be a decimal one or part the thousands; save without grouping"},
    {"phi,mid_move\n1.2.3,a", "phi: \"1.2.3\" is not a number"},
    {"phi,mid_move\nnan,a", "phi: \"nan\" is not a number"},
    {"phi,mid_move\n,a", "phi: \"\" is not a number"},
    {"phi,mid_move\n1,5,a", "the row has 3 cells, and the header has 2"},
    {"phi,mid_move\n1", "the row has 1 cells, and the header has 2"},
    {"phi,mid_move\n1,\"a", "a quote is still open at the end"},
    {"phi,mid_move,Phi", "two columns are named \"Phi\"; remove or rename one"},
    {"phi,other\n1,2", "no header row has the columns phi, mid_move"},
};

START_TEST(files_are_read_or_refused) {
    Text found = {0};
    read_all(READ_CASES[_i][0], &found);
    ck_assert_str_eq(text_string(&found), READ_CASES[_i][1]);
    text_free(&found);
}
END_TEST

static const char *const WRITE_CASES[][2] = {
    {"plain text", "plain text"}, {"", ""},          {"a,\"b\"", "\"a,\"\"b\"\"\""},
    {"a;b", "\"a;b\""},           {"=1+1", "'=1+1"}, {"\t@x", "\"'\t@x\""}};

START_TEST(text_stays_text) {
    Text cell = {0};
    csv_add_text(&cell, WRITE_CASES[_i][0]);
    ck_assert_str_eq(text_string(&cell), WRITE_CASES[_i][1]);
    text_free(&cell);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, files_are_read_or_refused, 0, COUNT_OF(READ_CASES));
    tcase_add_loop_test(tests, text_stays_text, 0, COUNT_OF(WRITE_CASES));
}

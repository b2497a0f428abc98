// The JSON writer: where it puts commas, how it writes each kind of value, and that its output reads back.
#include "base/json.h"
#include "base/json_writer.h"
#include "base/memory.h"
#include "proto/message.h"
#include "tests/unit/suite.h"

#include <string.h>

static void expect_and_free(Text *text, const char *expected) {
    ck_assert_str_eq(text_string(text), expected);
    text_free(text);
}

START_TEST(commas_separate_members_and_items_at_every_depth) {
    Text out = {0};
    json_open_object(&out);
    json_open_array(json_key(&out, "a"));
    json_open_object(json_item(&out));
    json_close_object(&out);
    json_open_array(json_item(&out));
    json_close_array(&out);
    json_write_int(json_item(&out), 1);
    json_close_array(&out);
    json_open_object(json_key(&out, "b"));
    json_add_null(&out, "c");
    json_close_object(&out);
    json_add_raw(&out, "d", "[2]");
    json_close_object(&out);
    expect_and_free(&out, "{\"a\":[{},[],1],\"b\":{\"c\":null},\"d\":[2]}");
}
END_TEST

START_TEST(a_member_that_is_left_out_leaves_no_comma) {
    Text out = {0};
    json_open_object(&out);
    json_add_true_if(&out, "a", false);
    json_add_true_if(&out, "b", true);
    json_add_true_if(&out, "c", false);
    json_add_bool(&out, "d", false);
    json_close_object(&out);
    expect_and_free(&out, "{\"b\":true,\"d\":false}");
}
END_TEST

// The writer decides on a comma by the last byte of the text, and these strings end in bytes that suppress one.
START_TEST(the_end_of_a_string_never_suppresses_a_comma) {
    Text out = {0};
    json_open_array(&out);
    for (const char *const *string = (const char *[]){"{", "[", " ", "\n", "", NULL}; *string; string++) {
        json_write_string(json_item(&out), *string);
    }
    json_close_array(&out);
    expect_and_free(&out, "[\"{\",\"[\",\" \",\"\\u000a\",\"\"]");
}
END_TEST

START_TEST(a_new_line_follows_the_comma) {
    Text out = {0};
    json_open_object(&out);
    json_new_line(&out, 2);
    json_add_int(&out, "a", 1);
    json_new_line(&out, 0);
    json_add_int(&out, "b", 2);
    json_close_object(&out);
    expect_and_free(&out, "{\n  \"a\":1,\n\"b\":2}");
}
END_TEST

START_TEST(members_can_start_an_object_or_continue_one) {
    static const char *const cases[][2] = {{"{", "{\"target\":[1,2],\"light\":3"},
                                           {"{\"id\":7", "{\"id\":7,\"target\":[1,2],\"light\":3"},
                                           {"", ",\"target\":[1,2],\"light\":3"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Text out = {0};
        text_add(&out, cases[i][0]);
        move_write(&(Move){.target = {1, 2}, .light = 3}, &out);
        expect_and_free(&out, cases[i][1]);
    }
}
END_TEST

static const char *const STRINGS[][2] = {
    {NULL, "null"},
    {"plain / text", "\"plain / text\""},
    {"a\"b\\c", "\"a\\\"b\\\\c\""},
    {"\t\x1f", "\"\\u0009\\u001f\""},
    {"φ ≤ 𝜋", "\"φ ≤ 𝜋\""},
    {"30\xb0", "\"30\\ufffd\""},                   // Latin-1
    {"\xe2\x89", "\"\\ufffd\\ufffd\""},            // a character that is cut short
    {"\xed\xa0\x80", "\"\\ufffd\\ufffd\\ufffd\""}, // a surrogate
};

START_TEST(strings_are_escaped) {
    Text out = {0};
    json_write_string(&out, STRINGS[_i][0]);
    expect_and_free(&out, STRINGS[_i][1]);
}
END_TEST

START_TEST(numbers_keep_all_their_digits) {
    Text out = {0};
    json_open_object(&out);
    json_add_int(&out, "min", INT64_MIN);
    json_add_int(&out, "max", INT64_MAX);
    json_add_number(&out, "sum", 0.1 + 0.2);
    json_add_point(&out, "point", (Vec2){-0.0, 1e300});
    json_write_points(json_key(&out, "points"), (Vec2[]){{0, 0.5}, {-1, 2}}, 2);
    json_write_points(json_key(&out, "none"), NULL, 0);
    json_write_ints(json_key(&out, "ints"), (int[]){0, -1, 10}, 3);
    json_close_object(&out);
    expect_and_free(&out, "{\"min\":-9223372036854775808,\"max\":9223372036854775807,\"sum\":0.30000000000000004,"
                          "\"point\":[-0.0,1e+300],\"points\":[[0,0.5],[-1,2]],\"none\":[],\"ints\":[0,-1,10]}");
}
END_TEST

START_TEST(a_parsed_tree_is_written_as_it_was_read) {
    const char *text =
        "{\"a \\\"key\\\\\":[true,false,null,{},[],\" \"],\"\":{\"big\":1e999,\"x\":75.469737352834585}}";
    cJSON *tree = json_read(text, strlen(text), &(Error){""});
    ck_assert_ptr_nonnull(tree);
    Text out = {0};
    json_write(tree, &out);
    cJSON_Delete(tree);
    expect_and_free(&out, text);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, commas_separate_members_and_items_at_every_depth);
    tcase_add_test(tests, a_member_that_is_left_out_leaves_no_comma);
    tcase_add_test(tests, the_end_of_a_string_never_suppresses_a_comma);
    tcase_add_test(tests, a_new_line_follows_the_comma);
    tcase_add_test(tests, members_can_start_an_object_or_continue_one);
    tcase_add_loop_test(tests, strings_are_escaped, 0, COUNT_OF(STRINGS));
    tcase_add_test(tests, numbers_keep_all_their_digits);
    tcase_add_test(tests, a_parsed_tree_is_written_as_it_was_read);
}

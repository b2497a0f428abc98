// Every row of the table of settings is well formed, agrees with the schema, and survives writing and reading.
#include "proto/setting_values.h"
#include "runtime/files/input.h"
#include "sweep/columns.h"
#include "tests/unit/suite.h"

static int count_settings(void) {
    int count = 0;
    while (SETTINGS[count].name) {
        count++;
    }
    return count;
}

START_TEST(names_flags_and_fields_are_unique) {
    const Setting *setting = &SETTINGS[_i];
    ck_assert_ptr_eq(setting_named(setting->name), setting);
    if (setting->field.key) {
        ck_assert_ptr_eq(setting_of_field(setting->field.parent, setting->field.key), setting);
    }
    for (const Setting *other = SETTINGS; setting->flag.name && other < setting; other++) {
        ck_assert(!other->flag.name || strcmp(other->flag.name, setting->flag.name) != 0);
    }
}

// A row's command must be able to repeat the value of an axis.
START_TEST(a_setting_with_a_column_has_a_flag_and_is_in_the_csv) {
    const Setting *setting = &SETTINGS[_i];
    SettingList in_csv = settings_with_columns(current_csv_version());
    ck_assert_int_eq(setting_list_find(&in_csv, setting->name) >= 0, setting->column.since > 0);
    ck_assert(!setting->column.since || setting->flag.name);
    ck_assert(setting->flag.group == FLAG_ELSEWHERE || setting->flag.help);
}

START_TEST(a_member_has_the_size_of_its_type) {
    const Setting *setting = &SETTINGS[_i];
    size_t expected = setting->type == SETTING_SWITCH   ? sizeof(bool)
                      : setting->type == SETTING_CHOICE ? sizeof(int)
                      : setting->type == SETTING_TEXT   ? setting->size
                      : setting->type == SETTING_INTEGER && setting->size == sizeof(int) && setting->high <= INT32_MAX
                          ? sizeof(int)
                          : sizeof(double);
    ck_assert(setting->size == expected || (!setting->size && (!setting->field.key || setting->field.has_own_code)));
}

// Whether some object below `schema` lists this key among its properties.
static bool lists_property(const cJSON *schema, const char *key) {
    bool found = cJSON_GetObjectItemCaseSensitive(cJSON_GetObjectItemCaseSensitive(schema, "properties"), key) != NULL;
    for (const cJSON *child = schema->child; child && !found; child = child->next) {
        found = lists_property(child, key);
    }
    return found;
}

START_TEST(the_schema_has_every_field) {
    Text bytes = {0};
    Error error = {""};
    ck_assert_msg(input_read("proto/schemas/scenario.schema.json", MAX_SCENARIO_BYTES, &bytes, &error), "%s",
                  error.text);
    cJSON *schema = cJSON_Parse(bytes.data);
    const cJSON *top_level = cJSON_GetObjectItemCaseSensitive(schema, "properties");
    for (const Setting *setting = SETTINGS; setting->name; setting++) {
        const SettingField *field = &setting->field;
        const cJSON *listed =
            field->key ? cJSON_GetObjectItemCaseSensitive(top_level, field->parent ? field->parent : field->key) : NULL;
        ck_assert_msg(!field->key || (listed && (!field->parent || lists_property(listed, field->key))),
                      "the schema lacks %s", setting->name);
    }
    cJSON_Delete(schema);
    text_free(&bytes);
}

static void write_sample(const Setting *setting, Text *json) {
    switch (setting->type) {
    case SETTING_SWITCH:
        text_add(json, setting->initial != 0 ? "false" : "true");
        break;
    case SETTING_CHOICE:
        text_printf(json, "\"%s\"", setting->choices[setting->initial == 0]);
        break;
    case SETTING_INTEGER:
        text_add_unsigned(json, (uint64_t)setting->high);
        break;
    case SETTING_SEED:
        text_add(json, "\"18446744073709551615\"");
        break;
    case SETTING_TEXT:
        text_add(json, "\"a \\\"word\\\"\"");
        break;
    default:
        text_add(json, "0.30000000000000004");
    }
}

START_TEST(a_value_is_written_as_it_was_read) {
    for (const Setting *setting = SETTINGS; setting->name; setting++) {
        if (!setting->size) {
            continue;
        }
        Text given = {0};
        Text written = {0};
        write_sample(setting, &given);
        cJSON *item = cJSON_Parse(given.data);
        Scenario scenario = {0};
        settings_init(&scenario);
        ck_assert(setting->field.is_written || !setting_is_written(setting, &scenario));
        ck_assert_msg(setting_read(setting, item, &scenario, &(Error){""}), "%s", setting->name);
        ck_assert(setting->field.is_written || setting_is_written(setting, &scenario));
        setting_write(setting, &scenario, &written);
        ck_assert_str_eq(written.data, given.data);
        cJSON_Delete(item);
        text_free(&given);
        text_free(&written);
    }
}

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, names_flags_and_fields_are_unique, 0, count_settings());
    tcase_add_loop_test(tests, a_setting_with_a_column_has_a_flag_and_is_in_the_csv, 0, count_settings());
    tcase_add_loop_test(tests, a_member_has_the_size_of_its_type, 0, count_settings());
    tcase_add_test(tests, the_schema_has_every_field);
    tcase_add_test(tests, a_value_is_written_as_it_was_read);
}

#include "cli/synth_flags.h"

#include "base/encoding.h"
#include "base/memory.h"
#include "base/number.h"
#include "cli/model_flags.h"
#include "runtime/files/input.h"
#include "search/pair/search.h"

#include <stdio.h>
#include <stdlib.h>

#define TEMPLATE_IS_MISSING "--rules TEMPLATE is missing, such as --rules '00:{S,H,O}{0,1} **:{S,H,O}{0,1}'"

// A template may begin with a brace too, but it has no quotes.
static bool is_scenario(const Text *text) {
    const char *first = text_string(text) + strspn(text_string(text), " \t\r\n");
    return *first == '{' && strchr("\"}", first[1 + strspn(first + 1, " \t\r\n")]);
}

// Without --rules the operand must be the template, whatever its name. It is then taken out of the operands.
static bool read_template(SynthProblem *problem, Arguments *arguments, Error *error) {
    const char *typed = flag_value(arguments, "rules");
    const char *path = first_operand(arguments);
    if (flag_value(arguments, "algorithm")) {
        return FAIL(error, "--algorithm: synth makes its algorithms from the template; askew prove takes a built-in");
    }
    if (typed && path && is_rules_file(path)) {
        return FAIL(error, "give the template once: as --rules, or as %s", input_name(path).text);
    }
    if (typed || !path) {
        return typed ? template_parse(&problem->template, typed, error) || FAIL_IN(error, "--rules")
                     : FAIL(error, TEMPLATE_IS_MISSING);
    }
    Text bytes = {0};
    Text text = {0};
    arguments->operand_count = 0;
    bool valid =
        input_read(path, MAX_SCENARIO_BYTES, &bytes, error) &&
        (decode_text(&text, text_string(&bytes), bytes.length, error) || FAIL_IN(error, "%s", input_name(path).text)) &&
        (is_rules_file(path) || !is_scenario(&text) || FAIL(error, TEMPLATE_IS_MISSING)) &&
        ((strlen(text_string(&text)) == text.length || FAIL(error, "%s is no text", input_name(path).text)) &&
         (template_parse(&problem->template, text_string(&text), error) ||
          FAIL_IN(error, "%s", input_name(path).text)));
    text_free(&bytes);
    text_free(&text);
    return valid;
}

// Replaces the flag's value by the range's low end. That string is left in `*low`, which the caller frees.
static bool read_range(SynthProblem *problem, Arguments *arguments, char **low, Error *error) {
    const char *typed = flag_value(arguments, "phi");
    char *high = *low = duplicate_string(typed);
    strsep(&high, ":");
    problem->highest_phi = -1;
    if (!high) {
        return true;
    }
    flag_set(arguments, "phi", *low);
    double lowest;
    bool valid = !strchr(high, ':') || FAIL(error, "write LO:HI, with no step");
    valid = valid && angle_parse(*low, &lowest, NULL, error) && angle_parse(high, &problem->highest_phi, NULL, error) &&
            ((lowest <= problem->highest_phi && problem->highest_phi <= 180) ||
             FAIL(error, "write LO:HI, with LO at most HI, and HI at most 180"));
    return valid || FAIL_IN(error, "--phi %s", excerpt(typed).text);
}

// A scenario cannot hold a template, so it gets placeholder rules that name the template's highest colour.
static bool read_model(SynthProblem *problem, Arguments *arguments, Error *error) {
    char placeholder[16];
    snprintf(placeholder, sizeof placeholder, "**:S%d", problem->template.max_colors - 1);
    flag_set(arguments, "rules", placeholder);
    cJSON *document = scenario_document(arguments, error);
    bool valid = document && model_from_flags(document, arguments, &problem->model, error);
    if (valid) {
        model_log_notes(document, arguments, &problem->model);
        problem->colors_are_fixed = flag_value(arguments, "colors") || json_get(document, "colors");
    } else {
        problem->model = (Scenario){0};
    }
    cJSON_Delete(document);
    flag_set(arguments, "rules", NULL);
    return valid;
}

bool synth_problem_from_flags(SynthProblem *problem, const Arguments *typed, Error *error) {
    *problem = (SynthProblem){0};
    Arguments arguments;
    arguments_copy(&arguments, typed);
    char *low = NULL;
    int64_t depth = 1;
    bool valid = read_template(problem, &arguments, error) && read_range(problem, &arguments, &low, error) &&
                 flag_integer(&arguments, "depth", 0, MAX_DEPTH, &depth, error) &&
                 read_model(problem, &arguments, error);
    problem->depth = (int)depth;
    free(low);
    arguments_free(&arguments);
    return valid && synth_problem_prepare(problem, flag_value(typed, "omit-refuted") != NULL, error);
}

// A template is a list of rules with choices in them. Each guard and each move is a part of it, and each way to make
// the choices of a part is a variant. An instance takes one variant of every part. Instances are numbered so that the
// last part changes fastest.
#ifndef ASKEW_SEARCH_SYNTH_TEMPLATE_H
#define ASKEW_SEARCH_SYNTH_TEMPLATE_H

#include "proto/rules.h"

#define MAX_INSTANCES 1e12
enum { MAX_VARIANTS = 250000, MAX_TEMPLATE_BYTES = 1 << 16 };

typedef struct {
    Rule rule;   // for a guard only the guard's fields count, and for a move only the move and its colour
    int colors;  // how many colours it needs
    size_t text; // the offset of its text in the template's `texts`

    // In degrees, at the template's phi.
    double from, to; // a guard's arc
    double degrees;  // a move's angle
} Variant;

typedef struct {
    Variant *variants; // owned
    int count;
    int64_t stride; // by how much an instance's number grows when it takes the next variant of this part
} TemplatePart;

// The guard of rule i is part 2i, and its move is part 2i + 1.
typedef struct {
    TemplatePart *parts; // owned
    int part_count;
    int64_t instances;
    int min_colors, max_colors; // the range of the number of colours that an instance needs
    double phi;                 // the value of `phi` in the rules
    Text texts;                 // the texts of all variants, each ended by NUL
} Template;

// Parses and checks every variant. An error names its line and column. The template must be freed even after a failure.
bool template_parse(Template *template, const char *text, Error *error);
void template_set_phi(Template *template, double phi);
void template_free(Template *template);

// These convert between an instance's number and its `picks`, which hold the index of a variant for each part.
void template_pick(const Template *template, int64_t instance, int *picks);
int64_t template_instance(const Template *template, const int *picks);
// `rules->items` must have room for part_count / 2 rules.
void template_build(const Template *template, const int *picks, Rules *rules);
// Appends the instance's rules as text.
void template_write(const Template *template, int64_t instance, Text *out);

static inline const Variant *template_variant(const Template *template, int part, const int *picks) {
    return &template->parts[part].variants[picks[part]];
}

#endif

// A template: rules with choices in them. Each guard and each move is a part, and each way to make a part's choices is
// a variant. An instance takes one variant of every part. Instances are numbered so that the last part changes fastest.
#ifndef ASKEW_TEMPLATE_H
#define ASKEW_TEMPLATE_H

#include "proto/rules.h"

#define MAX_INSTANCES 1e12
enum { MAX_VARIANTS = 250000, MAX_TEMPLATE_BYTES = 1 << 16 };

typedef struct {
    Rule rule;   // of which only the guard, or only the move and its colour, count
    int colors;  // that it needs
    size_t text; // its place in the template's `texts`

    // At the template's phi.
    double from, to; // a guard's arc
    double degrees;  // a move's angle
} Variant;

typedef struct {
    Variant *variants; // owned
    int count;
    int64_t stride; // between instances that differ by one variant of this part
} TemplatePart;

// The guard of rule i is part 2i, and its move is part 2i + 1.
typedef struct {
    TemplatePart *parts; // owned
    int part_count;
    int64_t instances;
    int least_colors, most_colors; // that an instance names
    double phi;                    // that its rules are told
    Text texts;                    // of the variants, each ended by NUL
} Template;

// Checks every variant. Errors name their place. Free the template even after a failure.
bool template_parse(Template *template, const char *text, Error *error);
void template_set_phi(Template *template, double phi);
void template_free(Template *template);

// `picks` has a variant's index for each part.
void template_pick(const Template *template, int64_t instance, int *picks);
int64_t template_instance(const Template *template, const int *picks);
// `rules` has room for half as many as there are parts.
void template_build(const Template *template, const int *picks, Rules *rules);
void template_write(const Template *template, int64_t instance, Text *out);

static inline const Variant *template_variant(const Template *template, int part, const int *picks) {
    return &template->parts[part].variants[picks[part]];
}

#endif

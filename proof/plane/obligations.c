#include "proof/plane/obligations.h"

#include "base/memory.h"
#include "proof/plane/smt_model.h"
#include "proof/zones/evidence.h"
#include "proof/zones/steps.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    Piece piece;
    Text *out;
    // By region, a bit for each robot whose steps the checker sees land there. Naming only these keeps the questions
    // small, and can only make them harder to confirm.
    unsigned char *landings;
} Writer;

// `mark` is "+" for the configuration after a step, and else empty.
static void write_bound(const Writer *writer, int a, int b, Bound bound, const char *mark) {
    text_printf(writer->out, " (%s (- %s%s %s%s) ", bound_is_closed(bound) ? "<=" : "<", DIRECTION_NAMES[a], mark,
                DIRECTION_NAMES[b], mark);
    smt_write_angle(sample_written_angle(&writer->piece.system.sample, bound_end(bound)), "phi", writer->out);
    text_add(writer->out, ")");
}

static void write_interval(const Writer *writer, int a, int b, Interval interval, const char *mark) {
    write_bound(writer, b, a, interval.lower, mark);
    write_bound(writer, a, b, interval.upper, mark);
}

static void write_truth(const char *name, const char *suffix, const char *mark, bool value, Text *out) {
    text_printf(out, value ? " %s%s%s" : " (not %s%s%s)", name, suffix, mark);
}

static void write_sides(const Shape *shape, const char *mark, Text *out) {
    static const char *const sides[][2] = {[SIDE_ZERO] = {"= 0.0", ""},
                                           [SIDE_AHEAD] = {"= 0.0", ""},
                                           [SIDE_LEFT] = {"< 0.0", " 180.0"},
                                           [SIDE_BEHIND] = {"= 180.0", ""},
                                           [SIDE_RIGHT] = {"> 0.0", ""}};
    for (int vector = 0; vector < VECTOR_COUNT; vector++) {
        const char *const *side = sides[shape->side[vector]];
        write_truth("z", DIRECTION_NAMES[vector], mark, shape->side[vector] == SIDE_ZERO, out);
        if (vector != GAP) {
            text_printf(out, " (%s %s%s%s)", side[0], DIRECTION_NAMES[vector], mark, side[1]);
        }
    }
}

static void write_region(const Writer *writer, const Region *region, const char *mark) {
    const System *system = &writer->piece.system;
    const Shape *shape = &region->shape;
    Text *out = writer->out;
    text_add(out, "(and");
    write_sides(shape, mark, out);
    for (int i = 0; i < 2; i++) {
        const char *robot = i ? "1" : "0";
        text_printf(out, " (= light%d%s %d) (= next%d%s %d) (= rule%d%s %d)", i, mark, shape->light[i], i, mark,
                    shape->next_light[i], i, mark, shape->rule[i]);
        write_truth("mirrored", robot, mark, shape->mirrored[i], out);
        write_truth("joins", robot, mark, shape->may_join[i], out);
        write_truth("fresh", robot, mark, shape->is_fresh[i], out);
        Interval pinned = side_interval(&system->sample, SIDE_ZERO);
        write_interval(writer, GAP, AXIS_0 + i,
                       i < system->axes ? cell_interval(&system->cells[i], shape->cell[i]) : pinned, mark);
    }
    if (system->axes == 2) {
        write_interval(writer, AXIS_0, AXIS_1, twist_interval(&system->sample, shape->twist), mark);
    }
    for (int i = 0; i < region->constraint_count; i++) {
        write_bound(writer, region->constraints[i].a, region->constraints[i].b, region->constraints[i].bound, mark);
    }
    text_add(out, ")");
}

static void note_landing(void *context, const Transition *transition) {
    const Writer *writer = context;
    const Region *region = piece_region(&writer->piece, &transition->to->shape);
    if (region) {
        writer->landings[region - writer->piece.regions] |= (unsigned char)(1 << transition->robot);
    }
}

static void write_descent(Rank from, Rank to, int robot, Text *out) {
    if (to.group != from.group || to.sense != from.sense) {
        text_add(out, to.group < from.group ? "true" : "false");
        return;
    }
    const char *by_level = to.level < from.level                                 ? "true"
                           : to.level > from.level || to.starved != from.starved ? "false"
                           : robot == from.starved                               ? "(not looks)"
                                                                                 : "true";
    const char *left = from.sense == SENSE_LEFT ? "true" : "false";
    if (from.sense == SENSE_NONE) {
        text_add(out, by_level);
    } else {
        text_printf(out, "(and (keeps%d %s) (or (ends%d %s) %s))", robot, left, robot, left, by_level);
    }
}

// With `from` NULL, of the starts.
static void write_obligation(const Writer *writer, const Region *from, int robot) {
    Text *out = writer->out;
    text_add(out, from ? (robot ? "(push 1) (assert step1)" : "(push 1) (assert step0)") : "(push 1) (assert start)");
    text_add(out, " (assert (not (or false gathered");
    for (size_t i = 0; i < writer->piece.region_count; i++) {
        if (writer->landings[i] >> robot & 1) {
            text_printf(out, " (and r%zu ", i);
            if (from) {
                write_descent(from->rank, writer->piece.regions[i].rank, robot, out);
            }
            text_add(out, from ? ")" : "true)");
        }
    }
    text_add(out, "))) (check-sat) (pop 1)\n");
}

static void write_steps_from(Writer *writer, const Region *region) {
    Zone zone;
    memset(writer->landings, 0, writer->piece.region_count);
    if (region_zone(&writer->piece.system, region, &zone)) {
        visit_steps(&writer->piece.system, &region->shape, &zone, (Visitor){note_landing, writer});
    }
    text_printf(writer->out, "; Steps from region %td\n(push 1) (assert ", region - writer->piece.regions);
    write_region(writer, region, "");
    text_add(writer->out, ")\n");
    write_obligation(writer, region, 0);
    write_obligation(writer, region, 1);
    text_add(writer->out, "(pop 1)\n");
}

static void write_piece(Writer *writer, int number) {
    Piece *piece = &writer->piece;
    Text *out = writer->out;
    text_printf(out, "(define-fun span%d () Bool (and (%s ", number, piece->span.has_from ? "<=" : "<");
    smt_write_fraction(piece->span.from, out);
    text_printf(out, " phi) (%s phi ", piece->span.has_to ? "<=" : "<");
    smt_write_fraction(piece->span.to, out);
    text_printf(out, ")))\n(push 1) (assert span%d) (assert (= margin ", number);
    smt_write_angle(sample_written_angle(&piece->system.sample, piece->margin), "phi", out);
    text_add(out, "))\n; The margin is positive\n(push 1) (assert (<= margin 0.0)) (check-sat) (pop 1)\n");
    for (size_t i = 0; i < piece->region_count; i++) {
        text_printf(out, "(define-fun r%zu () Bool ", i);
        write_region(writer, &piece->regions[i], "+");
        text_add(out, ")\n");
    }
    writer->landings = allocate(piece->region_count + 1, 1);
    visit_starts(&piece->system, (Visitor){note_landing, writer});
    text_add(out, "; Every start lies in a region\n");
    write_obligation(writer, NULL, 0);
    for (size_t i = 0; i < piece->region_count; i++) {
        write_steps_from(writer, &piece->regions[i]);
    }
    text_add(out, "(pop 1)\n");
    free(writer->landings);
}

void obligations_write(const Claim *claim, const cJSON *evidence, Text *out) {
    text_add(out, "; The obligations of a proof by directions (docs/prove.md). Every answer must be unsat.\n"
                  "(set-logic QF_LIRA)\n");
    smt_model_write(claim, out);
    int count = 0;
    for (const cJSON *item = evidence->child; item; item = item->next) {
        Writer writer = {.out = out};
        if (piece_read(item, claim, &writer.piece, &(Error){""}) == PROOF_HOLDS) {
            write_piece(&writer, count++);
        }
        piece_free(&writer.piece);
    }
    text_add(out, "; The pieces that fit the claim cover its range\n(assert in-range)\n");
    for (int i = 0; i < count; i++) {
        text_printf(out, "(assert (not span%d))\n", i);
    }
    text_add(out, "(check-sat)\n");
}

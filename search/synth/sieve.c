#include "search/synth/sieve.h"

#include "base/memory.h"
#include "search/plane.h"
#include "search/synth/sector_map.h"

#include <stdlib.h>
#include <string.h>

enum { REMEMBERED = 32 };

// Degrees. A look that is farther from a guard's ends stays on its side of them, however it drifts.
#define CLEAR_OF_END 1e-5

typedef struct {
    const Sieve *sieve;
    const Template *template;
    BlockSide *pending; // a stack of blocks
    size_t pending_count, pending_room;
    BlockSide *block;
    int *picks;
    int *answered_by; // for each look of the evidence in hand, the picked instance's rule, or the number of rules
    int look_room;
    Evidence *recent[REMEMBERED]; // owned, the latest to serve first
} Sifting;

typedef enum { MATCHES_NOT, MATCHES, MATCHES_FOR_NOW } Match;

static Match match_of(const Variant *guard, const AnsweredLook *look, const Evidence *evidence, double phi) {
    bool together = vec_is_zero(look->seen);
    if (!rule_fits_colors(&guard->rule, look->own, look->other)) {
        return MATCHES_NOT;
    }
    if (guard->rule.guard != GUARD_ARC || together) {
        return guard->rule.guard == GUARD_ANYWHERE || (together && guard->rule.guard == GUARD_TOGETHER);
    }
    double past_start = angle_normal(look->direction - guard->from);
    double width = guard->to - guard->from;
    if (past_start > CLEAR_OF_END && past_start < 360 - CLEAR_OF_END && fabs(past_start - width) > CLEAR_OF_END) {
        return past_start < width;
    }
    Rules alone = {(Rule *)&guard->rule, 1};
    return evidence->may_drift ? MATCHES_FOR_NOW : rules_match(&alone, look->own, look->other, look->seen, phi) != NULL;
}

// `move` is NULL where no rule matches.
static bool answers_alike(const Variant *move, const AnsweredLook *look) {
    Fraction scale = move ? move->rule.scale : (Fraction){0, 1};
    if ((move ? light_after(&move->rule, look->own) : look->own) != look->light) {
        return false;
    }
    return vec_is_zero(look->seen) ||
           (fraction_is(scale, look->scale.numerator, look->scale.denominator) &&
            (scale.numerator == 0 ||
             (move->rule.move == look->move && (look->move == MOVE_GO || move->degrees == look->degrees))));
}

// A part whose pick lets the instance start with the evidence's lights; -1 if every instance can, and -2 if this
// cannot.
static int part_with_colors(const Sifting *sifting, const Evidence *evidence) {
    const Template *template = sifting->template;
    int colors = evidence_colors(evidence);
    if (sifting->sieve->colors_are_fixed || colors <= template->least_colors) {
        return -1;
    }
    for (int part = 0; part < template->part_count; part++) {
        if (template_variant(template, part, sifting->picks)->colors >= colors) {
            return part;
        }
    }
    return -2;
}

// Whether it surely refutes the picked instance. If so, it sets `answered_by`.
static bool carries_over(Sifting *sifting, const Evidence *evidence) {
    const Template *template = sifting->template;
    int rule_count = template->part_count / 2;
    for (int i = 0; i < evidence->look_count; i++) {
        const AnsweredLook *look = &evidence->looks[i];
        Match match = MATCHES_NOT;
        int rule = 0;
        while (rule < rule_count && !(match = match_of(template_variant(template, 2 * rule, sifting->picks), look,
                                                       evidence, template->phi))) {
            rule++;
        }
        if (match == MATCHES_FOR_NOW ||
            !answers_alike(match ? template_variant(template, 2 * rule + 1, sifting->picks) : NULL, look)) {
            return false;
        }
        sifting->answered_by[i] = rule;
    }
    return part_with_colors(sifting, evidence) != -2;
}

static bool variant_serves(const Sifting *sifting, int part, const Variant *variant, const Evidence *evidence) {
    int rule = part / 2;
    for (int i = 0; i < evidence->look_count; i++) {
        const AnsweredLook *look = &evidence->looks[i];
        int answering = sifting->answered_by[i];
        bool serves = part % 2 ? answering != rule || answers_alike(variant, look)
                               : answering < rule || match_of(variant, look, evidence, sifting->template->phi) ==
                                                         (answering == rule ? MATCHES : MATCHES_NOT);
        if (!serves) {
            return false;
        }
    }
    return true;
}

static void push(Sifting *sifting, const BlockSide *block) {
    size_t sides = (size_t)sifting->template->part_count;
    if (sifting->pending_count == sifting->pending_room) {
        sifting->pending_room = 2 * sifting->pending_room + 16;
        sifting->pending = reallocate(sifting->pending, sifting->pending_room * sides, sizeof(BlockSide));
    }
    memcpy(sifting->pending + sifting->pending_count++ * sides, block, sides * sizeof(BlockSide));
}

// Narrows the block to what the evidence refutes, or without any to the picked instance, and stacks the rest. Sides
// share their arrays, which is safe since a later block reorders only within the sides of those stacked before it.
static void narrow(Sifting *sifting, const Evidence *evidence) {
    const Template *template = sifting->template;
    int colored = evidence ? part_with_colors(sifting, evidence) : -1;
    for (int part = 0; part < template->part_count; part++) {
        BlockSide whole = sifting->block[part];
        int kept = 0;
        for (int i = 0; i < whole.count; i++) {
            int index = whole.variants[i];
            const Variant *variant = &template->parts[part].variants[index];
            if (index == sifting->picks[part] || (evidence && variant_serves(sifting, part, variant, evidence) &&
                                                  (part != colored || variant->colors >= evidence_colors(evidence)))) {
                whole.variants[i] = whole.variants[kept];
                whole.variants[kept++] = index;
            }
        }
        if (kept < whole.count) {
            sifting->block[part] = (BlockSide){whole.variants + kept, whole.count - kept};
            push(sifting, sifting->block);
        }
        sifting->block[part] = (BlockSide){whole.variants, kept};
    }
}

static Evidence *bring_forward(Sifting *sifting, int place) {
    Evidence *evidence = sifting->recent[place];
    memmove(sifting->recent + 1, sifting->recent, (size_t)place * sizeof(Evidence *));
    return sifting->recent[0] = evidence;
}

static const Evidence *recall(Sifting *sifting) {
    for (int i = 0; i < REMEMBERED && sifting->recent[i]; i++) {
        if (carries_over(sifting, sifting->recent[i])) {
            return bring_forward(sifting, i);
        }
    }
    return NULL;
}

static const Evidence *remember(Sifting *sifting, const Evidence *found) {
    Evidence **oldest = &sifting->recent[REMEMBERED - 1];
    *oldest = *oldest ? *oldest : allocate(1, sizeof(Evidence));
    evidence_free(*oldest);
    **oldest = *found;
    if (found->look_count > sifting->look_room) {
        sifting->look_room = found->look_count;
        sifting->answered_by = reallocate(sifting->answered_by, (size_t)found->look_count, sizeof(int));
    }
    return bring_forward(sifting, REMEMBERED - 1);
}

static bool sift_block(Sifting *sifting) {
    const Sieve *sieve = sifting->sieve;
    for (int part = 0; part < sifting->template->part_count; part++) {
        sifting->picks[part] = sifting->block[part].variants[sifting->block[part].count / 2];
    }
    const Evidence *evidence = recall(sifting);
    bool is_general = evidence != NULL;
    if (!evidence) {
        Evidence found = {0};
        Sifted sifted = sieve->decide(sieve->context, sifting->block, sifting->picks, &found);
        if (sifted == SIFTED_HALTED) {
            return false;
        }
        evidence = sifted == SIFTED_REFUTED ? remember(sifting, &found) : NULL;
        is_general = evidence && carries_over(sifting, evidence);
    }
    narrow(sifting, is_general ? evidence : NULL);
    return !evidence || sieve->refuted(sieve->context, sifting->block, evidence);
}

// Makes the largest block that begins with `first` and ends by `end` the only pending one. Gives its size.
static int64_t begin_block(Sifting *sifting, int64_t first, int64_t end, int *const *arrays) {
    const Template *template = sifting->template;
    template_pick(template, first, sifting->picks);
    for (int index = 0; index < template->part_count; index++) {
        const TemplatePart *part = &template->parts[index];
        int64_t fitting = first % part->stride == 0 ? (end - first) / part->stride : 0;
        int left = part->count - sifting->picks[index];
        int count = fitting > left ? left : fitting > 0 ? (int)fitting : 1;
        for (int i = 0; i < count; i++) {
            arrays[index][i] = sifting->picks[index] + i;
        }
        sifting->block[index] = (BlockSide){arrays[index], count};
    }
    push(sifting, sifting->block);
    return block_size(template, sifting->block);
}

bool sieve_run(const Sieve *sieve, int64_t first, int64_t end) {
    size_t sides = (size_t)sieve->template->part_count;
    Sifting sifting = {sieve, sieve->template, .block = allocate(sides, sizeof(BlockSide)),
                       .picks = allocate(sides, sizeof(int))};
    sifting.answered_by = allocate(1, sizeof(int));
    int **arrays = allocate(sides, sizeof(int *));
    for (size_t part = 0; part < sides; part++) {
        arrays[part] = reallocate(NULL, (size_t)sieve->template->parts[part].count, sizeof(int));
    }
    bool goes_on = true;
    while (goes_on && (sifting.pending_count || first < end)) {
        first += sifting.pending_count ? 0 : begin_block(&sifting, first, end, arrays);
        memcpy(sifting.block, sifting.pending + --sifting.pending_count * sides, sides * sizeof(BlockSide));
        goes_on = sift_block(&sifting);
    }
    for (int i = 0; i < REMEMBERED && sifting.recent[i]; i++) {
        evidence_free(sifting.recent[i]);
        free(sifting.recent[i]);
    }
    for (size_t part = 0; part < sides; part++) {
        free(arrays[part]);
    }
    free(arrays);
    free(sifting.pending);
    free(sifting.block);
    free(sifting.picks);
    free(sifting.answered_by);
    return goes_on;
}

int64_t block_size(const Template *template, const BlockSide *block) {
    int64_t size = 1;
    for (int part = 0; part < template->part_count; part++) {
        size *= block[part].count;
    }
    return size;
}

#include "proof/plane/covering.h"

#include "proof/plane/piece_search.h"
#include "proof/zones/checker.h"

__extension__ typedef __int128 Product;

// A certificate must stay within what json_read takes.
enum { MOST_PIECES = 400, MOST_REGIONS = 70000 };

typedef struct {
    const Claim *claim;
    Progress progress;
    Text *evidence;
    Account *account;
    int pieces;
    double share_done;
} Covering;

static bool span_is_empty(PhiSpan span) {
    return fractions_order(span.from, span.to) >= (span.has_from && span.has_to);
}

// A decimal near the middle that ends in 1, so that no small whole numbers make it a special case.
static Fraction choose_sample(PhiSpan span) {
    double middle = (fraction_value(span.from) + fraction_value(span.to)) / 2;
    for (int64_t power = 100; power <= 100000000000; power *= 10) {
        Fraction sample = {10 * (int64_t)(middle * (double)power / 10) + 1, power};
        if (fractions_order(span.from, sample) < 0 && fractions_order(sample, span.to) < 0) {
            return sample;
        }
    }
    return span.has_from ? span.from : span.to;
}

static void narrow_end(const Sample *sample, Leeway leeway, int direction, Fraction *end, bool *has_end) {
    Product scaled = (Product)sample->phi.numerator * leeway.slope + (Product)direction * leeway.distance;
    Fraction limit;
    if (leeway.slope != 0 && fraction_make((int64_t)(scaled / sample->phi.denominator), leeway.slope, &limit)) {
        int beyond = direction * fractions_order(*end, limit);
        *has_end = beyond < 0 ? *has_end : leeway.included && (beyond > 0 || *has_end);
        *end = beyond > 0 ? limit : *end;
    }
}

static bool report(void *context, double share_done) {
    const Covering *covering = context;
    bool is_range = covering->claim->phi.low < covering->claim->phi.high;
    return progress_report(covering->progress, is_range ? covering->share_done : share_done);
}

static ProofStatus find_within(Covering *covering, PhiSpan gap, Piece *piece) {
    Account *account = covering->account;
    Progress progress = {.report = report, .context = covering};
    Fraction phi = choose_sample(gap);
    ProofStatus status = piece_find(covering->claim, phi, progress, piece, &account->text);
    account->phi = fraction_value(phi);
    account->size += (int64_t)piece->region_count;
    if (status == PROOF_HOLDS && (++covering->pieces > MOST_PIECES || account->size > MOST_REGIONS)) {
        text_printf(&account->text, "The range needs more than %d pieces or %d zones. Prove it in parts.\n",
                    MOST_PIECES, MOST_REGIONS);
        return PROOF_FAILS;
    }
    piece->span = gap;
    if (status != PROOF_HOLDS || fractions_order(gap.from, gap.to) == 0) {
        return status;
    }
    Error error;
    status = piece_check(piece, progress, &error);
    if (status == PROOF_FAILS) {
        text_printf(&account->text, "The checker turned the invariant down: %s.\n", error.text);
    }
    const Sample *sample = &piece->system.sample;
    narrow_end(sample, sample->below, -1, &piece->span.from, &piece->span.has_from);
    narrow_end(sample, sample->above, 1, &piece->span.to, &piece->span.has_to);
    return status;
}

static ProofStatus cover(Covering *covering, PhiSpan gap) {
    if (span_is_empty(gap)) {
        return PROOF_HOLDS;
    }
    Piece piece;
    ProofStatus status = find_within(covering, gap, &piece);
    PhiSpan span = piece.span;
    Text written = {0};
    if (status == PROOF_HOLDS) {
        const PhiRange *range = &covering->claim->phi;
        double width = fraction_value(span.to) - fraction_value(span.from);
        covering->share_done += width > 0 ? width / (range->high - range->low) : 0;
        piece_write(&piece, &written);
    }
    piece_free(&piece);
    if (status == PROOF_HOLDS) {
        status = cover(covering, (PhiSpan){gap.from, span.from, gap.has_from, !span.has_from});
    }
    if (status == PROOF_HOLDS) {
        text_add(covering->evidence, covering->evidence->length > 1 ? ",\n" : "\n");
        text_add(covering->evidence, written.data);
    }
    text_free(&written);
    return status != PROOF_HOLDS ? status : cover(covering, (PhiSpan){span.to, gap.to, !span.has_to, gap.has_to});
}

ProofStatus covering_find(const Claim *claim, Progress progress, Text *evidence, Account *account) {
    PhiSpan range = {.has_from = true, .has_to = true};
    if (!exact_phi(claim->phi.low, &range.from) || !exact_phi(claim->phi.high, &range.to)) {
        text_add(&account->text, "Phi has too many digits for exact arithmetic in 64 bits.\n");
        return PROOF_FAILS;
    }
    text_add(evidence, "[");
    ProofStatus status = cover(&(Covering){claim, progress, evidence, account, 0, 0}, range);
    text_add(evidence, "]");
    account->has_phi = status == PROOF_FAILS && claim->phi.low < claim->phi.high;
    return status;
}

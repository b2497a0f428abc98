// Rounds a sum of very long numbers correctly, without reading all their bits. The terms are added from their most
// significant ends, a chunk at a time, until all that is left of them is far below the total. The remainder can then
// change the result only by breaking a tie, for which its sign is enough. So the time depends on how many leading bits
// cancel, and not on the length of the terms.
#include "scheduler/model/dyadic.h"

#include <assert.h>
#include <stdint.h>
#include <stdlib.h>

enum { LIMB_BITS = 64, CHUNK_LIMBS = 32 };
_Static_assert(GMP_NUMB_BITS == LIMB_BITS, "limbs are counted as 64 bits");

long dyadic_add(mpz_ptr sum, Dyadic a, Dyadic b) {
    mpz_t views[2];
    mpz_srcptr high = mpz_roinit_n(views[0], a.limbs, a.size);
    mpz_srcptr low = mpz_roinit_n(views[1], b.limbs, b.size);
    if (mpz_sgn(high) == 0 || mpz_sgn(low) == 0) {
        mpz_add(sum, high, low);
        return mpz_sgn(high) == 0 ? b.exp2 : a.exp2;
    }
    bool a_is_higher = a.exp2 > b.exp2;
    mpz_mul_2exp(sum, a_is_higher ? high : low, (mp_bitcnt_t)labs(a.exp2 - b.exp2));
    mpz_add(sum, sum, a_is_higher ? low : high);
    return a_is_higher ? b.exp2 : a.exp2;
}

long dyadic_split(mpz_ptr head, mpz_ptr tail, Dyadic a, long bits) {
    mpz_t view;
    mpz_srcptr whole = mpz_roinit_n(view, a.limbs, a.size);
    long dropped = (long)mpz_sizeinbase(whole, 2) - bits;
    if (dropped <= 0) {
        mpz_mul_2exp(head, whole, (mp_bitcnt_t)-dropped);
        mpz_set_ui(tail, 0);
        return a.exp2 + dropped;
    }
    mpz_fdiv_q_2exp(head, whole, (mp_bitcnt_t)dropped - 1);
    mpz_cdiv_q_2exp(head, head, 1);
    mpz_mul_2exp(tail, head, (mp_bitcnt_t)dropped);
    mpz_sub(tail, whole, tail);
    return a.exp2 + dropped;
}

// The total so far, which is total * 2^exp2, and what is left of the terms.
typedef struct {
    mpz_t total, scratch;
    long exp2;
    Dyadic *terms;
    int count;
} PartialSum;

// Returns an exponent e such that |a| < 2^e.
static long exponent_bound(Dyadic a) {
    return a.exp2 + labs(a.size) * LIMB_BITS;
}

static Dyadic *largest_term(const PartialSum *sum) {
    Dyadic *largest = NULL;
    for (Dyadic *term = sum->terms; term < sum->terms + sum->count; term++) {
        largest = term->size && (!largest || exponent_bound(*term) > exponent_bound(*largest)) ? term : largest;
    }
    return largest;
}

// Moves the leading chunks of the terms into the total, until what is left of each is `margin` bits below the total.
// Returns whether anything is left.
static bool add_leading_chunks(PartialSum *sum, long margin) {
    for (Dyadic *term; (term = largest_term(sum));) {
        if (mpz_sgn(sum->total) && sum->exp2 + (long)mpz_sizeinbase(sum->total, 2) - exponent_bound(*term) > margin) {
            return true;
        }
        long sign = term->size < 0 ? -1 : 1;
        long kept = labs(term->size) > CHUNK_LIMBS ? labs(term->size) - CHUNK_LIMBS : 0;
        Dyadic chunk = {term->limbs + kept, term->size - sign * kept, term->exp2 + kept * LIMB_BITS};
        sum->exp2 = dyadic_add(sum->scratch, dyadic_of(sum->total, sum->exp2), chunk);
        mpz_swap(sum->total, sum->scratch);
        term->size = sign * kept;
    }
    return false;
}

// Rounds to 53 bits. The bits that do not fit in 63 are folded into a sticky bit, so that the conversion to double
// rounds correctly.
static Wide rounded(mpz_srcptr mantissa, long exp2) {
    size_t bits = mpz_sizeinbase(mantissa, 2);
    size_t dropped = bits > 63 ? bits - 63 : 0;
    mp_size_t limb = (mp_size_t)(dropped / LIMB_BITS);
    size_t shift = dropped % LIMB_BITS;
    uint64_t top =
        mpz_getlimbn(mantissa, limb) >> shift | (shift ? mpz_getlimbn(mantissa, limb + 1) << (LIMB_BITS - shift) : 0);
    top |= mpz_scan1(mantissa, 0) < dropped;
    return wide(mpz_sgn(mantissa) * (double)(int64_t)top, exp2 + (long)dropped);
}

// Rounds a sum whose terms are not used up. Take the total's leading 64 bits as its head. Every tie between two doubles
// is a multiple of the head's last bit, and the true sum is less than that bit away from the head. So all that matters
// is on which side of the head it lies.
static Wide round_with_remainder(PartialSum *sum) {
    mpz_t head;
    mpz_init(head);
    long exp2 = dyadic_split(head, sum->scratch, dyadic_of(sum->total, sum->exp2), LIMB_BITS);
    mpz_swap(sum->total, sum->scratch);
    add_leading_chunks(sum, 4);
    mpz_set_si(sum->scratch, mpz_sgn(sum->total));
    mpz_addmul_ui(sum->scratch, head, 2);
    mpz_clear(head);
    return rounded(sum->scratch, exp2 - 1);
}

Wide dyadic_round_sum(Dyadic *terms, int count) {
    // The margins leave three bits for the remainders of eight terms to add up.
    assert(count <= 8);
    PartialSum sum = {.terms = terms, .count = count};
    mpz_inits(sum.total, sum.scratch, NULL);
    Wide result = add_leading_chunks(&sum, LIMB_BITS + 6) ? round_with_remainder(&sum) : rounded(sum.total, sum.exp2);
    mpz_clears(sum.total, sum.scratch, NULL);
    return result;
}

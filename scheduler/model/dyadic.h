// Dyadic numbers, which are integers of any length times a power of two, and their sums rounded to 53 bits.
#ifndef ASKEW_SCHEDULER_MODEL_DYADIC_H
#define ASKEW_SCHEDULER_MODEL_DYADIC_H

#include "base/wide.h"

#include <gmp.h>

// The integer in `limbs` times 2^exp2. It borrows the limbs. `size` is their count with the number's sign, as in GMP.
typedef struct {
    const mp_limb_t *limbs;
    long size, exp2;
} Dyadic;

static inline Dyadic dyadic_of(mpz_srcptr mantissa, long exp2) {
    return (Dyadic){mpz_limbs_read(mantissa), mpz_sgn(mantissa) * (long)mpz_size(mantissa), exp2};
}

static inline Dyadic dyadic_negated(Dyadic a) {
    return (Dyadic){a.limbs, -a.size, a.exp2};
}

// Sets `sum` to the mantissa of a + b, and returns its exponent. Neither may borrow its limbs from `sum`.
long dyadic_add(mpz_ptr sum, Dyadic a, Dyadic b);
// Splits `a` into `head`, which is `a` rounded to this many bits, and the remainder `tail`. Returns the exponent of
// `head`. `tail` has the exponent of `a`.
long dyadic_split(mpz_ptr head, mpz_ptr tail, Dyadic a, long bits);

// Returns the sum of at most eight terms, rounded to nearest with ties to even. It overwrites the terms.
Wide dyadic_round_sum(Dyadic *terms, int count);

#endif

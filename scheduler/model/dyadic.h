// Integers of any length times a power of two, and their sums rounded to 53 bits.
#ifndef ASKEW_DYADIC_H
#define ASKEW_DYADIC_H

#include "base/wide.h"

#include <gmp.h>

// Borrows its limbs. `size` has the number's sign, as in GMP.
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

// `sum` holds neither of the two. Gives its exponent.
long dyadic_add(mpz_ptr sum, Dyadic a, Dyadic b);
// Splits off the nearest number of so many bits. Gives the exponent of `head`; `rest` has that of `a`.
long dyadic_split(mpz_ptr head, mpz_ptr rest, Dyadic a, long bits);

// To nearest, ties to even. It reads the terms from the top, and only as far as the result depends on them. At most
// eight terms, which it uses up.
Wide dyadic_round_sum(Dyadic *terms, int count);

#endif

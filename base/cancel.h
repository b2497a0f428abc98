// The one way to stop long work. Each piece of work has a token, and its loops and waits ask the token whether to go
// on.
//
// Tokens form a tree: a token is cancelled when its parent is. For example, Ctrl-C cancels the token of the process,
// a check has a child of it with a time limit, and each thread of the check has a child of that.
#ifndef ASKEW_BASE_CANCEL_H
#define ASKEW_BASE_CANCEL_H

#include <stdatomic.h>
#include <stdbool.h>
#include <stdint.h>

typedef enum { CANCEL_NONE, CANCEL_SIGNAL, CANCEL_REQUEST, CANCEL_TIME_LIMIT } CancelReason;

// Starts as {0}, or as {.parent = ...}. A parent must outlive its children.
typedef struct CancelToken {
    const struct CancelToken *parent;
    _Atomic int reason; // a CancelReason
    // A time limit, if `now_ns` is set. The clock is passed in so that the searches and proofs depend on none.
    uint64_t (*now_ns)(void);
    uint64_t deadline_ns;
} CancelToken;

// Any thread may call it, and so may a signal handler. The first reason stays.
static inline void cancel_request(CancelToken *token, CancelReason reason) {
    int expected = CANCEL_NONE;
    atomic_compare_exchange_strong(&token->reason, &expected, (int)reason);
}

// NULL is a token that is never cancelled. If several tokens of the chain are cancelled, the outermost one gives the
// reason, so that Ctrl-C is never reported as a time limit.
static inline CancelReason cancel_reason(const CancelToken *token) {
    CancelReason outermost = CANCEL_NONE;
    for (; token; token = token->parent) {
        CancelReason reason = (CancelReason)atomic_load_explicit(&token->reason, memory_order_relaxed);
        if (reason != CANCEL_NONE) {
            outermost = reason;
        } else if (token->now_ns && token->now_ns() >= token->deadline_ns) {
            outermost = CANCEL_TIME_LIMIT;
        }
    }
    return outermost;
}

static inline bool is_cancelled(const CancelToken *token) {
    return cancel_reason(token) != CANCEL_NONE;
}

#endif

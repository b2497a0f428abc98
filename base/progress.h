// How long work reports how far it has come, and finds the token that cancels it.
#ifndef ASKEW_BASE_PROGRESS_H
#define ASKEW_BASE_PROGRESS_H

#include "base/cancel.h"

// {0} reports to nobody, and is never cancelled.
typedef struct {
    void (*on_progress)(void *context, double share_done);
    void *context;
    const CancelToken *cancel;
    double before, after; // the shares of the whole work that come before and after this part of it
} Progress;

// The Progress for one step of the work, which runs from the share `begin` to the share `end`.
static inline Progress progress_part(Progress whole, double begin, double end) {
    double length = 1 - whole.before - whole.after;
    whole.before += length * begin;
    whole.after += length * (1 - end);
    return whole;
}

// Reports a share from 0 to 1. Returns false if the token has been cancelled.
static inline bool progress_report(Progress progress, double share_done) {
    double share_of_whole = progress.before + (1 - progress.before - progress.after) * share_done;
    if (progress.on_progress) {
        progress.on_progress(progress.context, share_of_whole);
    }
    return !is_cancelled(progress.cancel);
}

#endif

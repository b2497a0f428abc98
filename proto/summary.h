// The result of a run: its outcome, and the counts that were kept during it.
#ifndef ASKEW_PROTO_SUMMARY_H
#define ASKEW_PROTO_SUMMARY_H

#include "base/wide.h"
#include "proto/fault.h"

typedef enum {
    OUTCOME_OPEN,
    OUTCOME_GATHERED,
    OUTCOME_CONVERGED,
    OUTCOME_DEADLOCK,
    OUTCOME_CYCLE,
    OUTCOME_BUDGET,
    OUTCOME_REACHED,
    OUTCOME_DISCONNECTED,
    OUTCOME_COLLISION,
    OUTCOME_JUDGED,
    OUTCOME_PRECISION,
    OUTCOME_JUDGE_FAILED, // not a verdict, and never written to a trace
    OUTCOME_COUNT
} Outcome;

typedef struct {
    const char *verdict;
    const char *reason; // or NULL
    ExitCode exit_code;
    const char *meaning; // a sentence for people
} OutcomeNames;
extern const OutcomeNames OUTCOMES[];

// Returns OUTCOME_OPEN if the words do not name a verdict.
Outcome outcome_named(const char *verdict, const char *reason);

typedef struct {
    Outcome outcome;
    int64_t cycles, mid_move_looks, pseudo_gatherings;
    int64_t rounds;      // rounds begun; one ends when every robot that can act has had a whole cycle in it
    int64_t near_misses; // targets that missed a robot only because they had too few digits
    int correct;         // robots that are neither crashed nor Byzantine
    double tolerance;    // of a goal that is a shape, else 0
    int64_t faults[FAULT_KIND_COUNT];
    Wide travelled;   // by all robots together
    Wide largest_gap; // from a robot to another, at any look
    uint64_t seed;
} Summary;

// The advice that is printed after near misses. It ends with a newline.
#define LOST_DIGITS_ADVICE                                                                                             \
    "The controller's answers are rounded: digits were lost, so targets just miss the robots that they aim at.\n"      \
    "Compute in 64-bit doubles (not float or float32), and print all 17 significant digits:\n"                         \
    "  Python: json.dumps or repr, with no round()   C: printf(\"%.17g\")   C++: cout << std::setprecision(17)\n"      \
    "  JavaScript: JSON.stringify   Java: Double.toString   Rust: {}   Go: %v   R, MATLAB: sprintf(\"%.17g\")\n"

// Adds `verdict`, `reason` and `cycles` to an open object.
void summary_write_verdict(const Summary *summary, Text *out);
// Writes the object that --json prints.
void summary_write(const Summary *summary, Text *out);

#endif

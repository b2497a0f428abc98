// What every sweep shares, whether over runs or over rules. Its work comes in numbered units, each of which gives rows
// of one CSV file. Shard I of N takes the units whose number leaves I when divided by N.
#ifndef ASKEW_SWEEP_H
#define ASKEW_SWEEP_H

#include "sweep/sheet.h"
#include "sweep/workers.h"

enum { SWEEP_ID_BYTES = 40 };

// What --shard and --jobs say.
typedef struct {
    int64_t shard, shards;
    int jobs;
} Sharing;

// Also checks --out. A failure is bad input.
bool sharing_read(Sharing *sharing, const Arguments *arguments, Error *error);

// How many of the sweep's units are this shard's.
static inline int64_t sharing_count(Sharing sharing, int64_t units) {
    return (units - sharing.shard + sharing.shards - 1) / sharing.shards;
}

static inline int64_t sharing_unit(Sharing sharing, int64_t index) {
    return sharing.shard + index * sharing.shards;
}

// An id is a letter for the kind of sweep, a hash of all that decides the rows, and a count. The letter also keeps a
// spreadsheet from reading it as a number.
uint64_t id_hash(uint64_t hash, const Text *text);
void id_write(char id[SWEEP_ID_BYTES], char letter, uint64_t hash, int64_t count);
// 0 if this is no such id.
int64_t id_count(const char *id, char letter);

typedef struct {
    const Arguments *arguments;
    Work work; // all of the shard, with no sink
    void *context;
    // Sets the sheet's header, and takes over the rows that the sheet has.
    ExitCode (*resume)(void *context, Sheet *sheet, Error *error);
    void (*count)(void *context, const Chunk *chunk); // once it is in the file
} Sweep;

// Fills the file that --out names. Gives the command's exit code.
int sweep_fill(const Sweep *sweep, Error *error);

// Prints to stdout, or to stderr where --out has taken that.
void sweep_print(const Arguments *arguments, const Text *summary);
// The file's name for people.
Excerpt sweep_file_name(const Arguments *arguments);

#endif

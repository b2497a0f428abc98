#include "search/synth/wide_walk.h"

enum { SMALLEST_BLOCK = 64, INSTANCES_PER_EPISODE = 4, MOST_EPISODES = 1000, FEWEST_MOVES = 3, MOST_TRIES = 4 };

// Of the rules not yet tried, the one with the most moves in the block; 0 if none has enough.
static uint64_t most_varied(const BlockSide *block, int rule_count, uint64_t tried) {
    uint64_t best = 0;
    int most = FEWEST_MOVES;
    for (int rule = 0; rule < rule_count && rule < 64; rule++) {
        if (!(tried >> rule & 1) && block[2 * rule + 1].count >= most) {
            most = block[2 * rule + 1].count;
            best = 1ULL << rule;
        }
    }
    return best;
}

bool wide_walk_refutes(Subject subject, const BlockSide *block, int64_t block_size, Evidence *evidence) {
    int episodes = (int)fmin(MOST_EPISODES, (double)block_size / INSTANCES_PER_EPISODE);
    uint64_t tried = 0;
    for (int tries = 0; tries < MOST_TRIES && block_size >= SMALLEST_BLOCK; tries++) {
        uint64_t bit = most_varied(block, subject.rules->count, tried);
        if (!bit) {
            break;
        }
        tried |= bit;
        subject.shunned |= bit;
        Evidence wider = {0};
        if (walk_refutes(&subject, episodes, &(LuckyWalks){0}, &wider)) {
            evidence_free(evidence);
            *evidence = wider;
        } else {
            subject.shunned ^= bit;
        }
    }
    return subject.shunned != 0;
}

// Chooses the robots' coordinate frames for an exploration.
#ifndef ASKEW_SEARCH_PAIR_FRAME_CHOICES_H
#define ASKEW_SEARCH_PAIR_FRAME_CHOICES_H

#include "search/pair/answer_map.h"
#include "search/pair/configuration.h"

// Fills in at most `max_count` frames, those most likely to fail first, and returns their number.
int frames_choose(const Scenario *model, const AnswerMap *map, PairFrames *frames, int max_count);

#endif

#include "proof/plane/ranking.h"

#include "base/digraph.h"
#include "base/growth.h"

#include <stdlib.h>

static bool stays_in_group(const Rank *ranks, int from, const Arrow *arrow) {
    return ranks[from].group == ranks[arrow->to].group && arrow->effects[ranks[from].sense] != EFFECT_ENDS;
}

// By place. With `groups`, only arrows within a group count, and none that its sense ends.
static int *find_components(const Exploration *exploration, const Rank *groups) {
    size_t places = (size_t)exploration->count;
    Digraph graph = {exploration->count, allocate(places + 1, sizeof(int)), NULL};
    size_t edges = 0;
    for (int i = 0; i < exploration->count; i++) {
        const Place *place = exploration->places[i];
        for (int j = 0; j < place->arrow_count; j++) {
            if (!groups || stays_in_group(groups, i, &place->arrows[j])) {
                graph.edge_to = make_room(graph.edge_to, edges, sizeof(int));
                graph.edge_to[edges++] = place->arrows[j].to;
            }
        }
        graph.first_edge[i + 1] = (int)edges;
    }
    int *components = allocate(places + 1, sizeof(int));
    digraph_components(&graph, components);
    free(graph.first_edge);
    free(graph.edge_to);
    return components;
}

// What the arrows within one component do.
typedef struct {
    bool looks[2];
    bool breaks[SENSE_COUNT];
    Angle margin;
} Habits;

static Habits *find_habits(const Exploration *exploration, const int *components, const Rank *groups) {
    Habits *all = allocate((size_t)exploration->count + 1, sizeof(Habits));
    for (int i = 0; i < exploration->count; i++) {
        const Place *place = exploration->places[i];
        Habits *habits = &all[components[i]];
        for (int j = 0; j < place->arrow_count; j++) {
            const Arrow *arrow = &place->arrows[j];
            if (components[arrow->to] != components[i] || (groups && !stays_in_group(groups, i, arrow))) {
                continue;
            }
            habits->looks[arrow->robot] |= arrow->action == ACTION_LOOK;
            habits->breaks[SENSE_LEFT] |= arrow->effects[SENSE_LEFT] == EFFECT_BREAKS;
            habits->breaks[SENSE_RIGHT] |= arrow->effects[SENSE_RIGHT] == EFFECT_BREAKS;
            habits->margin = lesser_margin(arrow->margin, habits->margin);
        }
    }
    return all;
}

static void find_groups(Ranking *ranking, const Exploration *exploration) {
    int *components = find_components(exploration, NULL);
    Habits *all = find_habits(exploration, components, NULL);
    for (int i = 0; i < exploration->count; i++) {
        const Habits *habits = &all[components[i]];
        Rank *rank = &ranking->ranks[i];
        rank->group = components[i];
        if (habits->looks[0] && habits->looks[1] && !(habits->breaks[SENSE_LEFT] && habits->breaks[SENSE_RIGHT])) {
            rank->sense = habits->breaks[SENSE_LEFT] ? SENSE_RIGHT : SENSE_LEFT;
            ranking->margin = lesser_margin(habits->margin, ranking->margin);
        }
    }
    free(components);
    free(all);
}

static void find_levels(Ranking *ranking, const Exploration *exploration) {
    int *components = find_components(exploration, ranking->ranks);
    Habits *all = find_habits(exploration, components, ranking->ranks);
    for (int i = 0; i < exploration->count; i++) {
        const Habits *habits = &all[components[i]];
        ranking->ranks[i].level = components[i];
        ranking->ranks[i].starved = habits->looks[0];
        if (habits->looks[0] && habits->looks[1] && ranking->stuck < 0) {
            ranking->stuck = i;
        }
    }
    free(components);
    free(all);
}

void ranking_find(Ranking *ranking, const Exploration *exploration) {
    *ranking = (Ranking){allocate((size_t)exploration->count + 1, sizeof(Rank)),
                         whole_degrees(&exploration->system->sample, 90), -1};
    find_groups(ranking, exploration);
    find_levels(ranking, exploration);
}

bool arrow_recurs(const Ranking *ranking, int from, const Arrow *arrow) {
    return stays_in_group(ranking->ranks, from, arrow) && ranking->ranks[from].level == ranking->ranks[arrow->to].level;
}

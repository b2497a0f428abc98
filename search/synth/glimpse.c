#include "search/synth/glimpse.h"

#include "search/plane.h"

enum { MOST_WITHIN_REACH = 64 };

// Degrees by which a look stays within an open end of its sector, and may pass a closed one by rounding.
#define OPEN_MARGIN 1e-6
#define CLOSED_MARGIN (-1e-12)

// Shares of the gap at the episode's start.
#define SAME_POINT 1e-15
#define FARTHEST 1e100

// The directions of a sector in which a robot can be made to see the other, counted from the sector's middle.
typedef struct {
    double low, high;
} Reach;

static double middle_of(const RuleSector *sector) {
    return sector->from + sector->width / 2;
}

// `bearing` is the direction in which it sees the other with its usual deviation, from 0 to 360.
static Reach reach_of(const RuleSector *sector, double bearing, double freedom) {
    double offset = bearing - middle_of(sector);
    offset += 360 * ((offset < -180) - (offset > 180));
    if (sector->width >= 360) {
        return (Reach){offset - freedom, offset + freedom};
    }
    double low = -sector->width / 2 + (sector->from_closed ? CLOSED_MARGIN : OPEN_MARGIN);
    double high = sector->width / 2 - (sector->to_closed ? CLOSED_MARGIN : OPEN_MARGIN);
    return (Reach){clamp(offset - freedom, low, INFINITY), clamp(offset + freedom, -INFINITY, high)};
}

static const RuleSector *draw_sector(Compasses *compasses, const SectorView *view, double bearing) {
    const RuleSector *sectors = compasses->sectors->items + view->first;
    int within[MOST_WITHIN_REACH + 1];
    int count = 0;
    for (int i = 0; i < view->count && count < MOST_WITHIN_REACH; i++) {
        Reach reach = reach_of(&sectors[i], bearing, compasses->freedom);
        within[count] = i;
        count += reach.low <= reach.high && !(sectors[i].bit & compasses->shunned);
    }
    return count ? &sectors[within[random_below(&compasses->random, count)]] : NULL;
}

// Near the middle, a look stays in its sector for the most other rules. Only a `head` gains from looking elsewhere.
static double draw_direction(Compasses *compasses, const RuleSector *sector, Reach reach) {
    if (!rule_heads(sector->rule)) {
        return middle_of(sector) +
               (sector->width < 360 ? clamp(0, reach.low, reach.high) : (reach.low + reach.high) / 2);
    }
    int drawn = random_below(&compasses->random, 4);
    double share = drawn < 3 ? drawn / 2.0 : random_unit(&compasses->random);
    return middle_of(sector) + reach.low + share * (reach.high - reach.low);
}

// `toward` leads from the robot to the other.
static bool look_apart(Compasses *compasses, int robot, const SectorView *view, Vec2 toward, bool draws,
                       Glimpse *look) {
    double sense = compasses->mirrored[robot] ? -1 : 1;
    double bearing = angle_normal(sense * (vec_argument(toward) - compasses->deviations[robot]));
    const RuleSector *sector = look->sector = draws ? draw_sector(compasses, view, bearing) : look->sector;
    if (!sector) {
        return false;
    }
    Reach reach = reach_of(sector, bearing, compasses->freedom);
    bool heads = rule_heads(sector->rule);
    look->direction = draws || !heads ? draw_direction(compasses, sector, reach) : look->direction;
    double departure = sense * angle_signed(bearing - look->direction);
    look->deviation = compasses->deviations[robot] + clamp(departure, -compasses->freedom, compasses->freedom);
    look->ratio = heads ? vec_turn_back(sector->ratio, unit_vector(angle_normal(look->direction))) : sector->ratio;
    look->ratio.y *= sense;
    return reach.low <= reach.high && fabs(departure) <= compasses->freedom - CLOSED_MARGIN;
}

int glimpse_take(Glimpse *look, Compasses *compasses, int robot, const int *lights, Vec2 toward, bool draws) {
    const SectorView *view = sector_map_view(compasses->sectors, lights[robot], lights[1 - robot]);
    if (vec_reach(toward) < SAME_POINT && (draws || !look->sector)) {
        *look = (Glimpse){.deviation = compasses->deviations[robot]};
        return light_after(view->together, lights[robot]);
    }
    bool can = vec_reach(toward) > CLEARLY_APART && vec_reach(toward) < FARTHEST &&
               look_apart(compasses, robot, view, toward, draws, look);
    return can ? light_after(look->sector->rule, lights[robot]) : -1;
}

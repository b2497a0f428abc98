#include "daemon/shortage.h"

#include "base/memory.h"

RobotSupply robot_supply_of(Hub *hub, OwnRobots *own) {
    RobotSupply supply = {.hub = hub, .own = own, .all = own_robots_potential_pool(own, hub)};
    supply.unheld.links = allocate((size_t)supply.all.count, sizeof(Link *));
    for (int i = 0; i < supply.all.count; i++) {
        if (!supply.all.links[i]->is_held) {
            supply.unheld.links[supply.unheld.count++] = supply.all.links[i];
        }
    }
    return supply;
}

void robot_supply_free(RobotSupply *supply) {
    pool_free(&supply->all);
    pool_free(&supply->unheld);
}

static void describe(const RobotSupply *supply, Job *job, Link *const *links) {
    assignment_describe_missing(supply->hub, job->required_robots, links, &job->shortage);
    for (int i = 0; i < supply->hub->link_count; i++) {
        const Link *link = supply->hub->links[i];
        if (link->is_barred && !link->local) {
            text_printf(&job->shortage, " (\"%s\" is set aside since it failed; restart it)", excerpt(link->name).text);
            break;
        }
    }
}

void shortage_assess(const RobotSupply *supply, Job *job) {
    Link *links[MAX_ROBOTS];
    job->missing_robots = pool_choose(&supply->all, job->required_robots, links);
    job->best_penalty = assignment_penalty(job->required_robots, links);
    text_clear(&job->shortage);
    if (job->missing_robots) {
        describe(supply, job, links);
        return;
    }
    own_robots_provide(supply->own, links, job->required_robots->robot_count);
    if (supply->unheld.count < supply->all.count && pool_choose(&supply->unheld, job->required_robots, links) == 0) {
        own_robots_provide(supply->own, links, job->required_robots->robot_count);
    }
}

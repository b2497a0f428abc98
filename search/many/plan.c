#include "search/many/plan.h"

#include "base/memory.h"
#include "search/many/climb.h"
#include "search/many/sample.h"

#include <stdlib.h>

enum { ROUNDS = 4, GLANCE_JOBS = 2, MOST_JOBS_IN_ROUND = 16, LOOKS_PER_ROBOT = 1200 };

typedef struct {
    Aim aim; // none for sampling
    StartStyle style;
    int weight; // its budget, in LOOKS_PER_ROBOT
} Task;

static int list_round(const Space *space, Task *tasks) {
    const Scenario *model = &space->model;
    int count = 0;
    for (int i = 0; i < 2; i++) {
        tasks[count++] = (Task){AIM_NONE, STYLE_ORDINARY, 1};
        tasks[count++] = (Task){AIM_NONE, STYLE_ORDINARY, 1};
        if (model->visibility > 0) {
            tasks[count++] = (Task){.aim = AIM_STRETCH, .weight = 3};
        }
        if (model->keep_apart) {
            tasks[count++] = (Task){.aim = AIM_CROWD, .weight = 1};
        }
        if (model->judge.ask) {
            tasks[count++] = (Task){.aim = AIM_JUDGE, .weight = 1};
        }
    }
    tasks[count++] = (Task){AIM_NONE, STYLE_SCATTERED, 1};
    tasks[count++] = (Task){.aim = AIM_STALL, .weight = 3};
    tasks[count++] = (Task){AIM_NONE, STYLE_ORDINARY, 1};
    // Last, since a fault that only an odd unit of length shows would hide the plainer ones.
    tasks[count++] = (Task){AIM_NONE, STYLE_RESCALED, 1};
    return count;
}

int plan_job_count(const Space *space, int depth) {
    Task tasks[MOST_JOBS_IN_ROUND];
    return depth ? depth * depth * ROUNDS * list_round(space, tasks) : GLANCE_JOBS;
}

bool plan_run_job(const Space *space, int number, Oracle oracle, JobResult *result, Error *error) {
    Task tasks[MOST_JOBS_IN_ROUND];
    int count = list_round(space, tasks);
    Task task = tasks[number % count];
    // A judge is asked at every move, and one question at a time.
    int looks = LOOKS_PER_ROBOT * (space->model.robot_count + 3) / (space->model.judge.ask ? 3 : 1);
    SearchJob job = {.space = space,
                     .oracle = oracle,
                     .random = random_stream(space->model.seed, STREAM_ADVERSARY, (uint64_t)number + 1),
                     .budget = (int64_t)task.weight * looks,
                     .plays = allocate(BATCH, sizeof(Play)),
                     .result = result,
                     .error = error};
    bool answered = task.aim == AIM_NONE ? sample_run(&job, task.style) : climb_run(&job, task.aim);
    free(job.plays);
    return answered;
}

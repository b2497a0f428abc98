// The thread pool and the tree of cancel tokens. Threads wait for each other's events and never for a time, so the
// tests force their interleavings on any machine.
#include "base/memory.h"
#include "platform/thread_pool.h"
#include "tests/unit/suite.h"

#include <pthread.h>
#include <uv.h>

enum { TASKS = 200, MAX_THREADS = 4, NO_TASK = -1 };

typedef struct Fixture {
    ThreadPool pool;
    CancelToken job, tokens[MAX_THREADS];
    bool (*run)(struct Fixture *fixture, int thread, int number); // may be NULL
    int last_to_take;                                             // `take` returns false for this task
    pthread_t caller;

    int numbers[TASKS]; // a task is a pointer into this
    atomic_int started, finished, taken, discarded, ended_threads, watches;
    atomic_int max_pending, run_by_caller, watches_elsewhere, taken_out_of_order, seen_cancelled;
} Fixture;

static void wait_for(const atomic_int *counter, int value) {
    while (*counter < value) {
        uv_sleep(1);
    }
}

static void wait_until_cancelled(Fixture *fixture, int thread) {
    while (!is_cancelled(&fixture->tokens[thread])) {
        uv_sleep(1);
    }
    fixture->seen_cancelled++;
}

static void *next(void *context, int thread) {
    (void)thread;
    Fixture *fixture = context;
    if (fixture->started == TASKS) {
        return NULL;
    }
    int number = fixture->started++;
    int pending = number + 1 - fixture->taken;
    if (pending > fixture->max_pending) {
        fixture->max_pending = pending;
    }
    fixture->numbers[number] = number;
    return &fixture->numbers[number];
}

static bool run(void *context, int thread, void *task) {
    Fixture *fixture = context;
    fixture->run_by_caller += pthread_equal(pthread_self(), fixture->caller) != 0;
    bool needs_later_tasks = !fixture->run || fixture->run(fixture, thread, *(int *)task);
    fixture->finished++;
    return needs_later_tasks;
}

static bool take(void *context, void *task) {
    Fixture *fixture = context;
    int number = *(int *)task;
    fixture->taken_out_of_order += number != fixture->taken;
    fixture->taken++;
    return number != fixture->last_to_take;
}

static void discard(void *context, void *task) {
    (void)task;
    ((Fixture *)context)->discarded++;
}

static void end_thread(void *context, int thread) {
    (void)thread;
    ((Fixture *)context)->ended_threads++;
}

static void watch(void *context) {
    Fixture *fixture = context;
    fixture->watches_elsewhere += !pthread_equal(pthread_self(), fixture->caller);
    fixture->watches++;
}

static void set_up(Fixture *fixture, int threads, bool (*run_task)(Fixture *, int, int)) {
    static const ThreadPoolCallbacks callbacks = {
        .next = next, .run = run, .take = take, .discard = discard, .end_thread = end_thread, .watch = watch};
    *fixture = (Fixture){.pool = {.callbacks = &callbacks,
                                  .context = fixture,
                                  .thread_count = threads,
                                  .tokens = fixture->tokens,
                                  .max_pending = TASKS},
                         .run = run_task,
                         .last_to_take = NO_TASK,
                         .caller = pthread_self()};
    for (int i = 0; i < threads; i++) {
        fixture->tokens[i].parent = &fixture->job;
    }
}

// Also checks what must hold for every use of the pool.
static void run_pool(Fixture *fixture) {
    thread_pool_run(&fixture->pool);
    ck_assert_int_eq(fixture->taken_out_of_order, 0);
    ck_assert_int_eq(fixture->finished, fixture->started);
    ck_assert_int_eq(fixture->taken + fixture->discarded, fixture->started);
    ck_assert_int_le(fixture->max_pending, fixture->pool.max_pending);
    ck_assert_int_eq(fixture->watches_elsewhere, 0);
}

static bool finish_the_first_task_last(Fixture *fixture, int thread, int number) {
    (void)thread;
    if (number == 0) {
        wait_for(&fixture->finished, TASKS - 1);
    }
    return true;
}

START_TEST(results_are_taken_in_the_order_of_their_tasks) {
    Fixture fixture;
    set_up(&fixture, _i, finish_the_first_task_last);
    run_pool(&fixture);
    ck_assert_int_eq(fixture.taken, TASKS);
    ck_assert_int_eq(fixture.ended_threads, _i);
    ck_assert_int_eq(fixture.run_by_caller, 0);
}
END_TEST

// Task 1 ends the work while tasks 0, 2 and 3 are running.
static bool end_at_the_second_task(Fixture *fixture, int thread, int number) {
    wait_for(&fixture->started, MAX_THREADS);
    if (number == 0) {
        wait_for(&fixture->seen_cancelled, 2);
        ck_assert(!is_cancelled(&fixture->tokens[thread]));
    } else if (number > 1) {
        wait_until_cancelled(fixture, thread);
    }
    return number != 1;
}

START_TEST(a_decisive_task_cancels_later_tasks_and_not_earlier_ones) {
    Fixture fixture;
    set_up(&fixture, MAX_THREADS, end_at_the_second_task);
    run_pool(&fixture);
    ck_assert_int_eq(fixture.taken, 2);
    ck_assert_int_eq(fixture.discarded, 2);
    ck_assert(!is_cancelled(&fixture.job));
}
END_TEST

// Task 2 is decisive at once, and task 1 only after that has cancelled task 3.
static bool end_twice(Fixture *fixture, int thread, int number) {
    wait_for(&fixture->started, MAX_THREADS);
    if (number == 3) {
        wait_until_cancelled(fixture, thread);
    } else if (number < 2) {
        wait_for(&fixture->seen_cancelled, 1);
    }
    return number == 0 || number == 3;
}

START_TEST(the_lowest_decisive_task_counts_even_if_it_ends_later) {
    Fixture fixture;
    set_up(&fixture, MAX_THREADS, end_twice);
    run_pool(&fixture);
    ck_assert_int_eq(fixture.taken, 2);
    ck_assert_int_eq(fixture.discarded, 2);
}
END_TEST

START_TEST(take_can_end_the_work) {
    Fixture fixture;
    set_up(&fixture, MAX_THREADS, finish_the_first_task_last);
    fixture.last_to_take = 10;
    run_pool(&fixture);
    ck_assert_int_eq(fixture.taken, 11);
    ck_assert_int_eq(fixture.discarded, TASKS - 11);
}
END_TEST

static bool cancel_the_job(Fixture *fixture, int thread, int number) {
    if (number == MAX_THREADS - 1) {
        cancel_request(&fixture->job, CANCEL_SIGNAL);
    }
    wait_until_cancelled(fixture, thread);
    return true;
}

START_TEST(cancelling_the_job_reaches_running_tasks_and_starts_no_more) {
    Fixture fixture;
    set_up(&fixture, MAX_THREADS, cancel_the_job);
    run_pool(&fixture);
    ck_assert_int_eq(fixture.started, MAX_THREADS);
    ck_assert_int_eq(fixture.taken, MAX_THREADS);
}
END_TEST

START_TEST(a_job_that_is_already_cancelled_starts_nothing) {
    Fixture fixture;
    set_up(&fixture, MAX_THREADS, NULL);
    cancel_request(&fixture.job, CANCEL_REQUEST);
    run_pool(&fixture);
    ck_assert_int_eq(fixture.started, 0);
    ck_assert_int_eq(fixture.ended_threads, MAX_THREADS);
}
END_TEST

START_TEST(the_tokens_of_an_earlier_use_are_cleared) {
    Fixture fixture;
    set_up(&fixture, 1, NULL);
    cancel_request(&fixture.tokens[0], CANCEL_REQUEST);
    run_pool(&fixture);
    ck_assert_int_eq(fixture.taken, TASKS);
}
END_TEST

// The first task stays until the queue is full, and then for two calls of `watch`, in which the other threads could
// start too many tasks.
static bool hold_up_the_queue(Fixture *fixture, int thread, int number) {
    (void)thread;
    if (number == 0) {
        wait_for(&fixture->finished, fixture->pool.max_pending - 1);
        wait_for(&fixture->watches, fixture->watches + 2);
    }
    return true;
}

static const int QUEUE_SIZES[] = {1, 2, 7};

START_TEST(a_slow_task_leaves_a_bounded_number_pending) {
    Fixture fixture;
    set_up(&fixture, MAX_THREADS, hold_up_the_queue);
    fixture.pool.max_pending = QUEUE_SIZES[_i];
    run_pool(&fixture);
    ck_assert_int_eq(fixture.max_pending, QUEUE_SIZES[_i]);
    ck_assert_int_eq(fixture.taken, TASKS);
}
END_TEST

START_TEST(the_calling_thread_can_do_all_the_work) {
    Fixture fixture;
    set_up(&fixture, MAX_THREADS, NULL);
    fixture.pool.uses_calling_thread = true;
    run_pool(&fixture);
    ck_assert_int_eq(fixture.run_by_caller, TASKS);
    ck_assert_int_eq(fixture.taken, TASKS);
    ck_assert_int_eq(fixture.ended_threads, 1);
    ck_assert_int_eq(fixture.watches, 0);
}
END_TEST

START_TEST(cancellation_goes_down_the_tree_only) {
    CancelToken root = {0};
    CancelToken child = {.parent = &root}, sibling = {.parent = &root};
    CancelToken grandchild = {.parent = &child};
    ck_assert(!is_cancelled(NULL) && !is_cancelled(&grandchild));
    cancel_request(&child, CANCEL_REQUEST);
    ck_assert_int_eq(cancel_reason(&grandchild), CANCEL_REQUEST);
    ck_assert(!is_cancelled(&root) && !is_cancelled(&sibling));
}
END_TEST

START_TEST(a_token_keeps_its_first_reason) {
    CancelToken token = {0};
    cancel_request(&token, CANCEL_REQUEST);
    cancel_request(&token, CANCEL_SIGNAL);
    ck_assert_int_eq(cancel_reason(&token), CANCEL_REQUEST);
}
END_TEST

static uint64_t clock_ns;

static uint64_t read_clock(void) {
    return clock_ns;
}

START_TEST(a_time_limit_cancels_at_its_deadline_and_a_signal_outranks_it) {
    CancelToken process = {0};
    CancelToken limit = {.parent = &process, .now_ns = read_clock, .deadline_ns = 100};
    CancelToken thread = {.parent = &limit};
    clock_ns = 99;
    ck_assert(!is_cancelled(&thread));
    clock_ns = 100;
    ck_assert_int_eq(cancel_reason(&thread), CANCEL_TIME_LIMIT);
    ck_assert(!is_cancelled(&process));
    cancel_request(&process, CANCEL_SIGNAL);
    ck_assert_int_eq(cancel_reason(&thread), CANCEL_SIGNAL);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, results_are_taken_in_the_order_of_their_tasks, 2, MAX_THREADS + 1);
    tcase_add_test(tests, a_decisive_task_cancels_later_tasks_and_not_earlier_ones);
    tcase_add_test(tests, the_lowest_decisive_task_counts_even_if_it_ends_later);
    tcase_add_test(tests, take_can_end_the_work);
    tcase_add_test(tests, cancelling_the_job_reaches_running_tasks_and_starts_no_more);
    tcase_add_test(tests, a_job_that_is_already_cancelled_starts_nothing);
    tcase_add_test(tests, the_tokens_of_an_earlier_use_are_cleared);
    tcase_add_loop_test(tests, a_slow_task_leaves_a_bounded_number_pending, 0, COUNT_OF(QUEUE_SIZES));
    tcase_add_test(tests, the_calling_thread_can_do_all_the_work);
    tcase_add_test(tests, cancellation_goes_down_the_tree_only);
    tcase_add_test(tests, a_token_keeps_its_first_reason);
    tcase_add_test(tests, a_time_limit_cancels_at_its_deadline_and_a_signal_outranks_it);
}

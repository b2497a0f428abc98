// A trace has no line for a message. It has a line for each link fault that hits one, written when the message is sent,
// so a message is put together from those lines. One that no fault hits takes no time, and has no span. A loss to a
// partition or to a dead robot has no line either, and is worked out from the spans of those faults.
#include "view/history/spans.h"

#include "base/growth.h"

#include <assert.h>
#include <stdlib.h>

const char *const SPAN_NAMES[] = {"wait", "move", "stay", "message", "resend", "fault", NULL};

enum { SPANS_PER_BLOCK = 1024, MAX_BLOCKS_IN_MEMORY = 64, MAX_IN_FLIGHT = 16 };
// Each listed resend may add a loss too.
enum { MAX_SPANS_PER_LINE = MAX_IN_FLIGHT + 2 * MAX_LISTED_RESENDS + 4 };

typedef struct SpanBlock {
    double from_ms, to_ms;
} SpanBlock;

typedef struct {
    double from_ms, to_ms;
} Interval;

typedef struct RobotSpans {
    Span cycle; // the present part of its cycle
    bool is_in_cycle;
    Span outage;
    bool is_in_outage;
    bool loses_activation; // the look's activation was lost at once, with no line
    Resends resends;       // of this activation, as far as the lines of link faults have shown them
    Interval cut[2], down; // its latest partition in each direction, and the latest time without a process
    Span in_flight[MAX_IN_FLIGHT];
    int in_flight_count;

    // About the last message in flight: the entry of its last line, the kinds of its lines as bits, and the place in
    // the scenario's faults after the one that wrote that line.
    size_t message_entry;
    unsigned message_faults;
    int next_fault;
} RobotSpans;

// A fault that is in force for a stretch of the run. Its span begins at INFINITY until its look `at` has come.
typedef struct ScheduledFault {
    Span span;
    double at_ms;
    int64_t at, until;
    int id;
    bool is_shown;
} ScheduledFault;

static void finish(Spans *spans, Span span) {
    SpanList *list = &spans->finished;
    size_t number = list->count / SPANS_PER_BLOCK;
    if (list->count % SPANS_PER_BLOCK == 0) {
        list->blocks = grow_array(list->blocks, number, sizeof(SpanBlock));
        list->blocks[number] = (SpanBlock){INFINITY, 0};
        if (number % MAX_BLOCKS_IN_MEMORY == 0) {
            mapped_array_release_pages(&list->array);
        }
    }
    SpanBlock *block = &list->blocks[number];
    *block = (SpanBlock){fmin(block->from_ms, span.from_ms), fmax(block->to_ms, span.to_ms)};
    assert((list->count + 1) * sizeof(Span) <= list->array.bytes);
    ((Span *)list->array.items)[list->count++] = span;
}

static Span span_of(SpanKind kind, int robot, size_t entry, double from_ms, double to_ms) {
    return (Span){from_ms, to_ms, entry, (int16_t)robot, (uint8_t)kind, .direction = BOTH_DIRECTIONS};
}

static bool acts_on_messages(FaultKind kind) {
    return kind >= FAULT_DROP && kind <= FAULT_DELAY;
}

// Takes the faults whose span is in their description, and not in their lines. A link fault that lasts the whole run is
// not shown, since its messages show it.
static void schedule(Spans *spans, const Fault *fault, size_t entry) {
    int id = ++spans->fault_count;
    bool is_limited = entry > 0 || fault_is_scheduled_by_time(fault) || fault->at > 0 || fault->until != FOREVER;
    bool lasts = fault->kind == FAULT_BYZANTINE || fault->kind == FAULT_COMPASS || fault->kind == FAULT_SENSOR;
    if ((!lasts && !acts_on_messages(fault->kind)) || fault->until <= spans->looks) {
        return;
    }
    double from_ms = fault->at <= spans->looks ? fmax(fault->at_ms, spans->now_ms) : INFINITY;
    Span span = span_of(SPAN_FAULT, fault->robot, entry, from_ms, fault_end_ms(fault));
    span.fault = (uint8_t)fault->kind;
    span.direction = (uint8_t)fault->direction;
    spans->scheduled = grow_array(spans->scheduled, spans->scheduled_count, sizeof(ScheduledFault));
    spans->scheduled[spans->scheduled_count++] =
        (ScheduledFault){span, fault->at_ms, fault->at, fault->until, id, lasts || is_limited};
}

static void count_look(Spans *spans) {
    spans->looks++;
    for (size_t i = 0; i < spans->scheduled_count; i++) {
        ScheduledFault *fault = &spans->scheduled[i];
        if (fault->at == spans->looks) {
            fault->span.from_ms = fmax(fault->at_ms, spans->now_ms);
        } else if (fault->until == spans->looks) {
            fault->span.to_ms = fmin(fault->span.to_ms, spans->now_ms);
        }
    }
}

void spans_init(Spans *spans, const Scenario *scenario) {
    assert(scenario_has_times(scenario));
    *spans = (Spans){.scenario = scenario, .robots = allocate((size_t)scenario->robot_count, sizeof(RobotSpans))};
    for (int i = 0; i < scenario->fault_count; i++) {
        schedule(spans, &scenario->faults[i], 0);
    }
}

void spans_free(Spans *spans) {
    mapped_array_free(&spans->finished.array);
    free(spans->finished.blocks);
    free(spans->robots);
    free(spans->scheduled);
}

bool spans_reserve(Spans *spans, const char *folder, Error *error) {
    SpanList *list = &spans->finished;
    return mapped_array_reserve(&list->array, (list->count + MAX_SPANS_PER_LINE) * sizeof(Span), folder, error);
}

static bool contains(Interval interval, double t_ms) {
    return interval.from_ms <= t_ms && t_ms < interval.to_ms;
}

static bool is_unreachable(const RobotSpans *robot, LinkDirection direction, double t_ms) {
    return contains(robot->cut[direction], t_ms) || (direction == TO_ROBOT && contains(robot->down, t_ms));
}

// Whether a message gets through is known only once the trace has passed its arrival.
static Span on_arrival(const RobotSpans *robot, Span message) {
    message.is_lost = message.is_lost || is_unreachable(robot, (LinkDirection)message.direction, message.to_ms);
    return message;
}

// Finishes the messages that have arrived. If none has and there is no room for another, the oldest goes early.
static void finish_messages(Spans *spans, RobotSpans *robot, bool needs_room) {
    int kept = 0;
    for (int i = 0; i < robot->in_flight_count; i++) {
        if (robot->in_flight[i].to_ms < spans->now_ms ||
            (needs_room && i == 0 && robot->in_flight_count == MAX_IN_FLIGHT)) {
            finish(spans, on_arrival(robot, robot->in_flight[i]));
        } else {
            robot->in_flight[kept++] = robot->in_flight[i];
        }
    }
    robot->in_flight_count = kept;
}

static Span lost_activation(const RobotSpans *robot, double t_ms) {
    Span span = span_of(SPAN_MESSAGE, robot->cycle.robot, robot->cycle.entry, t_ms, t_ms);
    span.direction = TO_ROBOT;
    span.is_lost = true;
    return span;
}

static bool is_waiting(const RobotSpans *robot) {
    return robot->is_in_cycle && robot->cycle.kind == SPAN_WAIT;
}

static void end_cycle_part(Spans *spans, RobotSpans *robot) {
    if (!robot->is_in_cycle) {
        return;
    }
    robot->cycle.to_ms = spans->now_ms;
    finish(spans, robot->cycle);
    // A Byzantine robot has its answer at once, and is sent nothing.
    if (robot->loses_activation && robot->cycle.from_ms < spans->now_ms) {
        finish(spans, lost_activation(robot, robot->cycle.from_ms));
    }
    robot->is_in_cycle = robot->loses_activation = false;
}

static void begin_cycle_part(Spans *spans, int index, SpanKind kind, size_t entry) {
    RobotSpans *robot = &spans->robots[index];
    end_cycle_part(spans, robot);
    robot->cycle = span_of(kind, index, entry, spans->now_ms, INFINITY);
    robot->is_in_cycle = true;
    robot->loses_activation = kind == SPAN_WAIT && is_unreachable(robot, TO_ROBOT, spans->now_ms);
    robot->resends.count = 0;
}

// Adds the resends that only the compute line tells of. No link fault hit them, so they arrived or were lost at once.
static void add_listed_resends(Spans *spans, const RobotSpans *robot, const Resends *listed) {
    int shown = 0;
    for (int i = 0; i < listed->count && is_waiting(robot); i++) {
        double t_ms = listed->times_ms[i];
        if (shown < robot->resends.count && robot->resends.times_ms[shown] == t_ms) {
            shown++;
            continue;
        }
        finish(spans, span_of(SPAN_RESEND, robot->cycle.robot, robot->cycle.entry, t_ms, t_ms));
        if (is_unreachable(robot, TO_ROBOT, t_ms)) {
            finish(spans, lost_activation(robot, t_ms));
        }
    }
}

// Returns the place of the first fault from `first` on that can have written the line, or -1.
static int find_fault(const Scenario *scenario, int first, const TraceLine *line) {
    for (int i = first; i < scenario->fault_count; i++) {
        const Fault *fault = &scenario->faults[i];
        if (fault->kind == line->fault_kind && (fault->robot == EVERY_ROBOT || fault->robot == line->step.robot) &&
            (fault->direction == BOTH_DIRECTIONS || fault->direction == line->direction) &&
            fault->at_ms <= line->t_ms && line->t_ms < fault_end_ms(fault)) {
            return i;
        }
    }
    return -1;
}

// The lines of one message follow each other in the order of the scenario's faults, and then of those that were added
// to the live run. A lost message may be sent again at the same instant, and that order then starts anew.
static bool continues_message(const Spans *spans, const RobotSpans *robot, const TraceLine *line, size_t entry) {
    const Span *last = robot->in_flight_count ? &robot->in_flight[robot->in_flight_count - 1] : NULL;
    if (!last || robot->message_entry + 1 != entry || last->from_ms != line->t_ms ||
        last->direction != line->direction) {
        return false;
    }
    if (!last->is_lost || spans->scenario->resend_ms > 0) {
        return true;
    }
    return find_fault(spans->scenario, 0, line) >= 0 ? find_fault(spans->scenario, robot->next_fault, line) >= 0
                                                     : !(robot->message_faults >> line->fault_kind & 1);
}

static void begin_message(Spans *spans, const TraceLine *line, size_t entry) {
    RobotSpans *robot = &spans->robots[line->step.robot];
    finish_messages(spans, robot, true);
    Span message = span_of(SPAN_MESSAGE, line->step.robot, entry, line->t_ms, line->t_ms);
    message.direction = (uint8_t)line->direction;
    robot->in_flight[robot->in_flight_count++] = message;
    robot->message_faults = 0;
    robot->next_fault = 0;
    if (line->direction != TO_ROBOT || !is_waiting(robot)) {
        return;
    }
    if (line->t_ms == robot->cycle.from_ms) {
        robot->loses_activation = false; // this message's own span tells
    } else {
        finish(spans, span_of(SPAN_RESEND, line->step.robot, entry, line->t_ms, line->t_ms));
        if (robot->resends.count < MAX_LISTED_RESENDS) {
            robot->resends.times_ms[robot->resends.count++] = line->t_ms;
        }
    }
}

static void add_message_fault(Spans *spans, const TraceLine *line, size_t entry) {
    RobotSpans *robot = &spans->robots[line->step.robot];
    if (!continues_message(spans, robot, line, entry)) {
        begin_message(spans, line, entry);
    }
    int listed = find_fault(spans->scenario, robot->next_fault, line);
    robot->next_fault = listed >= 0 ? listed + 1 : spans->scenario->fault_count;
    robot->message_entry = entry;
    robot->message_faults |= 1U << line->fault_kind;
    Span *message = &robot->in_flight[robot->in_flight_count - 1];
    bool is_dropped = robot->message_faults >> FAULT_DROP & 1;
    message->to_ms = is_dropped ? message->from_ms : fmax(message->to_ms, line->t_ms + line->ms);
    message->is_lost = is_dropped || robot->message_faults >> FAULT_TRUNCATE & 1;
    message->is_duplicated = !is_dropped && robot->message_faults >> FAULT_DUPLICATE & 1;
}

static void extend(Interval *interval, const Span *span) {
    *interval = (Interval){span->from_ms <= interval->to_ms ? interval->from_ms : span->from_ms,
                           fmax(interval->to_ms, span->to_ms)};
}

// The one place that says how long a fault's line lasts.
static void add_fault(Spans *spans, const TraceLine *line, size_t entry) {
    RobotSpans *robot = &spans->robots[line->step.robot];
    Span span = span_of(SPAN_FAULT, line->step.robot, entry, line->t_ms, line->t_ms + line->ms);
    span.fault = (uint8_t)line->fault_kind;
    switch (line->fault_kind) {
    case FAULT_KILL: // under the wall clock, the trace does not say how long the restart took
        span.to_ms += spans->scenario->clock == CLOCK_SIMULATED ? spans->scenario->restart_ms : 0;
        extend(&robot->down, &span);
        break;
    case FAULT_PARTITION:
        span.direction = (uint8_t)line->direction;
        for (LinkDirection way = TO_ROBOT; way < BOTH_DIRECTIONS; way++) {
            if (line->direction == way || line->direction == BOTH_DIRECTIONS) {
                extend(&robot->cut[way], &span);
            }
        }
        break;
    case FAULT_CRASH:
        span.to_ms = INFINITY;
        end_cycle_part(spans, robot);
        break;
    case FAULT_OUTAGE:
        robot->outage = span;
        robot->outage.to_ms = INFINITY;
        robot->is_in_outage = true;
        return;
    case FAULT_PAUSE:
    case FAULT_DISPLACE:
        break;
    default:
        if (acts_on_messages(line->fault_kind) && line->direction != BOTH_DIRECTIONS) {
            add_message_fault(spans, line, entry);
        }
        return; // see schedule
    }
    finish(spans, span);
    // A fault that fires at a look does so before the activation is sent.
    if (is_waiting(robot) && robot->cycle.from_ms == line->t_ms) {
        robot->loses_activation = is_unreachable(robot, TO_ROBOT, line->t_ms);
    }
}

// Under the wall clock, the return tells how long the robot had been away before that was noticed.
static void end_outage(Spans *spans, const TraceLine *line) {
    RobotSpans *robot = &spans->robots[line->step.robot];
    if (robot->is_in_outage) {
        double left_ms = spans->scenario->clock == CLOCK_WALL ? fmax(0, line->t_ms - line->outage_ms) : INFINITY;
        robot->outage.from_ms = fmin(robot->outage.from_ms, left_ms);
        robot->outage.to_ms = line->t_ms;
        finish(spans, robot->outage);
    }
    robot->is_in_outage = false;
}

// The line of a kill, a pause or a partition does not say which fault wrote it. So all of that kind end here, on the
// robots that the ended fault is aimed at.
static void end_interruptions(Spans *spans, const Fault *fault, double t_ms) {
    Span *items = spans->finished.array.items;
    for (size_t i = 0; i < spans->finished.count; i++) {
        Span *span = &items[i];
        if (spans->finished.blocks[i / SPANS_PER_BLOCK].to_ms <= t_ms || span->kind != SPAN_FAULT ||
            span->fault != fault->kind || span->to_ms <= t_ms ||
            (fault->robot != EVERY_ROBOT && fault->robot != span->robot)) {
            continue;
        }
        RobotSpans *robot = &spans->robots[span->robot];
        span->to_ms = t_ms;
        robot->down.to_ms = fault->kind == FAULT_KILL ? t_ms : robot->down.to_ms;
        for (LinkDirection way = TO_ROBOT; way < BOTH_DIRECTIONS && fault->kind == FAULT_PARTITION; way++) {
            robot->cut[way].to_ms = fmin(robot->cut[way].to_ms, t_ms);
        }
    }
}

static void end_fault(Spans *spans, const TraceLine *line) {
    for (size_t i = 0; i < spans->scheduled_count; i++) {
        ScheduledFault *fault = &spans->scheduled[i];
        if (fault->id == line->fault_id) {
            fault->span.to_ms = fmin(fault->span.to_ms, line->t_ms);
            fault->is_shown = true;
        }
    }
    if (fault_is_signal(line->fault.kind) || line->fault.kind == FAULT_PARTITION) {
        end_interruptions(spans, &line->fault, line->t_ms);
    }
}

void spans_add_line(Spans *spans, const TraceLine *line, size_t entry) {
    spans->now_ms = fmax(spans->now_ms, line->t_ms);
    if (line->kind == EVENT_INJECT) {
        schedule(spans, &line->fault, entry);
    } else if (line->kind == EVENT_END_FAULT) {
        end_fault(spans, line);
    } else if (line->kind == EVENT_RETURN) {
        end_outage(spans, line);
    }
    if (line->kind > EVENT_STOP && line->kind != EVENT_FAULT) {
        return;
    }
    RobotSpans *robot = &spans->robots[line->step.robot];
    finish_messages(spans, robot, false);
    if (line->kind == EVENT_LOOK) {
        begin_cycle_part(spans, line->step.robot, SPAN_WAIT, entry);
        count_look(spans);
    } else if (line->kind == EVENT_COMPUTE) {
        add_listed_resends(spans, robot, &line->resends);
        begin_cycle_part(spans, line->step.robot, vec_is_zero(line->move.target) ? SPAN_STAY : SPAN_MOVE, entry);
    } else if (line->kind == EVENT_STOP) {
        end_cycle_part(spans, robot);
    } else if (line->kind == EVENT_FAULT) {
        add_fault(spans, line, entry);
    }
}

size_t spans_first_waiting_look(const Spans *spans) {
    size_t first = SIZE_MAX;
    for (const RobotSpans *robot = spans->robots; robot < spans->robots + spans->scenario->robot_count; robot++) {
        first = is_waiting(robot) && robot->cycle.entry < first ? robot->cycle.entry : first;
    }
    return first;
}

static void offer(const SpanSearch *search, Span span) {
    if (span.from_ms <= search->to_ms && span.to_ms >= search->from_ms && span.from_ms <= span.to_ms &&
        span.entry < search->entry_count) {
        search->visit(search->context, &span);
    }
}

static void search_finished(const SpanList *list, const SpanSearch *search) {
    const Span *items = list->array.items;
    int blocks_read = 0;
    for (size_t first = 0; first < list->count; first += SPANS_PER_BLOCK) {
        SpanBlock block = list->blocks[first / SPANS_PER_BLOCK];
        if (block.from_ms > search->to_ms || block.to_ms < search->from_ms) {
            continue;
        }
        for (size_t i = first; i < first + SPANS_PER_BLOCK && i < list->count; i++) {
            offer(search, items[i]);
        }
        if (++blocks_read % MAX_BLOCKS_IN_MEMORY == 0) {
            mapped_array_release_pages(&list->array);
        }
    }
}

void spans_search(const Spans *spans, const SpanSearch *search) {
    for (size_t i = 0; i < spans->scheduled_count; i++) {
        if (spans->scheduled[i].is_shown) {
            offer(search, spans->scheduled[i].span);
        }
    }
    search_finished(&spans->finished, search);
    for (const RobotSpans *robot = spans->robots; robot < spans->robots + spans->scenario->robot_count; robot++) {
        for (int i = 0; i < robot->in_flight_count; i++) {
            offer(search, on_arrival(robot, robot->in_flight[i]));
        }
        if (robot->is_in_cycle) {
            offer(search, robot->cycle);
        }
        if (robot->is_in_outage) {
            offer(search, robot->outage);
        }
        if (robot->loses_activation) {
            offer(search, lost_activation(robot, robot->cycle.from_ms));
        }
    }
}

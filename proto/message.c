#include "proto/message.h"

#include "base/encoding.h"
#include "base/fields.h"
#include "base/json_writer.h"

#include <assert.h>
#include <float.h>
#include <string.h>

cJSON *message_parse(const char *body, size_t size, Error *error) {
    static const char *const fields[] = {
        "type",       "id",          "robot",    "target",       "snapshot",   "algorithm",   "state",       "light",
        "lights",     "colors",      "coin",     "multiplicity", "visibility", "terminate",   "token",       "protocol",
        "controller", "algorithms",  "message",  "silent",       "batch",      "activations", "restart",     "moves",
        "progress",   "progress_ms", "answered", "faults",       "kind",       "ms",          "light_model", NULL};
    return json_read_open(body, size, fields, error);
}

void sight_write(const Activation *activation, Text *out) {
    json_write_points(json_key(out, "snapshot"), activation->snapshot, activation->count);
    if (activation->colors > 1 && activation->light_model != LIGHTS_EXTERNAL) {
        json_add_int(out, "light", activation->light);
    }
    if (activation->colors > 1 && activation->light_model != LIGHTS_INTERNAL) {
        json_write_ints(json_key(out, "lights"), activation->lights, activation->count);
    }
    if (activation->has_coin) {
        json_add_number(out, "coin", activation->coin);
    }
}

static void write_algorithm(const AlgorithmSpec *algorithm, Text *out) {
    json_open_object(out);
    json_add_string(out, "name", algorithm->name);
    json_add_number(out, "phi_deg", algorithm->phi);
    json_add_bool(out, "terminate", algorithm->terminate);
    if (algorithm->rules[0]) {
        json_add_string(out, "rules", algorithm->rules);
    }
    json_close_object(out);
}

void activation_write(const Activation *activation, const char *id, Text *out) {
    json_open_object(out);
    json_add_string(out, "type", "activate");
    json_add_string(out, "id", id);
    write_algorithm(activation->algorithm, json_key(out, "algorithm"));
    sight_write(activation, out);
    if (activation->colors > 1) {
        json_add_int(out, "colors", activation->colors);
    }
    if (activation->light_model != LIGHTS_FULL) {
        json_add_string(out, "light_model", LIGHT_MODEL_NAMES[activation->light_model]);
    }
    if (activation->multiplicity != MULTIPLICITY_STRONG) {
        json_add_string(out, "multiplicity", MULTIPLICITY_NAMES[activation->multiplicity]);
    }
    if (activation->visibility > 0) {
        json_add_number(out, "visibility", activation->visibility);
    }
    json_close_object(out);
}

size_t batch_write(const Batch *batch, const char *id, Text *out) {
    assert(batch->count > 0);
    json_open_object(out);
    json_add_string(out, "type", "batch");
    json_add_string(out, "id", id);
    json_add_true_if(out, "restart", batch->restarts);
    if (batch->progress_ms > 0) {
        json_add_int(out, "progress_ms", batch->progress_ms);
    }
    json_open_array(json_key(out, "activations"));
    size_t written = 0;
    for (; written < batch->count && written < MAX_BATCH && out->length < MAX_MESSAGE_BYTES / 2; written++) {
        activation_write(&batch->activations[written], id, json_item(out));
    }
    json_close_array(out);
    json_close_object(out);
    return written;
}

static bool read_algorithm(const cJSON *item, AlgorithmSpec *algorithm, Error *error) {
    algorithm->rules[0] = '\0';
    algorithm->phi = 0;
    algorithm->terminate = false;
    return (require_field(item, "name", error) &&
            read_string(json_get(item, "name"), algorithm->name, sizeof algorithm->name, error) &&
            read_angle(json_get(item, "phi_deg"), 0, 180, &algorithm->phi, error) &&
            read_bool(json_get(item, "terminate"), &algorithm->terminate, error) &&
            read_string(json_get(item, "rules"), algorithm->rules, sizeof algorithm->rules, error)) ||
           FAIL_IN(error, "algorithm");
}

static bool read_snapshot(const cJSON *message, ReceivedActivation *received, Error *error) {
    const cJSON *points = json_get(message, "snapshot");
    const cJSON *lights = json_get(message, "lights");
    int count = cJSON_GetArraySize(points);
    if (!cJSON_IsArray(points) || count > MAX_ROBOTS) {
        return FAIL(error, "snapshot: must be a list of at most %d points", MAX_ROBOTS);
    }
    if (lights && (!cJSON_IsArray(lights) || cJSON_GetArraySize(lights) != count)) {
        return FAIL(error, "lights: must have one colour for each point of the snapshot");
    }
    const cJSON *light = lights ? lights->child : NULL;
    int i = 0;
    for (const cJSON *point = points->child; point; point = point->next, light = light ? light->next : NULL, i++) {
        received->lights[i] = 0;
        if (!read_point(point, &received->snapshot[i], error) ||
            !read_int(light, 0, MAX_COLORS - 1, &received->lights[i], error)) {
            return FAIL_IN(error, "snapshot[%d]", i);
        }
    }
    received->activation.count = count;
    return true;
}

bool activation_read(const cJSON *message, ReceivedActivation *received, Error *error) {
    Activation *activation = &received->activation;
    *activation = (Activation){.algorithm = &received->algorithm,
                               .snapshot = received->snapshot,
                               .lights = received->lights,
                               .colors = json_get(message, "light") ? MAX_COLORS : 1,
                               .has_coin = json_get(message, "coin") != NULL};
    int multiplicity = MULTIPLICITY_STRONG;
    int light_model = LIGHTS_FULL;
    bool valid = read_algorithm(json_get(message, "algorithm"), &received->algorithm, error) &&
                 read_snapshot(message, received, error) &&
                 read_int(json_get(message, "colors"), 1, MAX_COLORS, &activation->colors, error) &&
                 read_int(json_get(message, "light"), 0, activation->colors - 1, &activation->light, error) &&
                 read_name(json_get(message, "multiplicity"), MULTIPLICITY_NAMES, "detection", &multiplicity, error) &&
                 read_name(json_get(message, "light_model"), LIGHT_MODEL_NAMES, "light model", &light_model, error) &&
                 read_number(json_get(message, "visibility"), 0, DBL_MAX, &activation->visibility, error) &&
                 read_number(json_get(message, "coin"), 0, 1, &activation->coin, error);
    activation->light_model = (LightModel)light_model;
    activation->multiplicity = (Multiplicity)multiplicity;
    return valid;
}

void move_write(const Move *move, Text *out) {
    json_add_point(out, "target", move->target);
    if (move->state[0]) {
        json_add_string(out, "state", move->state);
    }
    if (move->light != KEEP_LIGHT) {
        json_add_int(out, "light", move->light);
    }
    json_add_true_if(out, "terminate", move->terminate);
}

void move_write_object(const Move *move, Text *out) {
    json_open_object(out);
    move_write(move, out);
    json_close_object(out);
}

static bool read_state(const cJSON *item, Move *move, Error *error) {
    Text label = {0};
    if (cJSON_IsNumber(item) && isfinite(item->valuedouble)) {
        text_add_number(&label, item->valuedouble);
    } else if (cJSON_IsString(item)) {
        text_add(&label, item->valuestring);
    } else {
        return !item || FAIL(error, "state: must be a string");
    }
    size_t kept = 0;
    while (kept < label.length) {
        size_t size = utf8_sequence_size(label.data + kept, label.length - kept);
        if (size == 0 || kept + size >= sizeof move->state) {
            break;
        }
        kept += size;
    }
    memcpy(move->state, label.data, kept);
    text_free(&label);
    return true;
}

bool move_read(const cJSON *message, Move *move, Error *error) {
    *move = (Move){.light = KEEP_LIGHT};
    return require_field(message, "target", error) && read_point(json_get(message, "target"), &move->target, error) &&
           read_state(json_get(message, "state"), move, error) &&
           read_bool(json_get(message, "terminate"), &move->terminate, error) &&
           read_int(json_get(message, "light"), 0, MAX_COLORS - 1, &move->light, error);
}

void moves_write(const Move *moves, size_t count, Text *out) {
    json_open_array(json_key(out, "moves"));
    for (size_t i = 0; i < count; i++) {
        move_write_object(&moves[i], json_item(out));
    }
    json_close_array(out);
}

bool moves_read(const cJSON *message, size_t count, int colors, Move *moves, Error *error) {
    const cJSON *list = json_get(message, "moves");
    if (!cJSON_IsArray(list) || (size_t)cJSON_GetArraySize(list) != count) {
        return FAIL(error, "moves: must be a list of %zu, one for each activation of the batch", count);
    }
    size_t i = 0;
    for (const cJSON *item = list->child; item; item = item->next, i++) {
        if (!move_read(item, &moves[i], error) || !move_check(&moves[i], colors, error)) {
            return FAIL_IN(error, "moves[%zu]", i);
        }
    }
    return true;
}

bool move_check(const Move *move, int colors, Error *error) {
    if (!isfinite(move->target.x) || !isfinite(move->target.y)) {
        return FAIL(error, "target: must be finite");
    }
    return move->light < colors ||
           FAIL(error, "light: colour %d is out of range, as the run has colours 0 to %d; raise --colors", move->light,
                colors - 1);
}

bool activation_remove_log_label(Text *activation) {
    char *member = strstr(activation->data, ",\"" LOG_LABEL "\":");
    if (member) {
        text_end_at(activation, member);
        json_close_object(activation);
    }
    return member != NULL;
}

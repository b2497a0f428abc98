// Whatever a robot is sent, its next request must be JSON that the scheduler can read.
#include "robotd/request.h"
#include "tests/fuzz/fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    Error error;
    Move move;
    cJSON *message = json_read((const char *)data, size, &error);
    if (!message) {
        return 0;
    }
    move_read(message, &move, &error);
    Text request = {0};
    request_write_answer(&(Sender){.name = "robot"}, message, &(Text){0}, &request);
    cJSON *answer = json_read(request.data, request.length, &error);
    assert(answer && (json_get(answer, "message") || move_read(answer, &move, &error)));
    cJSON_Delete(answer);
    request_write_moves(&(Sender){.name = "robot"}, message, &request);
    answer = json_read(request.data, request.length, &error);
    static Move moves[MAX_BATCH];
    size_t count = (size_t)cJSON_GetArraySize(json_get(message, "activations"));
    assert(answer && (json_get(answer, "message") || moves_read(answer, count, MAX_COLORS, moves, &error)));
    cJSON_Delete(answer);
    cJSON_Delete(message);
    text_free(&request);
    return 0;
}

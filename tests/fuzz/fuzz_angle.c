// Angles, and the other values that flags carry.
#include "base/number.h"
#include "proto/fault.h"
#include "tests/fuzz/fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    Text text = {0};
    Text printed = {0};
    Error error;
    double degrees;
    double again;
    text_add_bytes(&text, data, size);
    if (angle_parse(text.data, &degrees, NULL, &error)) {
        text_add_number(&printed, degrees);
        assert(angle_parse(printed.data, &again, NULL, &error) && again == degrees);
    }
    seed_parse(text.data, &(uint64_t){0}, &error);
    integer_parse(text.data, INT64_MIN, INT64_MAX, &(int64_t){0}, &error);
    cJSON *fault = fault_spec_to_json(text.data, &error);
    fault_read(fault, (FaultContext){2, true}, &(Fault){0}, &error);
    cJSON_Delete(fault);
    text_free(&text);
    text_free(&printed);
    return 0;
}

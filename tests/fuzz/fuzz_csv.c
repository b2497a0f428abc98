// A CSV file, with every cell read in every way.
#include "runtime/files/csv_file.h"
#include "tests/fuzz/fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    CsvFile file;
    Error error;
    if (!csv_file_open(&file, as_file(data, size), (const char *const[]){"phi", "cycles", NULL}, &error)) {
        return 0;
    }
    while (csv_file_next(&file, &error) == LINE_READ) {
        for (int column = -1; column < file.reader.header.count; column++) {
            Text text = {0};
            double number;
            int64_t integer;
            bool is_number = csv_number(&file.reader, column, &number, &error);
            assert(!is_number || !isnan(number));
            assert(!csv_integer(&file.reader, column, &integer, &error) || integer >= 0);
            csv_plain_number(&file.reader, column, &text, &error);
            csv_add_text(&text, csv_cell(&file.reader, column));
            text_free(&text);
        }
    }
    csv_file_close(&file);
    return 0;
}

#include "base/encoding.h"

#include "base/memory.h"

#include <iconv.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

// Without a byte-order mark, the zero bytes of the first characters show the encoding, since every askew file starts
// with ASCII.
const char *wide_encoding_of(const char *bytes, size_t count) {
    if (count < 4) {
        return NULL;
    }
    if (memcmp(bytes, "\xff\xfe\0\0", 4) == 0 || (bytes[0] && memcmp(bytes + 1, "\0\0\0", 3) == 0)) {
        return "UTF-32LE";
    }
    if (memcmp(bytes, "\0\0\xfe\xff", 4) == 0 || (memcmp(bytes, "\0\0\0", 3) == 0 && bytes[3])) {
        return "UTF-32BE";
    }
    if (memcmp(bytes, "\xff\xfe", 2) == 0 || (bytes[0] && !bytes[1] && bytes[2] && !bytes[3])) {
        return "UTF-16LE";
    }
    if (memcmp(bytes, "\xfe\xff", 2) == 0 || (!bytes[0] && bytes[1] && !bytes[2] && bytes[3])) {
        return "UTF-16BE";
    }
    return NULL;
}

void decode_narrow_text(Text *out, const char *bytes, size_t count) {
    size_t at = 0;
    while (count - at >= 3 && memcmp(bytes + at, "\xef\xbb\xbf", 3) == 0) {
        at += 3;
    }
    size_t copied = at;
    while (at < count) {
        size_t size = utf8_sequence_size(bytes + at, count - at);
        if (size == 0) {
            unsigned char latin = (unsigned char)bytes[at];
            unsigned char pair[2] = {(unsigned char)(0xc0 | latin >> 6), (unsigned char)(0x80 | (latin & 0x3f))};
            text_add_bytes(out, bytes + copied, at - copied);
            text_add_bytes(out, pair, 2);
            copied = ++at;
        }
        at += size;
    }
    text_add_bytes(out, bytes + copied, count - copied);
}

bool decode_text(Text *out, const char *bytes, size_t count, Error *error) {
    const char *encoding = wide_encoding_of(bytes, count);
    if (!encoding) {
        decode_narrow_text(out, bytes, count);
        return true;
    }
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1) {
        return FAIL(error, "this system cannot read %s; save the file as UTF-8", encoding);
    }
    size_t room = 2 * count;
    char *converted = allocate(room, 1);
    char *from = (char *)bytes;
    char *to = converted;
    bool is_converted = iconv(converter, &from, &count, &to, &room) != (size_t)-1;
    iconv_close(converter);
    decode_narrow_text(out, converted, (size_t)(to - converted));
    free(converted);
    return is_converted || FAIL(error, "the text starts as %s but is broken further on; save it as UTF-8", encoding);
}

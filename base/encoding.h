// Converts text to UTF-8 from the encodings in which people save files.
#ifndef ASKEW_BASE_ENCODING_H
#define ASKEW_BASE_ENCODING_H

#include "base/text.h"

// Detects UTF-16 and UTF-32 from a file's first bytes. Returns the encoding's name for iconv, or NULL for any other.
const char *wide_encoding_of(const char *bytes, size_t count);

// Appends `bytes` as UTF-8 without a byte-order mark. Bytes that are not UTF-8 are read as Latin-1.
bool decode_text(Text *out, const char *bytes, size_t count, Error *error);
// The same for text that is known not to be UTF-16 or UTF-32.
void decode_narrow_text(Text *out, const char *bytes, size_t count);

#endif

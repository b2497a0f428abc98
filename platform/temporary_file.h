// Temporary files that have no name, so the system removes them when they are closed or the process ends.
#ifndef ASKEW_PLATFORM_TEMPORARY_FILE_H
#define ASKEW_PLATFORM_TEMPORARY_FILE_H

// Returns the descriptor of a new, empty file on the folder's disk, or -1 with errno set.
int temporary_file_open(const char *folder);

#endif

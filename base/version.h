// The version that --version, the daemon's status and the Debian package report.
#ifndef ASKEW_BASE_VERSION_H
#define ASKEW_BASE_VERSION_H

#define ASKEW_VERSION "0.1.0"

#endif

// Makes the chart of an algorithm, by asking it.
#ifndef ASKEW_CHARTING_H
#define ASKEW_CHARTING_H

#include "search/pair/chart.h"

// A depth of 0 gives a rough chart, of one distance. False if it was halted. Free the chart either way.
bool chart_make(Chart *chart, int depth, Asker *asker);

#endif

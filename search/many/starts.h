// Draws how a trial starts: places, frames, lights, and the moments of its faults.
#ifndef ASKEW_MANY_STARTS_H
#define ASKEW_MANY_STARTS_H

#include "search/many/trial.h"

// Ordinary starts have many ties. Scattered ones have none. Rescaled ones give the robots very large or small units.
typedef enum { STYLE_ORDINARY, STYLE_SCATTERED, STYLE_RESCALED } StartStyle;

// The space may not allow the start.
void start_draw(Trial *trial, const Space *space, StartStyle style, Random *random);
void faults_draw(Trial *trial, const Space *space, Random *random);
double deviation_draw(double phi, Random *random);
// Shrinks the start if sight does not connect it.
void start_connect(Trial *trial, const Space *space);

#endif

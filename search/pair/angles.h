// A growing set of angles.
#ifndef ASKEW_ANGLES_H
#define ASKEW_ANGLES_H

// Two angles this close are one: a closed boundary is found up to the model's resolution away from its true place.
#define SAME_ANGLE 2e-11

// Starts as {0}.
typedef struct {
    double *items; // owned
    int count;
} Angles;

// Adds the angle, brought into [0, 360) and tidied.
void angles_add(Angles *angles, double degrees);
// Sorts them, and puts their middle in the place of those that are one. Two sectors that share an end are found to end
// on either side of it, and only in between do both hold.
void angles_settle(Angles *angles);
// Keeps `most` of them, evenly spread.
void angles_thin(Angles *angles, int most);
void angles_free(Angles *angles);

#endif

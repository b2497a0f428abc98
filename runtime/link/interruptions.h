// Carries out kills, pauses and partitions on the real robots of a group of channels.
#ifndef ASKEW_RUNTIME_LINK_INTERRUPTIONS_H
#define ASKEW_RUNTIME_LINK_INTERRUPTIONS_H

#include "runtime/link/channel.h"

// The callbacks `interrupt` and `shorten` of scheduler/time/links.h. Their context is the ChannelGroup.
void channels_interrupt(void *context, int robot, FaultKind kind, double ms);
void channels_shorten_interruptions(void *context, int robot, double was_paused_until_ms);

// Returns how much longer a robot that askew did not start is to be paused or down, in whole milliseconds.
int channel_silence_left_ms(Channel *channel);
// Tells such a robot of its kill or pause, if it has a request open.
void channel_send_fault_if_owed(Channel *channel);

#endif

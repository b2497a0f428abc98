// The form's fields for the timed clocks, and which clock allows which.
import {byId} from './dom.js';

// For each top-level setting: the clocks under which it has an effect, and its field's id.
const SETTINGS = {
    speed: [['wall', 'simulated'], 'robot-speed'],
    compute_ms: [['simulated'], 'compute-ms'],
    period_ms: [['wall', 'simulated'], 'period-ms'],
    resend_ms: [['wall', 'simulated'], 'resend-ms'],
    restart_ms: [['simulated'], 'restart-ms'],
    max_ms: [['wall', 'simulated'], 'max-ms'],
};
const LINK_FAULTS = ['drop', 'duplicate', 'truncate', 'delay', 'partition'];
const ENDLESS_FAULTS = ['crash', 'displace'];

const isTimed = clock => clock === 'wall' || clock === 'simulated';

// Pairs of a field's id and its setting.
export const TIME_FIELDS = Object.entries(SETTINGS).map(([key, [, id]]) => [id, key]);

// The draft's time settings, with undefined for those that the clock does not allow.
export function timeSettingsFor(clock, draft) {
    return Object.fromEntries(
        Object.entries(SETTINGS).map(([key, [clocks]]) => [key, clocks.includes(clock) ? draft[key] : undefined]));
}

// A setting that the draft has stays in sight under any clock, so that it can be cleared.
export function offerTimeFields(clock, draft) {
    for (const [key, [clocks, id]] of Object.entries(SETTINGS)) {
        byId(id).parentElement.hidden = !clocks.includes(clock) && draft[key] === undefined;
    }
    byId('move-ms').parentElement.hidden = !isTimed(clock) || draft.speed !== undefined;
}

// The optional fields of a fault that depend on its kind or on the clock.
export function optionalFaultKeys(kind, clock) {
    return [
        isTimed(clock) && 'at_ms',
        isTimed(clock) && !ENDLESS_FAULTS.includes(kind) && 'until_ms',
        isTimed(clock) && kind === 'delay' && 'jitter_ms',
        LINK_FAULTS.includes(kind) && 'direction',
    ].filter(Boolean);
}

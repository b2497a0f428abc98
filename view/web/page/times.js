// The times of a timed run, in words and as positions.
import {clamp} from './dom.js';
import {between} from './paint.js';
import {counted} from './words.js';

const LEAST_MS_IN_SECONDS = 10000;

export function formatTime(ms) {
    const [value, unit] = ms < LEAST_MS_IN_SECONDS ? [ms, 'ms'] : [ms / 1000, 's'];
    return `${Number(value.toFixed(value < 10 ? 2 : 1))} ${unit}`;
}

// It keeps its width while the time runs, so that the text around it stands still.
export function formatProgress(nowMs, endMs) {
    const [factor, digits, unit] = endMs < 1000 ? [1, 1, 'ms'] : [1000, 3, 's'];
    const [now, end] = [nowMs, endMs].map(ms => (ms / factor).toFixed(digits));
    return `${now.padStart(end.length, '\u2007')} of ${end} ${unit}`;
}

// The counts are known once the run has its verdict.
export function describeTimes({times, clock}) {
    const phrases = [`${formatTime(times.elapsed_ms)} of ${clock === 'wall' ? 'real' : 'simulated'} time`];
    if (Number.isFinite(times.goal_ms)) {
        phrases.push(`goal held from ${formatTime(times.goal_ms)}`);
    }
    if (times.messages !== undefined) {
        const [drops, resends] = [times.drops, times.resends].map(count => count.toLocaleString('en'));
        phrases.push(`${counted(times.messages, 'message')}, ${drops} lost, ${resends} sent again`);
    }
    return phrases.join(' · ');
}

export function lagWarning(times) {
    return times?.lagged ? `The machine did not keep up: a timer was ${formatTime(times.lag_ms)} late, ` +
                               'so these times are partly those of its load.'
                         : '';
}

// Where a robot of a scene is at this time.
export function positionAt({at, glide}, nowMs) {
    return glide ? between(at, glide.to, clamp((nowMs - glide.from_ms) / (glide.to_ms - glide.from_ms), 0, 1)) : at;
}

// Events and numbers in plain words.

export const degrees = angle => `${Number(angle.toFixed(1))}°`.replace('-', '−');
export const counted = (count, noun) => `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;
export const sentence = text => text && `${text[0].toUpperCase()}${text.slice(1)}${/[.?!]$/.test(text) ? '' : '.'}`;

// Never rounds a part of a move to all of it, or to none.
function percent(fraction) {
    const whole = Math.round(fraction * 100);
    return whole === 100 && fraction < 1 ? 'over 99%' : whole === 0 && fraction > 0 ? 'under 1%' : `${whole}%`;
}

function verdictInWords(outline) {
    if (!outline.loop) {
        return `verdict: ${outline.verdict_text}. ${outline.meaning}${
            outline.tolerance ? ` The tolerance is ${outline.tolerance.toExponential(0)}.` : ''}`;
    }
    const {multiple} = outline.loop;
    return `the loop has closed${multiple ? `, with the gap multiplied by ${multiple}` : ''}: it can repeat for ever`;
}

export function describeEvent(event, outline) {
    const who = event.robot === undefined ? 'every robot' : `robot ${event.robot}`;
    const state = event.state ? ` (state ${event.state})` : '';
    const stops = event.fraction < 1 ? `is stopped after ${percent(event.fraction)} of its move` : 'reaches its target';
    const message = event.direction
                        ? `${event.fault === 'partition' ? 'messages' : 'a message'} ${event.direction.split('-')[0]} `
                        : '';
    const words = {
        start: 'the starting positions',
        look: `${who} looks${event.marks & 1 ? ' while a robot is in mid-move' : ''}`,
        compute: `${who} decides to ${event.stays ? 'stay' : 'move'}${state}`,
        move: `${who} ${event.moves ? `is ${percent(event.fraction)} of the way` : 'is still in its cycle'}`,
        stop: `${who} ${event.moves ? stops : 'ends its cycle'}`,
        fault:
            `fault: ${event.fault} hits ${message}${who}${event.ms ? `, for ${Number(event.ms.toFixed(1))} ms` : ''}`,
        inject: `a ${event.fault} fault is injected for ${who}`,
        'end-fault': `a ${event.fault} fault is ended for ${who}`,
        return: `${who} is back after an outage of ${event.ms} ms`,
        'late-answer': `the others go on without the answer of ${who}`,
        verdict: verdictInWords(outline),
    };
    return sentence(words[event.kind] + (event.marks & 2 ? '. A pseudo-gathering: a move is still pending' : ''));
}

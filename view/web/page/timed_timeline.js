// The lanes of a timed run, with time along them. A lane has the robot's cycles on a line, and its messages below that:
// an activation runs down to the robot's process, and an answer runs back up. The daemon works out every span.
import {byId, clamp} from './dom.js';
import {Brush, colors, fillLegend, robotColor, swatch} from './paint.js';
import {drawHighlights, drawLook, HIGHLIGHTS, Timeline} from './timeline.js';

const LABEL_WIDTH = 56;
const AXIS_HEIGHT = 16;
const PIXELS_PER_TICK = 70;
// The bits of an event's `marks`.
const [MID_MOVE_LOOK, PSEUDO_GATHERING, FAULT] = [1, 2, 4];
const FAULT_ALPHA = 0.3;
const LAYERS = ['fault', 'message', 'stay', 'move', 'wait', 'resend'];
// As in the figures.
const FAULT_COLORS = {
    kill: '#d55e00',
    pause: '#f0c800',
    partition: '#cc79a7',
    outage: '#b00020',
    drop: '#e69f00',
    duplicate: '#8a5a2b',
    truncate: '#a6b800',
    delay: '#56b4e9',
    byzantine: '#6f5bd0',
    compass: '#009e73',
    sensor: '#19d3d3',
    displace: '#0072b2',
};

const faultStyle = fault => ({fill: FAULT_COLORS[fault] ?? colors.faint, alpha: FAULT_ALPHA});
const drawLoss = (brush, at) => brush.cross(at, 3, {stroke: colors.bad, width: 2});

function drawResend(brush, [x, y]) {
    brush.path([[x - 5, y + 4], [x + 5, y + 4], [x, y - 5]], {fill: colors.ink, stroke: colors.paper});
}

function drawFlight(brush, {direction, duplicated}, from, to) {
    const style = direction === 'to-robot' ? {stroke: colors.ink} : {stroke: '#009e73', dash: [4, 2]};
    brush.line(from, to, {...style, width: duplicated ? 3 : 1.3});
}

// A lost message gets only part of the way.
function drawMessage(brush, span, {from, to, y, depth}) {
    const [start, rise] = span.direction === 'to-robot' ? [y, depth] : [y + depth, -depth];
    const end = [to, start + rise * (!span.lost ? 1 : rise > 0 ? 0.7 : 0.4)];
    drawFlight(brush, span, [from, start], end);
    if (span.lost) {
        drawLoss(brush, end);
    }
}

// The label is left out where it does not fit. `labels` has the x at which the lane's earlier ones begin and end.
function drawFault(brush, {fault, direction}, {from, to, top, height, labels}) {
    brush.box(from, top + 1, Math.max(to - from, 2), height - 2, faultStyle(fault));
    const label = direction ? `${fault} ${direction}` : fault;
    const width = label.length * 6 + 6;
    let left = Math.max(from, LABEL_WIDTH);
    for (const [begin, end] of labels.sort((a, b) => a[0] - b[0])) {
        left = left < end && left + width > begin ? end : left;
    }
    if (left + width <= to) {
        labels.push([left, left + width]);
        brush.text(label, [left + 3, top + 7], {align: 'left', size: 10});
    }
}

function drawSpan(brush, span, place) {
    const {from, to, y, half, color} = place;
    if (span.kind === 'message') {
        drawMessage(brush, span, place);
    } else if (span.kind === 'fault') {
        drawFault(brush, span, place);
    } else if (span.kind === 'resend') {
        drawResend(brush, [from, y]);
    } else if (span.kind === 'wait') {
        brush.line([from, y], [to, y], {stroke: color, width: 2});
        drawLook(brush, [from, y], color);
        drawHighlights(brush, span.mid_move ? MID_MOVE_LOOK : 0, [from, y - half - 6]);
    } else {
        brush.box(from, y - half, to - from, 2 * half,
                  {fill: span.kind === 'stay' ? colors.paper : color, stroke: color});
    }
}

function flightSymbol(message) {
    const rise = message.direction === 'to-robot' ? 5 : -5;
    return (brush, [x, y]) => drawFlight(brush, message, [x - 7, y - rise], [x + 7, y + rise]);
}

// The legend's entries for what a span shows, apart from cycles.
function symbolsOf({kind, fault, direction, lost, duplicated}) {
    if (kind === 'fault') {
        return [[`fault: ${fault}`, (brush, [x, y]) => brush.box(x - 7, y - 6, 14, 12, faultStyle(fault))]];
    }
    return [
        kind === 'resend' && ['sent again', drawResend],
        kind === 'message' && [`message ${direction.replace('-', ' the ')}`, flightSymbol({direction})],
        duplicated && ['message duplicated', flightSymbol({direction: 'to-robot', duplicated})],
        lost && ['message lost', drawLoss],
    ].filter(Boolean);
}

// Ticks are 1, 2 or 5 times a power of ten apart.
function drawAxis(brush, x, fromMs, toMs) {
    const least = (toMs - fromMs) * PIXELS_PER_TICK / (brush.width - LABEL_WIDTH);
    const power = 10 ** Math.floor(Math.log10(least));
    const step = power * [1, 2, 5, 10].find(digit => digit * power >= least);
    const [factor, unit] = toMs < 5000 ? [1, 'ms'] : [1000, 's'];
    const bottom = brush.height - AXIS_HEIGHT;
    for (let tick = Math.ceil(fromMs / step); tick * step <= toMs; tick++) {
        const at = x(tick * step);
        brush.line([at, 0], [at, bottom], {stroke: colors.rule});
        const label = `${Number((tick * step / factor).toPrecision(12))} ${unit}`;
        if (at + label.length * 3 < brush.width) {
            brush.text(label, [at, bottom + 9], {fill: colors.faint, size: 11});
        }
    }
}

export class TimedTimeline extends Timeline {
    // `onSeek` gets a time.
    constructor(onSeek) {
        super(onSeek);
        this.symbols = new Map();
    }

    // The legend keeps what has once been shown, so that it does not flicker.
    explain(outline) {
        const marks = outline.slices.reduce((all, slice) => all | slice[2], 0);
        fillLegend(byId('time-legend'), [
            ['look', (brush, at) => drawLook(brush, at, colors.faint)],
            ['compute, move', swatch(colors.faint)],
            ['stay', (brush, [x, y]) => brush.box(x - 6, y - 4.5, 12, 9, {stroke: colors.faint})],
            ...HIGHLIGHTS.filter((mark, bit) => marks & ~FAULT & (1 << bit)),
            ...marks & FAULT ? [['fault, on the strip', (brush, at) => drawHighlights(brush, FAULT, at)]] : [],
            ...[...this.symbols].sort(([a], [b]) => a.localeCompare(b)),
        ]);
    }

    showOutline(outline) {
        super.showOutline(outline);
        Object.assign(byId('scrub'), {max: outline.times.elapsed_ms, step: 'any', ariaLabel: 'Time'});
    }

    show(scene, outline) {
        scene.time.spans.flatMap(symbolsOf).forEach(([label, draw]) => this.symbols.set(label, draw));
        this.explain(outline);
    }

    // The window keeps the present in its middle, as far as the run and the scene's spans reach.
    showTime(scene, {times}, nowMs) {
        const {lanes, spans, t_ms, next_ms, is_crowded} = scene.time;
        const height = lanes.length <= 3 ? 52 : 34;
        byId('lanes').style.height = `${lanes.length * height + AXIS_HEIGHT}px`;
        const brush = new Brush(byId('lanes'));
        const lengthMs = Math.min(times.window_ms, times.elapsed_ms) || 1;
        const middleMs = clamp(nowMs, t_ms, next_ms + lengthMs / 2);
        const fromMs = clamp(middleMs - lengthMs / 2, 0, times.elapsed_ms - lengthMs);
        const [left, pixelsPerMs] = [LABEL_WIDTH + 8, (brush.width - LABEL_WIDTH - 16) / lengthMs];
        const x = ms => left + (ms - fromMs) * pixelsPerMs;
        this.eventAt = pixel => fromMs + (pixel - left) / pixelsPerMs;
        drawAxis(brush, x, fromMs, fromMs + lengthMs);
        const shown = spans.filter(span => x(span.from_ms) < brush.width && x(span.to_ms ?? Infinity) > 0)
                          .sort((a, b) => LAYERS.indexOf(a.kind) - LAYERS.indexOf(b.kind));
        const places = lanes.map((robot, lane) => {
            const [y, half, depth] = height > 40 ? [24, 5, 23] : [17, 3, 14];
            return {
                top: lane * height,
                height,
                y: lane * height + y,
                half,
                depth,
                color: robotColor(robot),
                labels: []
            };
        });
        lanes.forEach((robot, lane) => {
            const place = places[lane];
            brush.line([0, place.y], [brush.width, place.y], {stroke: colors.rule});
            for (const span of shown.filter(span => (span.robot ?? robot) === robot)) {
                const ends = span.kind === 'message' ? [x(span.from_ms), x(span.to_ms)] : [
                    span.from_ms, Math.min(span.to_ms ?? Infinity, times.elapsed_ms)
                ].map(ms => clamp(x(ms), -20, brush.width + 20));
                drawSpan(brush, span, {...place, from: ends[0], to: ends[1]});
            }
            for (const event of scene.events.filter(event => event.robot === robot)) {
                drawHighlights(brush, event.marks & PSEUDO_GATHERING, [x(event.t_ms), place.y - place.half - 6]);
            }
        });
        const bottom = brush.height - AXIS_HEIGHT;
        brush.line([x(nowMs), 0], [x(nowMs), bottom], {stroke: colors.accent, width: 2});
        brush.box(0, 0, LABEL_WIDTH - 2, bottom, {fill: colors.paper});
        lanes.forEach((robot, lane) => {
            brush.text(robot < 100 ? `robot ${robot}` : `#${robot}`, [0, places[lane].y],
                       {align: 'left', fill: colors.faint});
        });
        if (is_crowded) {
            brush.text('too much happens here to draw it all', [brush.width - 4, 8], {align: 'right', halo: true});
        }
    }
}

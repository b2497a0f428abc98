// The lanes around the present event, and the strip that shows the whole run.
import {byId, clamp} from './dom.js';
import {Brush, colors, fillLegend, inkOn, robotColor, shorten, swatch} from './paint.js';

const MOST_LANES = 8;
const LANES_OF_MANY = 5;
const MOST_EVENTS = 80;
const LABEL_WIDTH = 56;
const AXIS_HEIGHT = 16;

// In the order of the bits of an event's `marks`.
export const HIGHLIGHTS = [
    [
        'mid-move look', (brush, [x, y]) => brush.path([[x - 4.5, y - 4], [x + 4.5, y - 4], [x, y + 4]],
                                                       {fill: colors.paper, stroke: colors.ink, width: 1.3})
    ],
    [
        'pseudo-gathering',
        (brush, [x, y]) => brush.path([[x - 5, y], [x, y - 5], [x + 5, y], [x, y + 5]], {fill: colors.ink})
    ],
    ['fault', (brush, at) => brush.cross(at, 3.5, {stroke: colors.bad, width: 2.2})],
];

// Mid-move looks would crowd the strip of the whole run.
const RARE_HIGHLIGHTS = [2, 4];

export function drawHighlights(brush, marks, at) {
    HIGHLIGHTS.forEach(([, draw], bit) => marks & (1 << bit) && draw(brush, at));
}

export const drawLook = (brush, at, color) => brush.circle(at, 4.5, {fill: colors.paper, stroke: color, width: 2});

function explain(outline) {
    const marks = outline.slices.reduce((all, slice) => all | slice[2], 0);
    fillLegend(byId('time-legend'), [
        ['look', (brush, at) => drawLook(brush, at, colors.faint)],
        ['compute, move', swatch(colors.faint)],
        ['stay', (brush, [x, y]) => brush.box(x - 6, y - 4.5, 12, 9, {stroke: colors.faint})],
        ...HIGHLIGHTS.filter((mark, bit) => marks & (1 << bit)),
        ...(outline.loop ? [['loop', swatch(colors.loop)]] : []),
    ]);
}

// Every robot, or of many those whose events are nearest to the present.
function chooseLanes(scene) {
    if (scene.robots.length <= MOST_LANES) {
        return scene.robots.map((robot, index) => index);
    }
    const remoteness = offset => Math.abs(scene.first_event + offset - scene.at);
    const nearest = [...scene.events.keys()].sort((a, b) => remoteness(a) - remoteness(b));
    const robots = [scene.look && scene.look.robot, ...nearest.map(i => scene.events[i].robot), ...scene.robots.keys()];
    return [...new Set(robots.filter(Number.isInteger))].slice(0, LANES_OF_MANY).sort((a, b) => a - b);
}

// A robot's cycles within the scene's events. One that began before them has its missing steps at -Infinity.
function cyclesOf(scene, robot) {
    const cycles = [];
    let open = null;
    scene.events.forEach((event, offset) => {
        const at = scene.first_event + offset;
        const crashes = event.kind === 'fault' && event.fault === 'crash';
        if (event.robot !== robot || (event.fault && !(crashes && open))) {
            return;
        }
        if (!open) {
            open = {look: -Infinity, compute: ['look', 'compute'].includes(event.kind) ? null : -Infinity, pauses: []};
            cycles.push(open);
        }
        if (event.kind === 'look' || event.kind === 'compute') {
            Object.assign(open, {[event.kind]: at, state: event.state, stays: event.stays});
        } else if (event.kind === 'move') {
            open.pauses.push(at);
        } else {
            open.stays = open.stays === undefined ? !event.moves && !open.pauses.length : open.stays;
            open.end = at;
            open = null;
        }
    });
    const {phase, state, target} = scene.robots[robot];
    if (!cycles.length && phase !== 'idle') {
        cycles.push(
            {look: -Infinity, compute: phase === 'looked' ? null : -Infinity, pauses: [], state, stays: !target});
    }
    return cycles;
}

export class Timeline {
    constructor(onSeek) {
        this.eventAt = null;
        byId('lanes').onclick = event => this.eventAt && onSeek(this.eventAt(event.offsetX));
        Object.assign(byId('scrub'), {step: 1, ariaLabel: 'Event'});
        byId('scrub').oninput = event => onSeek(Number(event.target.value));
    }

    clear() {
        this.eventAt = null;
        new Brush(byId('lanes'));
        new Brush(byId('overview'));
    }

    show(scene, outline) {
        const lanes = chooseLanes(scene);
        const laneHeight = lanes.length <= 3 ? 38 : 19;
        byId('lanes').style.height = `${lanes.length * laneHeight + AXIS_HEIGHT + 4}px`;
        const brush = new Brush(byId('lanes'));
        const room = brush.width - LABEL_WIDTH;
        const count = clamp(outline.events, Math.floor(room / 40), Math.min(Math.floor(room / 17), MOST_EVENTS));
        const first = clamp(scene.at - Math.floor(count / 2), 0, Math.max(outline.events - count, 0));
        const pitch = room / count;
        const x = event => clamp(LABEL_WIDTH + (event - first + 0.5) * pitch, -20, brush.width + 20);
        this.eventAt = pixel => first + Math.floor(Math.max(pixel - LABEL_WIDTH, 0) / pitch);
        const bottom = brush.height - AXIS_HEIGHT;
        if (outline.loop) {
            const from = x(outline.loop.start - 0.5);
            brush.box(from, 0, x(outline.events - 1.5) - from, bottom, {fill: colors.loop});
        }
        brush.box(x(scene.at - 0.5), 0, pitch, bottom, {fill: colors.accent, alpha: 0.2});
        const every = Math.ceil(String(first + count).length * 12 / pitch / 5) * 5;
        for (let event = Math.ceil(first / every) * every; event < Math.min(first + count, outline.events);
             event += every) {
            brush.text(String(event), [x(event), bottom + 9], {fill: colors.faint, size: 11});
        }
        const heights = lanes.map((robot, lane) => (lane + 1) * laneHeight - (laneHeight > 30 ? 13 : 6));
        lanes.forEach((robot, lane) =>
                          this.drawLane(brush, scene, robot, {x, y: heights[lane], isRoomy: laneHeight > 30}));
        brush.box(0, 0, LABEL_WIDTH - 2, brush.height, {fill: colors.paper});
        lanes.forEach((robot, lane) => {
            brush.text(robot < 100 ? `robot ${robot}` : `#${robot}`, [0, heights[lane]],
                       {align: 'left', fill: colors.faint});
        });
    }

    drawLane(brush, scene, robot, {x, y, isRoomy}) {
        const color = robotColor(robot);
        const half = isRoomy ? 7 : 4;
        brush.line([0, y], [brush.width, y], {stroke: colors.rule});
        for (const cycle of cyclesOf(scene, robot)) {
            const end = x(cycle.end === undefined ? scene.first_event + scene.events.length - 0.6 : cycle.end);
            brush.line([x(cycle.look), y], [end, y], {stroke: color, width: 2});
            if (cycle.compute !== null) {
                const from = x(cycle.compute);
                brush.box(from, y - half, end - from, 2 * half,
                          {fill: cycle.stays ? colors.paper : color, stroke: color});
                cycle.pauses.forEach(at => {
                    brush.line([x(at), y - half], [x(at), y + half], {stroke: cycle.stays ? color : colors.paper});
                });
                const letters = Math.floor((x(cycle.pauses[0] || cycle.end || Infinity) - from) / 8);
                if (isRoomy && cycle.state && letters > 0) {
                    const style = {align: 'left', size: 11, bold: true, fill: cycle.stays ? colors.ink : inkOn(color)};
                    brush.text(shorten(cycle.state, letters), [from + 4, y + 0.5], style);
                }
            }
            drawLook(brush, [x(cycle.look), y], color);
        }
        scene.events.forEach((event, offset) => {
            if (event.marks && event.robot === robot && event.kind !== 'inject' && event.kind !== 'end-fault') {
                drawHighlights(brush, event.marks, [x(scene.first_event + offset), y - half - 6]);
            }
        });
    }

    explain(outline) {
        explain(outline);
    }

    showOutline(outline) {
        this.explain(outline);
        byId('scrub').max = outline.events - 1;
        const brush = new Brush(byId('overview'));
        const {slices} = outline;
        const along = share => 4 + share * (brush.width - 8);
        const x = slice => along(slice / Math.max(slices.length - 1, 1));
        const powers = slices.flatMap(slice => slice.slice(0, 2)).filter(power => power !== null);
        const [low, high] = [Math.min(...powers), Math.max(...powers)];
        const y = power =>
            brush.height - (power === null ? 3 : 10 + 18 * (high - low > 0.01 ? (power - low) / (high - low) : 0.5));
        brush.box(0, 0, brush.width, brush.height, {fill: colors.shade});
        if (outline.loop) {
            const from = along((outline.loop.start - 1) / (outline.events - 1));
            brush.box(from, 0, brush.width - from, brush.height, {fill: colors.loop});
        }
        const stairs = slices.flatMap(([least, most], i) => {
            const before = slices[Math.max(i - 1, 0)][1];
            return [before, least, most].map(power => [x(i), y(power)]);
        });
        brush.path(stairs, {stroke: colors.faint, width: 1.3});
        for (const mark of RARE_HIGHLIGHTS) {
            let last = -Infinity;
            slices.forEach((slice, i) => {
                if (slice[2] & mark && x(i) > last + 11) {
                    last = x(i);
                    drawHighlights(brush, mark, [last, 7]);
                }
            });
        }
    }
}

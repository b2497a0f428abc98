// The ring of sectors of the rules being written, as the daemon has read them.
import {byId} from './dom.js';
import {drawRobot} from './glyphs.js';
import {Brush, colors, polar} from './paint.js';
import {degrees} from './words.js';

const THICKNESS = 24;
const MOST_LABELLED = 12;

// Without those at which nothing changes.
const realBoundaries = ({boundaries}) =>
    boundaries.filter(({on, after}, i) => on !== after || on !== boundaries.at(i - 1).after);

const fillOf = (reading, rule) => rule < 0 ? colors.shade : colors[reading.rules[rule].deed];

// Gives each sector's middle, in degrees, with its width and rule.
export function drawRing(brush, centre, inner, outer, reading) {
    const real = realBoundaries(reading);
    const starts = real.length ? real : reading.boundaries.slice(0, 1);
    return starts.map(({at, after}, i) => {
        const end = starts[i + 1]?.at ?? starts[0].at + 360;
        brush.wedge(centre, inner, outer, at, end,
                    {fill: fillOf(reading, after), stroke: real.length && colors.paper, width: 2});
        return {middle: (at + end) / 2, width: end - at, rule: after};
    });
}

export class Ring {
    constructor() {
        Object.assign(this, {reading: null, direction: 45});
        const canvas = byId('ring');
        canvas.onpointermove = canvas.onpointerdown = ({offsetX, offsetY}) => {
            const angle = Math.atan2(canvas.clientHeight / 2 - offsetY, offsetX - canvas.clientWidth / 2);
            this.direction = (angle * 180 / Math.PI + 360) % 360;
            this.draw();
        };
    }

    show(reading) {
        this.reading = reading;
        this.draw();
    }

    draw() {
        const {reading} = this;
        const brush = new Brush(byId('ring'));
        if (!reading || !brush.width) {
            return;
        }
        const centre = [brush.width / 2, brush.height / 2];
        const outer = Math.min(...centre) - 24;
        for (const [name, angle] of [['x', 0], ['y', 90]]) {
            brush.line(polar(centre, -outer, angle), polar(centre, outer, angle), {stroke: colors.rule});
            brush.text(name, polar(polar(centre, outer - THICKNESS - 8, angle), 8, angle - 90),
                       {fill: colors.faint, size: 11});
        }
        for (const {middle, width, rule} of drawRing(brush, centre, outer - THICKNESS, outer, reading)) {
            if (width > 8 && rule >= 0) {
                brush.text(String(rule + 1), polar(centre, outer - THICKNESS / 2, middle), {bold: true});
            }
        }
        this.drawBoundaries(brush, centre, outer);
        this.drawExample(brush, centre, outer - THICKNESS - 16);
    }

    // A dot has the colour of the rule that holds exactly on the boundary.
    drawBoundaries(brush, centre, outer) {
        const boundaries = realBoundaries(this.reading);
        for (const {at, on} of boundaries) {
            brush.circle(polar(centre, outer - THICKNESS / 2, at), 4.5,
                         {fill: fillOf(this.reading, on), stroke: colors.ink});
            if (boundaries.length <= MOST_LABELLED) {
                const reach = outer + 11 + 8 * Math.abs(Math.cos(at * Math.PI / 180));
                brush.text(degrees(at), polar(centre, reach, at), {fill: colors.faint});
            }
        }
    }

    // The other robot in the direction of the pointer, and the move that this one then makes.
    drawExample(brush, centre, room) {
        const {targets, rules, together, own, other} = this.reading;
        const {seen_at, rule, target} = targets[Math.round(this.direction / 360 * targets.length) % targets.length];
        const unit = room / Math.max(Math.hypot(...target), 1);
        const lit = light => this.reading.colors > 1 ? {light} : {};
        drawRobot(brush, polar(centre, unit, seen_at), null, 7, lit(other));
        brush.arrow(centre, [centre[0] + target[0] * unit, centre[1] - target[1] * unit],
                    {stroke: colors.accent, width: 2, dash: [5, 3]});
        brush.circle(centre, 7, {fill: colors.accent});
        if (this.reading.colors > 1) {
            drawRobot(brush, centre, null, 8, lit(own));
        }
        const named = index => index < 0 ? 'no rule, so it stays' : `rule ${index + 1}, ${rules[index].text}`;
        const lines = [
            `The other at ${degrees(seen_at)}: ${named(rule)}`,
            ...this.reading.colors > 1 ? [`On one point: ${named(together)}`] : []
        ];
        byId('ring-caption').textContent = lines.join('\n');
    }
}

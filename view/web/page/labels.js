// Labels beside robots, each on the side where it covers the least.
import {colors, distance, partWithin, polar} from './paint.js';

const SIDES = [270, 90, 0, 180, 315, 225, 45, 135];
const LINE_HEIGHT = 15;
const MOST_LINES_AVOIDED = 200;

export class Labels {
    constructor(brush, robots) {
        Object.assign(this, {brush, robots, lines: [], boxes: []});
    }

    avoid(from, to) {
        if (this.lines.length < MOST_LINES_AVOIDED) {
            this.lines.push([from, to]);
        }
    }

    costOf([low, high], rim) {
        const {width, height} = this.brush;
        const nearestTo = point => point.map((value, axis) => Math.max(low[axis], Math.min(value, high[axis])));
        const isOutside = low[0] < 0 || low[1] < 0 || high[0] > width || high[1] > height;
        const overlaps = other => [0, 1].every(axis => low[axis] < other[1][axis] && other[0][axis] < high[axis]);
        const covered = this.robots.filter(robot => distance(robot, nearestTo(robot)) < rim);
        const crossing = this.lines.filter(([from, to]) => partWithin(from, to, low, high));
        return 1000 * isOutside + 100 * this.boxes.filter(overlaps).length + 20 * covered.length + crossing.length;
    }

    // The robot's picture reaches as far as `rim`.
    add(lines, at, rim) {
        if (!lines.length) {
            return;
        }
        const half = [Math.max(...lines.map(line => line.length)) * 3.6 + 5, lines.length * LINE_HEIGHT / 2 + 1];
        const boxes = [rim + 3, rim + 20].flatMap(reach => SIDES.map(side => {
            const away = polar([0, 0], 1, side);
            const centre = [0, 1].map(axis => at[axis] + away[axis] * reach + Math.round(away[axis]) * half[axis]);
            return [-1, 1].map(sign => centre.map((value, axis) => value + sign * half[axis]));
        }));
        const costs = boxes.map(box => this.costOf(box, rim));
        const [[x, y]] = this.boxes[this.boxes.length] = boxes[costs.indexOf(Math.min(...costs))];
        this.brush.shape({fill: colors.paper, stroke: colors.rule},
                         context => context.roundRect(x, y, 2 * half[0], 2 * half[1], 5));
        lines.forEach((line, i) =>
                          this.brush.text(line, [x + half[0], y + 1.5 + (i + 0.5) * LINE_HEIGHT], {bold: true}));
    }
}

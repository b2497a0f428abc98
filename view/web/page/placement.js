// The starting positions in the form, which can be dragged.
import {boxAround} from './camera.js';
import {byId, clamp} from './dom.js';
import {drawCompass, drawRobot} from './glyphs.js';
import {Brush, colors, distance} from './paint.js';

const GRID_PIXELS = 60;

// The points of a goal, or nothing where it has none.
export function showPattern(points) {
    byId('goal-card').hidden = !points;
    if (points) {
        const brush = new Brush(byId('goal-pattern'));
        const {centre, half} = boxAround(points);
        const pixel = Math.max(half[0] / (brush.width / 2 - 8), half[1] / (brush.height / 2 - 8)) || 1;
        for (const [x, y] of points) {
            const at = [brush.width / 2 + (x - centre[0]) / pixel, brush.height / 2 - (y - centre[1]) / pixel];
            brush.circle(at, 5, {stroke: colors.ink, width: 1.5});
        }
    }
}

export class Placement {
    // `onMoved` gets the robot's index and its new position when it is let go.
    constructor(canvas, onMoved) {
        Object.assign(this, {canvas, scenario: null, held: null, view: null});
        canvas.onpointerdown = event => {
            this.held = this.robotAt(event);
            this.hasMoved = false;
            canvas.setPointerCapture(event.pointerId);
        };
        canvas.onpointermove = event => {
            canvas.style.cursor = this.held !== null ? 'grabbing' : this.robotAt(event) !== null ? 'grab' : '';
            if (this.held !== null) {
                this.scenario.robots[this.held].at = this.pointUnder(event);
                this.hasMoved = true;
                this.draw();
            }
        };
        canvas.onpointerup = canvas.onpointercancel = () => {
            const robot = this.held;
            this.held = null;
            if (robot !== null && this.hasMoved) {
                onMoved(robot, this.scenario.robots[robot].at);
            }
        };
    }

    // After a drag the view stays, so that the robot is where it was dropped.
    show(scenario, keepsView) {
        this.scenario = scenario;
        this.held = this.held < scenario.robots.length ? this.held : null; // a new draft may come during a drag
        if (!keepsView) {
            const {centre, half} = boxAround(scenario.robots.map(robot => robot.at));
            const fit = Math.max(half[0] / this.canvas.clientWidth, half[1] / this.canvas.clientHeight) *
                        (scenario.robots.length <= 8 ? 3.8 : 2.7);
            this.view = {centre, pixel: Number.isFinite(fit) && fit > 1e-300 ? fit : 0.02};
        }
        this.draw();
    }

    project([x, y]) {
        const {centre, pixel} = this.view;
        return [
            this.canvas.clientWidth / 2 + (x - centre[0]) / pixel,
            this.canvas.clientHeight / 2 - (y - centre[1]) / pixel
        ];
    }

    // Rounded to the digits that a pixel can tell apart.
    pointUnder({offsetX, offsetY}) {
        const {centre, pixel} = this.view;
        const [width, height] = [this.canvas.clientWidth, this.canvas.clientHeight];
        const offsets = [clamp(offsetX, 0, width) - width / 2, height / 2 - clamp(offsetY, 0, height)];
        const step = 10 ** Math.floor(Math.log10(pixel));
        return offsets.map((offset, axis) =>
                               Number((Math.round((centre[axis] + offset * pixel) / step) * step).toPrecision(15)));
    }

    robotAt({offsetX, offsetY}) {
        const robots = this.scenario ? this.scenario.robots : [];
        const misses = robots.map(robot => distance(this.project(robot.at), [offsetX, offsetY]));
        return Math.min(...misses) < 28 ? misses.lastIndexOf(Math.min(...misses)) : null;
    }

    drawGrid(brush) {
        const {centre, pixel} = this.view;
        const power = 10 ** Math.floor(Math.log10(pixel * GRID_PIXELS));
        const step = power * [1, 2, 5, 10].find(digit => digit * power >= pixel * GRID_PIXELS * 0.999);
        const lines = Math.ceil(Math.max(brush.width, brush.height) / GRID_PIXELS / 2) + 1;
        for (let line = -lines; line <= lines; line++) {
            const values = centre.map(value => (Math.round(value / step) + line) * step);
            const [x, y] = this.project(values);
            const [xLabel, yLabel] = values.map(value => String(Number(value.toPrecision(6))));
            brush.line([x, 0], [x, brush.height], {stroke: colors.shade});
            brush.line([0, y], [brush.width, y], {stroke: colors.shade});
            if (x > 40) {
                brush.text(xLabel, [x, brush.height - 10], {fill: colors.faint, size: 11});
            }
            if (y > 40 && y < brush.height - 24) {
                brush.text(yLabel, [6, y], {fill: colors.faint, size: 11, align: 'left'});
            }
        }
    }

    draw() {
        const brush = new Brush(this.canvas);
        const {robots, compass, visibility} = this.scenario;
        this.drawGrid(brush);
        for (const robot of visibility > 0 && robots.length <= 40 ? robots : []) {
            const radius = Math.min(visibility / this.view.pixel, 1e4);
            brush.circle(this.project(robot.at), radius, {fill: colors.accent, alpha: 0.05});
        }
        robots.forEach((robot, index) => {
            const at = this.project(robot.at);
            if (robots.length <= 8) {
                if (compass.phi < 180) {
                    drawCompass(brush, at, 46, compass.phi, robot.deviation, colors.ink);
                }
                const label = robot.at.map(value => Number(value.toPrecision(4))).join(', ');
                brush.text(`(${label})`, [at[0], at[1] + 28], {fill: colors.faint, halo: true});
            }
            drawRobot(brush, at, index, robots.length <= 40 ? 11 : 4,
                      {light: this.scenario.colors > 1 ? robot.light || 0 : undefined});
        });
    }
}

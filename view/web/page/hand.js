// Taking the adversary's steps by dragging a robot in the plane.
import {clamp} from './dom.js';
import {drawCompass} from './glyphs.js';
import {between, colors, distance, robotColor} from './paint.js';
import {degrees} from './words.js';

const SNAP_PIXELS = 12;

export class Hand {
    constructor(plane, steering) {
        Object.assign(this, {plane, steering, held: null});
        const {canvas} = plane;
        canvas.classList.remove('by-hand');
        canvas.onpointerdown = event => this.press(event);
        canvas.onpointermove = event => this.move(event);
        canvas.onpointerup = () => this.release(true);
        canvas.onpointercancel = () => this.release(false);
        plane.drawOver = brush => this.draw(brush);
    }

    update() {
        this.plane.canvas.classList.toggle('by-hand', Boolean(this.steering.isLive && this.plane.scene.robots[0].may));
    }

    // Of robots on one point, one that is in a cycle comes first.
    robotAt(event) {
        const near = this.steering.mayStep ? this.plane.robotsAt(event) : [];
        const may = robot => this.plane.scene.robots[robot].may;
        return near.find(robot => may(robot).move) ?? near.find(robot => may(robot).look) ?? null;
    }

    press(event) {
        this.held = this.robotAt(event);
        if (this.held !== null) {
            this.plane.canvas.setPointerCapture(event.pointerId);
            this.steering.select(this.held);
            this.move(event);
        }
    }

    move(event) {
        this.pointer = [event.offsetX, event.offsetY];
        this.plane.canvas.style.cursor = this.held !== null ? 'grabbing' : this.robotAt(event) !== null ? 'grab' : '';
        if (this.held !== null) {
            this.plane.animate();
        }
    }

    release(takesStep) {
        const {held, pointer} = this;
        this.held = null;
        if (held !== null) {
            const {step} = this.choice(held, pointer);
            this.plane.animate();
            if (takesStep && step) {
                this.steering.step(step);
            }
        }
    }

    // The step that letting go would take, and its words.
    choice(index, pointer) {
        const robot = this.plane.scene.robots[index];
        const at = this.plane.places[index];
        if (robot.may.look) {
            const aim = Math.round(Math.atan2(at[0] - pointer[0], at[1] - pointer[1]) * 180 / Math.PI);
            const turns = robot.may.turn && distance(at, pointer) > SNAP_PIXELS;
            const deviation = turns ? clamp(aim, -robot.may.turn, robot.may.turn) : robot.may.turn ? 0 : undefined;
            return {step: {look: index, deviation}, words: turns ? `look, off by ${degrees(deviation)}` : 'look'};
        }
        return robot.target ? this.choiceOfMove(index, pointer) : {step: {stop: index}, words: 'end its cycle'};
    }

    // Short of the target the robot stays in mid-move; dropping it where it is then stops it there.
    choiceOfMove(index, pointer) {
        const {target, fraction: done, may} = this.plane.scene.robots[index];
        const [from, to] = [this.plane.places[index], this.plane.project(target)];
        const length = distance(from, to);
        const along =
            [0, 1].reduce((sum, axis) => sum + (pointer[axis] - from[axis]) * (to[axis] - from[axis]), 0) / length;
        if (!(along < length - SNAP_PIXELS)) {
            return {step: {stop: index, fraction: 1}, words: 'reach the target', at: to};
        }
        if (along < SNAP_PIXELS && may.compute) {
            return {step: {compute: index}, words: 'compute'};
        }
        if (along < SNAP_PIXELS) {
            return done > 0 && done >= may.stop_from ? {step: {stop: index, fraction: done}, words: 'stop here'} : {};
        }
        const fraction = Math.ceil((done + (1 - done) * along / length) * 100) / 100;
        return {
            step: {move: index, fraction},
            words: `move to ${Math.round(fraction * 100)}%`,
            at: between(from, to, along / length)
        };
    }

    draw(brush) {
        const {step, words, at} = this.held === null ? {} : this.choice(this.held, this.pointer);
        if (!step) {
            return;
        }
        if (step.deviation !== undefined) {
            const {turn} = this.plane.scene.robots[this.held].may;
            drawCompass(brush, this.plane.places[this.held], 90, turn, step.deviation, colors.accent);
        }
        if (at) {
            brush.circle(at, 11, {fill: robotColor(this.held), alpha: 0.6});
        }
        brush.text(words, [clamp(this.pointer[0], 70, brush.width - 70), Math.max(this.pointer[1] - 30, 10)],
                   {bold: true, halo: true});
    }
}

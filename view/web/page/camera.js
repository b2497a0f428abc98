// Follows the robots. Every scene has its own origin and unit, so the view is carried over from one to the next.
import {FEW_ROBOTS} from './glyphs.js';
import {between, distance} from './paint.js';

// The smallest box around the points, as its centre and half its sides.
export function boxAround(points) {
    const sides = [0, 1].map(axis => {
        const values = points.map(point => point[axis]);
        return [Math.min(...values), Math.max(...values)];
    });
    return {centre: sides.map(([low, high]) => (low + high) / 2), half: sides.map(([low, high]) => (high - low) / 2)};
}

// The correct robots and their targets. Of a few, also as much of their paths as there is room for.
function subjectOf(scene, room) {
    const robots = scene.robots.filter(robot => !robot.ignored);
    const points = robots.flatMap(robot => robot.target ? [robot.at, robot.target] : [robot.at]);
    points.push(...scene.collision ? [scene.collision.at] : []);
    const core = boxAround(points);
    const isFew = scene.robots.length <= FEW_ROBOTS;
    const reach = (isFew ? Math.min(...room) / 60 : 3) * (Math.hypot(...core.half) || 0.5);
    const moves = isFew ? [...scene.trail, ...scene.ahead] : [];
    const others = [...moves.map(move => move[2]), ...scene.robots.map(robot => robot.at)];
    return boxAround([...points, ...others.filter(point => distance(point, core.centre) < reach)]);
}

// A view is a centre and the units in a pixel.
export class Camera {
    constructor() {
        this.zoom = 1;
        this.from = this.goal = this.view = null;
    }

    // The present view in the next scene's coordinates, or null where the two have nothing in common.
    carriedOver(previous, scene) {
        if (!this.view || !previous || !scene.robots[0].was) {
            return null;
        }
        const factor = 2 ** (previous.unit_exp2 - scene.unit_exp2);
        const [old, same] = [previous.robots[scene.anchor].at, scene.robots[scene.anchor].was];
        const carry = view => ({
            centre: [0, 1].map(axis => (view.centre[axis] - old[axis]) * factor + same[axis]),
            pixel: view.pixel * factor,
        });
        return factor > 1e-4 && factor < 1e4 ? {view: carry(this.view), goal: carry(this.goal)} : null;
    }

    // `room` is half the width and height that the subject may fill. The camera holds still while the subject fits.
    aim(previous, scene, room) {
        const subject = subjectOf(scene, room);
        const needed = Math.max(subject.half[0] / room[0], subject.half[1] / room[1]) || 1 / Math.min(...room);
        const carried = this.carriedOver(previous, scene);
        const slack = scene.robots.length <= FEW_ROBOTS ? 2 : 1.5;
        const holds = ({centre, pixel}) => pixel < needed * slack && [0, 1].every(axis => {
            return Math.abs(subject.centre[axis] - centre[axis]) + subject.half[axis] <= room[axis] * pixel;
        });
        this.goal = carried && holds(carried.goal) ? carried.goal : {centre: subject.centre, pixel: needed * 1.1};
        const isNear = carried && distance(carried.view.centre, this.goal.centre) < 30 * room[0] * this.goal.pixel;
        this.from = isNear ? carried.view : this.goal;
        return isNear;
    }

    advance(share) {
        this.view = {
            centre: between(this.from.centre, this.goal.centre, share),
            pixel: this.from.pixel * (this.goal.pixel / this.from.pixel) ** share,
        };
    }

    get pixel() {
        return this.view.pixel / this.zoom;
    }

    project(point, middle) {
        return [
            middle[0] + (point[0] - this.view.centre[0]) / this.pixel,
            middle[1] - (point[1] - this.view.centre[1]) / this.pixel,
        ];
    }
}

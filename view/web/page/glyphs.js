// The parts of a robot's picture that the plane, the form and a look share.
import {colors, inkOn, lightColor, polar, robotColor, shorten} from './paint.js';

export const FEW_ROBOTS = 4;

export const DEED_NAMES = {
    approach: 'Approach',
    rotate: 'Rotate',
    wait: 'Wait',
    other: 'other move'
};

// `index` is null for a nameless robot. One with a `light` is filled with that, and only a large one keeps its own
// colour, as a rim.
export function drawRobot(brush, at, index, radius, {light, crashed, terminated, byzantine} = {}) {
    const own = crashed || index === null ? colors.faint : robotColor(index);
    const style = {fill: own, stroke: colors.paper, width: radius > 5 ? 2 : 0.5};
    if (light !== undefined) {
        radius *= 1.15;
        brush.circle(at, radius * 1.7, {fill: lightColor(light), alpha: 0.35});
        const rim = radius > 10 ? {stroke: own, width: 3} : {stroke: colors.ink, width: 1};
        Object.assign(style, {fill: lightColor(light)}, rim);
    }
    if (byzantine || terminated) {
        const corners = [0, 90, 180, 270].map(degrees => polar(at, radius * 1.3, degrees + (byzantine ? 0 : 45)));
        brush.path(corners, style);
    } else {
        brush.circle(at, radius, style);
    }
    if (radius >= 8 && index !== null) {
        brush.text(String(index), [at[0], at[1] + 0.5], {fill: inkOn(style.fill), bold: true, size: radius + 1});
    }
    if (crashed) {
        brush.cross([at[0] + radius, at[1] - radius], 3.5, {stroke: colors.bad, width: 2.5});
    }
}

// The wedge is where the needle may point: within phi of true north.
export function drawCompass(brush, at, radius, phi, deviation, color) {
    if (phi > 0) {
        brush.wedge(at, 0, radius, 90 - phi, 90 + phi, {fill: colors.faint, alpha: 0.17});
    }
    brush.arrow(at, polar(at, radius, 90 + deviation), {stroke: color, width: 1.5}, 7);
}

// Sectors are in the robot's frame, which is turned by `deviation` and may be mirrored.
export function drawSectors(brush, at, inner, outer, sectors, {deviation = 0, mirrored = false} = {}) {
    if (sectors.length) {
        brush.circle(at, (inner + outer) / 2, {stroke: colors.shade, width: outer - inner});
    }
    for (const sector of sectors) {
        const [from, to] = mirrored ? [-sector.to, -sector.from] : [sector.from, sector.to];
        const spare = Math.max(0, 4 - (to - from)) / 2;
        brush.wedge(at, inner, outer, deviation + from - spare, deviation + to + spare, {fill: colors[sector.deed]});
        const middle = (inner + outer) / 2;
        const letters = Math.floor((to - from) * middle / 57 / 14);
        if (letters > 0 && outer - inner >= 11) {
            const label = sector.state && sector.state.length <= 2 ? sector.state : DEED_NAMES[sector.deed][0];
            brush.text(shorten(label, 2), polar(at, middle, deviation + (from + to) / 2), {size: 10, bold: true});
        }
    }
}

// Rays around an open middle, so that a robot on the spot stays in view.
export function drawCollision(brush, at, radius) {
    for (let degrees = 22.5; degrees < 360; degrees += 45) {
        brush.path([polar(at, radius * 0.55, degrees), polar(at, radius, degrees)],
                   {stroke: colors.bad, width: Math.max(radius / 7, 1.5)});
    }
}

// The plane: robots, paths, compasses, sectors and pending targets, as the daemon's scene has them.
import {Camera} from './camera.js';
import {byId, clamp} from './dom.js';
import {DEED_NAMES, drawCollision, drawCompass, drawRobot, drawSectors, FEW_ROBOTS} from './glyphs.js';
import {Labels} from './labels.js';
import {between, Brush, colors, distance, fillLegend, lightColor, robotColor, shorten, swatch} from './paint.js';
import {positionAt} from './times.js';

const MOST_EXPLAINED_LIGHTS = 10;
const calm = matchMedia('(prefers-reduced-motion: reduce)');

const radiusFor = count => count <= FEW_ROBOTS ? 11 : count <= 40 ? 9 : count <= 200 ? 4.5 : 3;

// Lengths may be far beyond a double, so the bar is worked out in powers of ten.
function drawScaleBar(pixel, unitExp2) {
    const brush = new Brush(byId('scale'));
    const power = Math.log10(pixel * 96) + unitExp2 * Math.log10(2);
    const exponent = Math.floor(power);
    const digit = [5, 2, 1].find(candidate => Math.log10(candidate) <= power - exponent);
    const length = 96 * digit / 10 ** (power - exponent);
    const [left, right, y] = [brush.width - 4 - length, brush.width - 4, brush.height - 2];
    brush.path([[left, y - 4], [left, y], [right, y], [right, y - 4]], {stroke: colors.faint, width: 1.2});
    const label = `${digit}e${exponent}`;
    brush.text(Math.abs(exponent) < 4 ? String(Number(label)) : label, [right - 3, y - 11],
               {fill: colors.faint, align: 'right'});
}

function tagOf(robot, hasLights) {
    const words = [robot.state && shorten(robot.state, 18), hasLights && `light ${robot.light}`];
    return [...words, ...['crashed', 'terminated', 'byzantine'].filter(fate => robot[fate])].filter(Boolean).join(
        ' · ');
}

export class Plane {
    constructor(canvas, onPick) {
        Object.assign(this, {canvas, camera: new Camera(), scene: null, places: []});
        canvas.onclick = event => canvas.classList.contains('by-hand') || onPick(this.robotsAt(event)[0] ?? null);
    }

    // Those near the pointer, the nearest first.
    robotsAt({offsetX, offsetY}) {
        const miss = robot => distance(this.places[robot], [offsetX, offsetY]);
        return [...this.places.keys()].filter(robot => miss(robot) < 26).sort((a, b) => miss(a) - miss(b));
    }

    project(point) {
        return this.camera.project(point, [this.canvas.clientWidth / 2, this.canvas.clientHeight / 2]);
    }

    clear() {
        cancelAnimationFrame(this.frame);
        Object.assign(this, {camera: new Camera(), scene: null, places: []});
        new Brush(this.canvas);
    }

    // The robots glide from where they were for `ms`; with 0 they jump. In a timed run they are where `nowMs` has them.
    show(scene, outline, ms, nowMs) {
        this.nowMs = nowMs;
        const [width, height] = [this.canvas.clientWidth, this.canvas.clientHeight];
        this.ring = scene.sectors                       ? clamp(Math.min(width, height) * 0.15, 44, 70)
                    : scene.robots.length <= FEW_ROBOTS ? 40
                                                        : 22;
        const room = [Math.max(width / 2 - this.ring - 4, 30), Math.max(height / 2 - this.ring - 8, 30)];
        const isContinuous = this.camera.aim(ms ? this.scene : null, scene, room);
        Object.assign(this, {scene, outline, began: performance.now(), ms: isContinuous && !calm.matches ? ms : 0});
        this.explain();
        this.animate();
    }

    showTime(nowMs) {
        this.nowMs = nowMs;
        this.animate();
    }

    zoomBy(factor) {
        this.camera.zoom = factor ? clamp(this.camera.zoom * factor, 1 / 256, 256) : 1;
        if (this.scene) {
            this.animate();
        }
    }

    animate() {
        cancelAnimationFrame(this.frame);
        const share = this.ms ? Math.min((performance.now() - this.began) / this.ms, 1) : 1;
        this.draw(share * share * (3 - 2 * share));
        if (share < 1) {
            this.frame = requestAnimationFrame(() => this.animate());
        }
    }

    get hasCompass() {
        return this.outline.phi < 180;
    }

    // Of many colours, those that are shown now.
    lightsToExplain() {
        const count = this.outline.colors;
        const lights =
            count <= MOST_EXPLAINED_LIGHTS ? Array(count).keys() : this.scene.robots.map(robot => robot.light);
        return count > 1 ? [...new Set(lights)].sort((a, b) => a - b).slice(0, MOST_EXPLAINED_LIGHTS) : [];
    }

    explain() {
        const deeds = new Set((this.scene.sectors || []).flat().map(sector => sector.deed));
        const entries = Object.keys(DEED_NAMES).filter(deed => deeds.has(deed)).map(deed => {
            return [DEED_NAMES[deed], swatch(colors[deed])];
        });
        if (deeds.size && !this.scene.sectors_probed) {
            entries.push(['(as far as the trace shows)', () => {}]);
        }
        if (this.hasCompass) {
            entries.push(['north ± φ', (brush, [x, y]) => drawCompass(brush, [x, y + 8], 16, 32, 0, colors.ink)]);
        }
        entries.push(['target', (brush, at) => brush.circle(at, 4.5, {stroke: colors.faint, width: 1.5})]);
        if (this.scene.sight_lines || this.scene.robots.length > 2) {
            const label = this.scene.sight_lines ? 'see each other' : 'seen in the latest look';
            entries.push(
                [label, (brush, [x, y]) => brush.line([x - 8, y + 4], [x + 8, y - 4], {stroke: colors.faint})]);
        }
        if (this.scene.circle) {
            entries.push(['the goal', (brush, at) => brush.circle(at, 7, {stroke: colors.accent, dash: [3, 2]})]);
        }
        if (this.scene.collision) {
            const [first, second] = this.scene.collision.robots.slice().sort((a, b) => a - b);
            entries.push([`robots ${first} and ${second} touch`, (brush, at) => drawCollision(brush, at, 7)]);
        }
        for (const light of this.lightsToExplain()) {
            const style = {fill: lightColor(light), stroke: colors.ink};
            entries.push([`light ${light}`, (brush, at) => brush.circle(at, 6.5, style)]);
        }
        fillLegend(byId('plane-legend'), entries);
    }

    draw(share) {
        const {scene, camera} = this;
        const brush = new Brush(this.canvas);
        camera.advance(share);
        const project = point => this.project(point);
        const placeOf = robot => scene.time  ? positionAt(robot, this.nowMs)
                                 : share < 1 ? between(robot.was, robot.at, share)
                                             : robot.at;
        this.places = scene.robots.map(robot => project(placeOf(robot)));
        this.labels = new Labels(brush, this.places);
        this.drawSight(brush);
        this.drawPaths(brush, project);
        this.drawSenses(brush);
        this.drawTargets(brush, project);
        this.drawBodies(brush);
        if (scene.collision) {
            drawCollision(brush, project(scene.collision.at), 22);
        }
        drawScaleBar(camera.pixel, scene.unit_exp2);
        this.drawOver?.(brush);
    }

    // Where all see all, the lines of every pair would say nothing.
    drawSight(brush) {
        const {scene: {sight_lines, look, circle, at}, places} = this;
        const faintness = count => clamp(3 / Math.sqrt(count), 0.12, 0.6);
        for (const [from, to] of sight_lines || []) {
            brush.line(places[from], places[to], {stroke: colors.faint, alpha: faintness(sight_lines.length)});
        }
        if (look && (look.event === at || (!sight_lines && places.length > 2))) {
            const alpha = faintness(look.others.length) * (look.event === at ? 1 : 0.4);
            look.others.forEach(other =>
                                    brush.line(places[look.robot], places[other.robot], {stroke: colors.ink, alpha}));
        }
        if (circle) {
            const radius = Math.min(circle.radius / this.camera.pixel, 1e4);
            brush.circle(this.project(circle.centre), radius, {stroke: colors.accent, dash: [6, 4]});
        }
    }

    drawPaths(brush, project) {
        const {trail, ahead, robots} = this.scene;
        const width = robots.length <= FEW_ROBOTS ? 2.5 : robots.length <= 40 ? 2 : 1;
        for (const [robot, from, to] of ahead) {
            brush.line(project(from), project(to), {stroke: robotColor(robot), alpha: 0.4, dash: [2, 5], width: 1.5});
            this.labels.avoid(project(from), project(to));
        }
        const begun = new Set();
        robots.forEach(({at, glide}, robot) => {
            if (glide) {
                begun.add(robot);
                const alpha = robots.length <= FEW_ROBOTS ? 0.6 : 0.42;
                brush.line(project(at), this.places[robot], {stroke: robotColor(robot), alpha, width});
            }
        });
        trail.forEach(([robot, near, far, isJump], age) => {
            const end = begun.has(robot) ? project(near) : this.places[robot];
            const newness = 1 - age / trail.length;
            const alpha = robots.length <= FEW_ROBOTS ? 0.08 + 0.52 * newness ** 2 : 0.02 + 0.4 * newness ** 3;
            begun.add(robot);
            this.labels.avoid(end, project(far));
            brush.line(end, project(far), {stroke: robotColor(robot), alpha, width, dash: isJump ? [1, 5] : []});
        });
    }

    drawSenses(brush) {
        const {scene, places} = this;
        const focus = scene.look ? scene.look.robot : 0;
        const gap = scene.sectors ? distance(places[0], places[1]) : Infinity;
        const ring = clamp(gap * 0.48, 40, this.ring);
        this.rim = scene.sectors ? ring : scene.robots.length <= FEW_ROBOTS ? 22 : 12;
        scene.robots.forEach((robot, index) => {
            if (robot.crashed || (index !== focus && (scene.robots.length > FEW_ROBOTS || gap < 50))) {
                return;
            }
            if (scene.visibility && index === focus) {
                const radius = Math.min(scene.visibility / this.camera.pixel, 1e4);
                brush.circle(places[index], radius, {fill: robotColor(index), stroke: robotColor(index), alpha: 0.1});
            }
            if (scene.sectors && !robot.byzantine) {
                drawSectors(brush, places[index], ring - 13, ring, scene.sectors[index], robot);
            }
            if (this.hasCompass) {
                const needle = scene.sectors ? ring - 14 : 34;
                drawCompass(brush, places[index], needle, this.outline.phi, robot.deviation, colors.ink);
            }
        });
    }

    drawTargets(brush, project) {
        const isFew = this.scene.robots.length <= FEW_ROBOTS;
        this.scene.robots.forEach((robot, index) => {
            if (robot.target) {
                const [from, to] = [this.places[index], project(robot.target)];
                const style = {stroke: robotColor(index), width: isFew ? 2 : 1, alpha: isFew ? 1 : 0.45};
                const isOnRobot = isFew && this.places.some(place => distance(place, to) < 6);
                const radius = isOnRobot ? 15 : isFew ? 6 : 3;
                const tip = between(from, to, Math.max(0, 1 - radius / distance(from, to)));
                brush.arrow(from, tip, {...style, dash: isFew ? [7, 5] : []}, isFew ? 10 : 5);
                brush.circle(to, radius, style);
                this.labels.avoid(from, to);
            }
        });
    }

    drawBodies(brush) {
        const {robots} = this.scene;
        const hasLights = this.outline.colors > 1;
        const radius = radiusFor(robots.length);
        const stacks = new Map();
        robots.forEach((robot, index) => {
            const at = this.places[index];
            const key = at.join();
            stacks.set(key, [...(stacks.get(key) || []), index]);
            drawRobot(brush, at, index, radius, {...robot, light: hasLights ? robot.light : undefined});
        });
        for (const stack of stacks.values()) {
            const tags = robots.length > FEW_ROBOTS ? [] : stack.map(index => {
                const tag = tagOf(robots[index], hasLights);
                return stack.length > 1 && tag ? `${index}: ${tag}` : tag;
            });
            this.labels.add([stack.length > 1 && `×${stack.length}`, ...tags].filter(Boolean), this.places[stack[0]],
                            this.rim);
        }
    }
}

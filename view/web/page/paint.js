// Drawing on a canvas. Points are [x, y] in CSS pixels; angles are degrees, anticlockwise, as in the model.
import {element} from './dom.js';

export const colors = {};

export function readColors() {
    const style = getComputedStyle(document.documentElement);
    const value = name => style.getPropertyValue(`--${name}`).trim();
    for (const name of 'paper ink faint rule shade accent loop bad wait approach rotate other'.split(' ')) {
        colors[name] = value(name);
    }
    colors.robots = value('robots').split(' ');
    colors.lights = value('lights').split(' ');
}

export const robotColor = robot => colors.robots[robot % colors.robots.length];
export const lightColor = light => colors.lights[light % colors.lights.length];

// Dark or white, whichever reads better on a colour of the form #rrggbb.
export function inkOn(color) {
    const [red, green, blue] = [1, 3, 5].map(at => parseInt(color.slice(at, at + 2), 16));
    return 0.3 * red + 0.59 * green + 0.11 * blue > 135 ? '#111111' : '#ffffff';
}

const radians = degrees => degrees * Math.PI / 180;
export const polar =
    ([x, y], radius, degrees) => [x + radius * Math.cos(radians(degrees)), y - radius * Math.sin(radians(degrees))];
export const distance = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);
export const between = (a, b, share) => [a[0] + (b[0] - a[0]) * share, a[1] + (b[1] - a[1]) * share];

// The part of a line that is in the box between two corners, or null.
export function partWithin(from, to, low, high) {
    let [enter, leave] = [0, 1];
    for (const axis of [0, 1]) {
        const length = to[axis] - from[axis] || 1e-9;
        const ends = [(low[axis] - from[axis]) / length, (high[axis] - from[axis]) / length];
        enter = Math.max(enter, Math.min(...ends));
        leave = Math.min(leave, Math.max(...ends));
    }
    return enter <= leave ? [between(from, to, enter), between(from, to, leave)] : null;
}

// Making one clears the canvas. A style has any of fill, stroke, width, dash and alpha.
export class Brush {
    constructor(canvas, width = canvas.clientWidth, height = canvas.clientHeight) {
        const ratio = devicePixelRatio;
        Object.assign(this, {width, height, context: canvas.getContext('2d')});
        if (canvas.width !== Math.round(width * ratio) || canvas.height !== Math.round(height * ratio)) {
            canvas.width = Math.round(width * ratio);
            canvas.height = Math.round(height * ratio);
        }
        this.context.setTransform(ratio, 0, 0, ratio, 0, 0);
        this.context.clearRect(0, 0, width, height);
        this.context.lineJoin = 'round';
    }

    shape(style, trace) {
        const context = this.context;
        context.beginPath();
        trace(context);
        context.globalAlpha = style.alpha || 1;
        if (style.fill) {
            context.fillStyle = style.fill;
            context.fill();
        }
        if (style.stroke) {
            context.strokeStyle = style.stroke;
            context.lineWidth = style.width || 1;
            context.setLineDash(style.dash || []);
            context.stroke();
        }
        context.globalAlpha = 1;
    }

    path(points, style) {
        this.shape(style, context => {
            points.forEach(point => context.lineTo(...point));
            if (style.fill) {
                context.closePath();
            }
        });
    }

    // Dashing a line of millions of pixels would take seconds.
    line(from, to, style) {
        this.path(partWithin(from, to, [-50, -50], [this.width + 50, this.height + 50]) || [], style);
    }

    arrow(from, to, style, head = 9) {
        const degrees = Math.atan2(from[1] - to[1], to[0] - from[0]) * 180 / Math.PI;
        if (distance(from, to) > head) {
            this.line(from, polar(to, -head * 0.7, degrees), style);
            this.path([to, polar(to, -head, degrees + 24), polar(to, -head, degrees - 24)],
                      {fill: style.stroke, alpha: style.alpha});
        }
    }

    circle(at, radius, style) {
        this.shape(style, context => context.arc(...at, radius, 0, 2 * Math.PI));
    }

    box(x, y, width, height, style) {
        this.shape(style, context => context.rect(x, y, width, height));
    }

    cross([x, y], reach, style) {
        this.path([[x - reach, y - reach], [x + reach, y + reach]], style);
        this.path([[x - reach, y + reach], [x + reach, y - reach]], style);
    }

    wedge(at, inner, outer, from, to, style) {
        this.shape(style, context => {
            context.arc(...at, outer, -radians(from), -radians(to), true);
            context.arc(...at, inner, -radians(to), -radians(from), false);
            context.closePath();
        });
    }

    text(words, at, {fill = colors.ink, size = 12, align = 'center', bold = false, halo = false} = {}) {
        const context = this.context;
        context.font = `${bold ? 600 : 400} ${size}px system-ui, "Liberation Sans", sans-serif`;
        Object.assign(context, {textAlign: align, textBaseline: 'middle', fillStyle: fill});
        if (halo) {
            Object.assign(context, {strokeStyle: colors.paper, lineWidth: 4});
            context.setLineDash([]);
            context.strokeText(words, ...at);
        }
        context.fillText(words, ...at);
    }
}

export const shorten = (words, most) => [...words].length > most ? `${[...words].slice(0, most - 1).join('')}…` : words;

// Each entry is a label and a function that draws its symbol about a point.
export function fillLegend(list, entries) {
    const key = entries.map(([label]) => label).join() + colors.paper;
    if (list.dataset.key !== key) {
        list.dataset.key = key;
        list.replaceChildren(...entries.map(([label, draw]) => {
            const canvas = element('canvas', {});
            draw(new Brush(canvas, 18, 16), [9, 8]);
            return element('li', {}, canvas, label);
        }));
    }
}

export const swatch = fill => (brush, [x, y]) => brush.box(x - 6, y - 5, 12, 10, {fill});

// One look: the robot's snapshot in its own frame, beside the truth at that moment.
import {byId, element} from './dom.js';
import {drawCompass, drawRobot, drawSectors} from './glyphs.js';
import {Brush, colors, polar, robotColor} from './paint.js';
import {degrees} from './words.js';

const direction = ([x, y]) => degrees((Math.atan2(y, x) * 180 / Math.PI + 360) % 360);

// `turn` has the deviation and mirroring with which the robot's own axes appear in this picture.
function drawFrame(canvas, look, outline, points, target, turn) {
    const brush = new Brush(canvas);
    const middle = [brush.width / 2, brush.height / 2];
    const radius = Math.max(Math.min(...middle) - 4, 30);
    const reach = Math.max(...[...points, target || [0, 0]].map(point => Math.hypot(...point))) || 1;
    const place = ([x, y]) => [middle[0] + x / reach * (radius - 24), middle[1] - y / reach * (radius - 24)];
    const light = value => outline.colors > 1 ? value : undefined;
    drawSectors(brush, middle, radius - 12, radius, look.seen_reach !== '0' && look.sectors || [], turn);
    for (const [name, angle] of [['x', turn.deviation], ['y', turn.deviation + (turn.mirrored ? -90 : 90)]]) {
        brush.line(polar(middle, 13 - radius, angle), polar(middle, radius - 13, angle),
                   {stroke: colors.rule, width: 1.5});
        brush.text(name, polar(polar(middle, radius - 21, angle), 7, angle - 90), {fill: colors.faint, size: 11});
    }
    if (turn.isTrue && outline.phi < 180) {
        drawCompass(brush, middle, radius * 0.5, outline.phi, look.deviation, colors.ink);
    }
    if (points.length === 1 && Math.hypot(...points[0]) > 0) {
        const angle = Math.atan2(points[0][1], points[0][0]) * 180 / Math.PI;
        brush.line(middle, polar(middle, radius, angle), {stroke: colors.ink, alpha: 0.6});
    }
    const size = points.length < 8 ? 8 : points.length < 100 ? 3.5 : 1.5;
    look.others.forEach((other, i) => {
        if (turn.isTrue) {
            drawRobot(brush, place(points[i]), other.robot, size, {light: light(other.light)});
        } else { // a snapshot has no identities
            drawRobot(brush, place(points[i]), null, size * 0.8, {light: light(other.light)});
        }
    });
    if (target) {
        brush.arrow(middle, place(target), {stroke: robotColor(look.robot), width: 2, dash: [5, 3]});
    }
    drawRobot(brush, middle, look.robot, 8, {light: light(look.light)});
}

function answerInWords(answer) {
    if (!answer) {
        return 'not in the trace';
    }
    const stays = answer.target.every(coordinate => coordinate === 0);
    return [
        answer.state && `state ${answer.state}`,
        stays ? 'stay' : `go towards ${direction(answer.target)}`,
        answer.light !== undefined && `light ${answer.light}`,
        answer.terminate && 'terminate',
    ].filter(Boolean)
        .join(', ');
}

function factsOf(look) {
    const [only] = look.others;
    const isSingle = look.others.length === 1;
    const where = (point, reach) => reach === '0' ? 'on its own point' : `${reach} away at ${direction(point)}`;
    const remarks = [
        look.mid_move && 'a robot was in mid-move',
        look.distorted && 'its sensor is faulty',
        look.mirrored && 'its frame is mirrored',
    ];
    return [
        ['Frame', `turned ${degrees(look.deviation)}, scale ${look.scale}`],
        [
            'Saw',
            isSingle ? where(only.seen, look.seen_reach) : `${look.others.length} robots within ${look.seen_reach}`
        ],
        ['Truly', isSingle ? where(only.truth, look.true_reach) : `within ${look.true_reach}`],
        ['Answer', answerInWords(look.answer)],
        ['Note', remarks.filter(Boolean).join('; ')],
    ].filter(([, value]) => value);
}

export function showLook(look, outline) {
    byId('look-title').textContent = look ? `Robot ${look.robot}'s look at event ${look.event}` : 'No look yet';
    byId('look-facts').replaceChildren(...(look ? factsOf(look) : []).flatMap(([name, value]) => {
        return [element('dt', {}, name), element('dd', {}, value)];
    }));
    if (!look) {
        ['seen', 'truth'].forEach(id => new Brush(byId(id)));
        return;
    }
    const answer = look.answer || {};
    drawFrame(byId('seen'), look, outline, look.others.map(other => other.seen), answer.target, {deviation: 0});
    drawFrame(byId('truth'), look, outline, look.others.map(other => other.truth), answer.true_target,
              {deviation: look.deviation, mirrored: look.mirrored, isTrue: true});
}

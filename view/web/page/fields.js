// The form's fields. A draft holds only what was chosen; a whole scenario is a draft with the daemon's defaults.
import {byId} from './dom.js';
import {TIME_FIELDS, timeSettingsFor} from './time_fields.js';

const LIVE_MOVE_MS = 2000;

export const asObject = (value, key) => typeof value === 'string' ? {[key]: value} : {...value};
// What does not look like a number goes to the daemon as text, which may be an angle such as pi/6.
export const typed = text =>
    text.trim() !== '' && Number.isFinite(Number(text)) ? Number(text) : text.trim() || undefined;

const withAlgorithm = (draft, change) => ({...draft, algorithm: {...asObject(draft.algorithm, 'name'), ...change}});
const withCompass = (draft, change) => ({...draft, compass: {...asObject(draft.compass, 'kind'), ...change}});
export const withPhi = (draft, phi) => withCompass(withAlgorithm(draft, {phi: undefined}), {phi});

// The rules take the place of the algorithm, in the model that the form shows.
export function withRules(draft, rules, whole) {
    const {name, terminate} = asObject(draft.algorithm, 'name');
    const model = name === 'table' || !whole ? {} : {timing: whole.timing, compass: whole.compass};
    const adversary = byId('adversary').value === 'script' ? undefined : draft.adversary;
    return {
        ...model,
        ...draft,
        compass: model.compass || draft.compass,
        colors: undefined,
        adversary,
        algorithm: {name: 'table', rules, terminate}
    };
}

const withRobots = (draft, change) =>
    Array.isArray(draft.robots) ? {...draft, robots: draft.robots.map(change)} : draft;

// Only robots that name a controller are changed. The others get the form's when a run starts.
export const withController = (draft, controller) =>
    withRobots(draft, robot => robot.controller ? {...robot, controller} : robot);

// Under the wall clock, moves are slowed down to be seen.
function withPace(draft, name, clock) {
    const typedMs = clock === draft.clock ? draft.adversary?.move_ms : undefined;
    const move_ms = typedMs ?? (clock === 'wall' ? LIVE_MOVE_MS : undefined);
    return {
        ...draft,
        ...timeSettingsFor(clock, draft),
        clock,
        adversary: move_ms === undefined ? name : {name, move_ms}
    };
}

export function paceOf(draft) {
    return byId('adversary').value === 'script'
               ? {}
               : {adversary: draft.adversary, clock: draft.clock, ...timeSettingsFor(draft.clock, draft)};
}

export const goalOf = whole => typeof whole.goal === 'string' ? whole.goal : Object.keys(whole.goal)[0];

function withGoal(draft, name, whole) {
    const line = (whole?.robots || []).map((robot, index) => [index, 0]);
    return {...draft, goal: {converge: {converge: 1e-6}, pattern: {pattern: line}}[name] || name};
}

const pointsIn = text => text.replace(/\s*,\s*/g, ',').trim().split(/[\s;]+/).map(point => point.split(',').map(typed));

const plain = (key, read = value => value) => [whole => whole[key], (draft, value) => ({...draft, [key]: read(value)})];

const optional = (key, read) => [whole => whole[key] ?? '', plain(key, read)[1]];

const invariant = name => [whole => Boolean(whole.keep?.includes(name)),
                           draft => ({...draft, keep: ['connected', 'apart'].filter(id => byId(id).checked)}),
];

// For each field: its value in a whole scenario, and how a new value changes the draft.
export const FIELDS = {
    terminate: [whole => whole.algorithm.terminate, (draft, terminate) => withAlgorithm(draft, {terminate})],
    timing: plain('timing'),
    compass: [
        whole => whole.compass.kind,
        (draft, kind, whole) => [kind, whole?.compass.kind].includes('none') ? {...withPhi(draft), compass: kind}
                                                                             : withCompass(draft, {kind}),
    ],
    delta: plain('delta', typed),
    count: [whole => whole.robots.length, (draft, count) => ({...draft, robots: typed(count)})],
    visibility: [
        whole => whole.visibility > 0 ? whole.visibility : '',
        (draft, radius) => ({...draft, visibility: typed(radius) ?? 'unlimited'}),
    ],
    colors: plain('colors', typed),
    mirrored: [
        (whole, draft) => draft.mirrored || '',
        (draft, mirrored) =>
            ({...withRobots(draft, robot => ({...robot, mirrored: undefined})), mirrored: mirrored || undefined}),
    ],
    rigid: plain('rigid'),
    obstruction: plain('obstruction'),
    goal: [goalOf, withGoal],
    converge: [whole => whole.goal.converge ?? '', (draft, within) => ({...draft, goal: {converge: typed(within)}})],
    pattern:
        [whole => whole.goal.pattern?.join(' ') ?? '', (draft, text) => ({...draft, goal: {pattern: pointsIn(text)}})],
    connected: invariant('connected'),
    apart: invariant('apart'),
    seed: plain('seed', seed => seed.trim() || undefined),
    arrangement: [
        (whole, draft) => draft.placement || 'random',
        (draft, placement, whole) =>
            ({...draft, placement, robots: Array.isArray(draft.robots) ? whole.robots.length : draft.robots}),
    ],
    adversary: [
        whole => whole.adversary.name,
        (draft, name) => withPace(draft, name, name === 'manual' ? 'virtual' : draft.clock)
    ],
    clock: [whole => whole.clock, (draft, clock) => withPace(draft, byId('adversary').value, clock)],
    ...Object.fromEntries(TIME_FIELDS.map(([id, key]) => [id, optional(key, typed)])),
    ['move-ms']: [
        whole => whole.adversary.move_ms ?? '',
        (draft, ms) => ({...draft, adversary: {...asObject(draft.adversary, 'name'), move_ms: typed(ms)}}),
    ],
    ['run-name']: optional('name', name => name || undefined),
};

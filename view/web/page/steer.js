// Acting on a live run: faults, and the steps of the manual adversary. The daemon says which steps are legal.
import {refusalOf, runPath, write} from './api.js';
import {byId, say, setOptions} from './dom.js';
import {FAULTS} from './faults.js';
import {LiveFaults} from './live_faults.js';
import {undoStep} from './undo.js';
import {degrees, sentence} from './words.js';

const STEPS = ['look', 'compute', 'move', 'stop'];

export class Steering {
    // `onActed` is awaited after the daemon has taken a step or a fault.
    constructor(id, onActed) {
        Object.assign(this, {id, onActed, robots: null, isPresent: false, isBusy: false, count: 0});
        this.faults = new LiveFaults(id, onActed);
        setOptions('fault-kind', FAULTS.map(([label], index) => [index, label]));
        ['fault-result', 'step-error'].forEach(message => say(message, ''));
        byId('faults').hidden = byId('manual').hidden = true;
        byId('inject').onclick = () => this.inject();
        byId('step-robot').onchange = () => this.offerSteps();
        STEPS.forEach(kind => byId(`step-${kind}`).onclick = () => this.stepAsTyped(kind));
        byId('undo').onclick = () => this.undo();
    }

    // An ended run keeps its card, since the step that ended it can be undone.
    update(outline, isLive, hasDaemon) {
        Object.assign(this, {isLive, last: outline.events - 1});
        byId('faults').hidden = !isLive;
        if (isLive && hasDaemon) {
            this.faults.refreshIfDue();
        }
        byId('manual').hidden = !hasDaemon || outline.adversary !== 'manual';
        this.offerSteps();
        if (this.count !== outline.robots) {
            this.count = outline.robots;
            const robots = [...Array(outline.robots).keys()];
            setOptions('step-robot', robots.map(robot => [robot, robot]));
            setOptions('fault-robot', [...robots.map(robot => [robot, `robot ${robot}`]), ['', 'all']]);
        }
    }

    // `isPresent` says that the player is at the last event, whose scene may still be on its way.
    show(scene, isPresent) {
        Object.assign(this, {robots: scene.robots, shown: scene.at, isPresent});
        this.offerSteps();
    }

    select(robot) {
        byId('step-robot').value = robot;
        this.offerSteps();
    }

    get mayStep() {
        return this.isLive && this.shown === this.last && !this.isBusy && !byId('manual').hidden;
    }

    offerSteps() {
        const may = this.robots?.[byId('step-robot').value || 0].may;
        byId('undo').disabled = this.isBusy || !this.last;
        if (!may) {
            return;
        }
        for (const kind of STEPS) {
            byId(`step-${kind}`).disabled = !this.mayStep || !may[kind === 'stop' ? 'move' : kind];
        }
        Object.assign(byId('step-deviation'), {disabled: !may.look || !may.turn, min: -may.turn, max: may.turn});
        byId('step-fraction').disabled = !may.move;
        byId('step-hint').textContent = !this.isLive     ? 'The run has ended.'
                                        : this.isPresent ? hintFor(may)
                                                         : 'Go to the last event to take a step.';
    }

    stepAsTyped(kind) {
        const step = {[kind]: Number(byId('step-robot').value)};
        if (kind === 'look' && !byId('step-deviation').disabled) {
            step.deviation = Number(byId('step-deviation').value);
        } else if (kind === 'move' || kind === 'stop') {
            step.fraction = Number(byId('step-fraction').value);
        }
        this.step(step);
    }

    step(step) {
        return this.act(async () => {
            await write('POST', `${runPath(this.id)}/steps`, step);
            await this.onActed();
        });
    }

    undo() {
        if (!byId('manual').hidden && !byId('undo').disabled) {
            this.act(() => undoStep(this.id));
        }
    }

    async act(action) {
        this.isBusy = true;
        this.offerSteps();
        say('step-error', sentence(await refusalOf(action)));
        this.isBusy = false;
        this.offerSteps();
    }

    async inject() {
        const [, fault] = FAULTS[byId('fault-kind').value];
        const robot = byId('fault-robot').value;
        const aimed = robot === '' ? fault : {...fault, robot: Number(robot)};
        const refusal = await refusalOf(() => write('POST', `${runPath(this.id)}/faults`, aimed));
        say('fault-result', sentence(refusal) || `Injected ${fault.kind}. The timeline marks it when it fires.`);
        byId('fault-result').className = `message ${refusal ? 'bad' : 'good'}`;
        await this.faults.refresh();
        await this.onActed();
    }
}

function hintFor(may) {
    if (may.look) {
        return may.turn ? `Its compass may be off by up to ${degrees(may.turn)} either way.` : 'Its compass is fixed.';
    }
    if (!may.move) {
        return 'This robot can take no step now.';
    }
    if (may.stop_from === undefined || may.stop_from === 1) {
        return may.stop_from ? 'This cycle can stop only at fraction 1.' : 'Compute to see its answer.';
    }
    return `It may stop from fraction ${Math.ceil(may.stop_from * 1000) / 1000} on.`;
}

// The form from which runs, checks and proofs start. The daemon fills in the draft's defaults and finds its mistakes.
import {ask, jobPath, read, refusalOf, write} from './api.js';
import {byId, element, say, setOptions} from './dom.js';
import {Editor} from './editor.js';
import {FaultList} from './faults.js';
import {asObject, FIELDS, paceOf, typed, withController, withPhi, withRules} from './fields.js';
import {JobCard} from './job.js';
import {Placement} from './placement.js';
import {showSweepInForm, SweepCard, sweepOfForm} from './sweep.js';
import {offerTimeFields} from './time_fields.js';
import {sentence} from './words.js';

const FIRST_RULES = {
    algorithm: {name: 'table', rules: '# Does this gather? Press Check.\n[0, 180): approach\nelse: wait'},
    timing: 'ssync',
    compass: {kind: 'static', phi: 20},
};
const NAMES = {
    table: 'your own rules',
    external: 'your program'
};
const SUMMARIES = {
    table: 'two robots that follow the rules you write',
    external: 'attached robots run their own program'
};
const BUTTONS = {
    run: 'start',
    check: 'check',
    proof: 'prove',
    sweep: 'start-sweep'
};

const propertyOf = input => input.type === 'checkbox' ? 'checked' : 'value';

export class Composer {
    constructor(catalog, onStarted) {
        Object.assign(this, {catalog, onStarted, draft: {}, whole: null, phiRange: '', job: null, version: 0});
        Object.assign(this, {attached: [], chosen: ''});
        this.placement = new Placement(byId('placement'), (robot, at) => this.move(robot, at));
        this.editor = new Editor(rules => this.setDraft(withRules(this.draft, rules, this.whole)));
        this.faults = new FaultList(faults => this.setDraft({...this.draft, faults}));
        const names = [...catalog.algorithms.map(({name}) => name), 'external'];
        setOptions('algorithm', names.map(name => [name, NAMES[name] || name]));
        byId('example').append(...catalog.examples.map(
            name => { return element('option', {value: name}, `example: ${name.replace(/\.json$/, '')}`); }));
        this.bindFields();
        Object.entries(BUTTONS).forEach(([kind, id]) => byId(id).onclick = () => this.start(kind));
        this.setText(sessionStorage.getItem('draft') || '{}');
    }

    bindFields() {
        for (const [id, [, change]] of Object.entries(FIELDS)) {
            byId(id).onchange = ({target}) => this.setDraft(change(this.draft, target[propertyOf(target)], this.whole));
        }
        byId('example').onchange = ({target: {value}}) => {
            this.settled = (value ? read(`viewer/${value}`) : Promise.resolve({})).then(draft => this.replace(draft));
        };
        byId('algorithm').onchange = ({target: {value}}) => {
            byId('example').value = '';
            this.replace({
                ...value === 'table' ? FIRST_RULES : {algorithm: value},
                seed: this.draft.seed,
                name: this.draft.name,
                ...paceOf(this.draft)
            });
        };
        byId('phi').onchange = ({target: {value}}) => {
            this.phiRange = value.includes(':') ? value.replaceAll(' ', '') : '';
            this.setDraft(withPhi(this.draft, typed(value.split(':').pop())));
        };
        byId('take-pattern').onclick =
            () => { this.setDraft({...this.draft, goal: {pattern: this.whole.robots.map(robot => robot.at)}}, true); };
        byId('start-lights').onchange = () => this.job?.setStale(true);
        byId('controller').onchange = ({target: {value}}) =>
            this.setDraft(withController(this.draft, this.chosen = value));
        byId('json').onchange = () => this.setText(byId('json').value);
        byId('draft').onsubmit = event => event.preventDefault();
    }

    // `job` is the check or proof that the address names, or null.
    open(job, wantsRules) {
        if (job?.id !== this.job?.id) {
            this.job?.close();
            this.job = null;
        }
        if (job?.kind === 'sweep' && !this.job) {
            this.job = new SweepCard(job);
            this.settled = refusalOf(() => this.loadSweep(this.job));
        } else if (job && !this.job) {
            this.job = new JobCard(job, false);
            this.settled = refusalOf(() => this.loadJob(this.job));
        } else if (wantsRules && asObject(this.draft.algorithm, 'name').name !== 'table') {
            this.replace(FIRST_RULES);
        }
        this.redraw();
    }

    async loadJob(job) {
        const [{options = {}}, draft] =
            await Promise.all([read(job.path), read(`${jobPath(job.kind, job.id)}/scenario`)]);
        if (job === this.job) {
            const address = location.hash;
            const settled = this.replace(draft, options.phi);
            history.replaceState(null, '', address);
            byId('start-lights').value = options['start-lights'] || 'any';
            this.chosen = options.controller || this.chosen;
            job.setStale(false);
            await settled;
        }
    }

    async loadSweep(job) {
        const request = await read(`${job.path}/request`);
        if (job === this.job) {
            const address = location.hash;
            const settled = this.replace(request.scenario || {});
            history.replaceState(null, '', address);
            showSweepInForm(request);
            job.setStale(false);
            await settled;
        }
    }

    // From another screen: shows the draft, and starts a job of that kind, if one is given.
    take(draft, kind, phiRange) {
        this.replace(draft, phiRange);
        location.hash = 'new';
        if (kind) {
            this.start(kind);
        }
    }

    replace(draft, phiRange = '') {
        this.phiRange = phiRange;
        byId('start-lights').value = 'any';
        return this.setDraft(draft);
    }

    setDraft(draft, keepsView = false) {
        this.draft = draft;
        return this.setText(JSON.stringify(draft, null, 2), keepsView);
    }

    setText(text, keepsView = false) {
        byId('json').value = text;
        sessionStorage.setItem('draft', text);
        this.job?.setStale(true);
        if (!byId('composer').hidden &&
            location.hash !== '#new') { // else a reload would put the job's scenario in the draft's place
            history.replaceState(null, '', '#new');
        }
        return this.settled = this.review(text, keepsView);
    }

    async review(text, keepsView) {
        const version = ++this.version;
        byId('work').ariaBusy = true;
        let reply = {};
        const refusal = await refusalOf(async () => reply = await ask('preview', text));
        if (version !== this.version) {
            return;
        }
        this.mistake = refusal || reply.error;
        this.readDraft(text, reply.scenario);
        if (!this.mistake) {
            this.showWhole(reply.scenario);
        }
        byId('converge-field').hidden = byId('goal').value !== 'converge';
        byId('pattern-field').hidden = byId('goal').value !== 'pattern';
        offerTimeFields(this.draft.clock, this.draft);
        this.faults.show(Array.isArray(this.draft.faults) ? this.draft.faults.filter(Boolean) : [], this.draft.clock);
        const rulesRead = this.showAlgorithm();
        if (!this.mistake) { // only now, since the picture has the room that the editor leaves
            this.placement.show(this.whole, keepsView);
        }
        await rulesRead;
        if (version === this.version) {
            say('draft-error', !this.editor.mistake && sentence(this.mistake));
            say('draft-note', reply.note && `Outside the algorithm's theorem: ${reply.note}.`);
            byId('work').ariaBusy = false;
        }
    }

    readDraft(text, whole) {
        try {
            this.draft = {...JSON.parse(text)};
        } catch (error) { // the daemon also reads comments and trailing commas
            this.draft = whole ? structuredClone(whole) : this.draft;
        }
    }

    showWhole(whole) {
        this.whole = whole;
        this.chosen = whole.algorithm.name === 'external' && whole.robots[0].controller || this.chosen;
        this.offerControllers();
        const values = Object.entries(FIELDS).map(([id, [valueIn]]) => [id, valueIn(whole, this.draft)]);
        for (const [id, value] of [...values, ['phi', this.phiRange || whole.compass.phi]]) {
            if (byId(id) !== document.activeElement || byId(id).type !== 'text') {
                byId(id)[propertyOf(byId(id))] = value;
            }
        }
        byId('clock').disabled = ['script', 'manual'].includes(whole.adversary.name);
        byId('phi').disabled = whole.compass.kind === 'none';
        byId('start-lights-field').hidden = !(whole.colors > 1);
    }

    // A draft with a mistake has no whole, but its rules must still be shown.
    showAlgorithm() {
        const drafted = asObject(this.draft.algorithm, 'name');
        const named = drafted.rules === undefined ? drafted.name : 'table';
        const name = this.mistake ? named || byId('algorithm').value : this.whole.algorithm.name;
        const rules = drafted.rules ?? (this.mistake ? '' : this.whole.algorithm.rules);
        const known = this.catalog.algorithms.find(algorithm => algorithm.name === name);
        byId('algorithm').value = name;
        byId('algorithm-summary').textContent = SUMMARIES[name] || known?.summary;
        byId('controller-field').hidden = name !== 'external';
        const title = name === 'table' ? 'Your rules' : `The rules of ${name}, yours to change`;
        return this.editor.show(name === 'table' ? String(rules) : known?.rules, this.whole?.algorithm.phi ?? 0, title);
    }

    setPool(robots) {
        this.attached = robots.map(robot => robot.controller).filter(label => label && label !== 'builtin');
        this.offerControllers();
    }

    // One that was chosen stays chosen when it leaves, so that no other program is judged in its place.
    offerControllers() {
        const labels = [...new Set([...this.attached, this.chosen].filter(Boolean))].sort();
        if (labels.join() !== this.offered) {
            this.offered = labels.join();
            setOptions('controller', labels.length ? labels.map(label => [label, label]) : [['', 'none is attached']]);
        }
        byId('controller').value = this.chosen ||= labels[0] || '';
    }

    move(moved, at) {
        const robots = this.whole.robots.map((robot, index) => {
            const chosen = Array.isArray(this.draft.robots) ? this.draft.robots[index] : {};
            return {...chosen, at: index === moved ? at : robot.at};
        });
        this.setDraft({...this.draft, robots}, true);
    }

    redraw() {
        this.editor.ring.draw();
        if (this.whole) {
            this.placement.show(this.whole, false);
        }
    }

    get controller() {
        return this.whole.algorithm.name === 'external' && this.chosen || undefined;
    }

    // The daemon's own reading is sent back, since JavaScript would round a long seed in the draft.
    async startRun() {
        const robots = this.whole.robots.map(robot => ({controller: this.controller, ...robot}));
        location.hash = `run=${(await write('POST', 'api/runs', {...this.whole, robots})).id}`;
    }

    async startJob(kind) {
        const lights = this.whole.colors > 1 && byId('start-lights').value;
        const options = {
            'phi': kind === 'proof' && this.phiRange,
            'start-lights': lights,
            'controller': kind === 'check' && this.controller
        };
        const query = new URLSearchParams(Object.entries(options).filter(([, value]) => value));
        const version = this.version;
        const {id} = await write('POST', `api/${kind}s?${query}`, {...this.draft, seed: this.whole.seed});
        this.job?.close();
        this.job = new JobCard({kind, id}, true);
        this.job.setStale(version !== this.version);
        location.hash = `${kind}=${id}`;
    }

    // The draft is sent, and not its whole, so that each seed places the robots anew.
    async startSweep() {
        const request = sweepOfForm({...this.draft, seed: this.whole.seed, controller: this.controller});
        if (request.vary.controller) {
            delete request.scenario.controller;
        }
        const {id} = await write('POST', 'api/sweeps', request);
        this.job?.close();
        this.job = new SweepCard({kind: 'sweep', id});
        location.hash = `sweep=${id}`;
    }

    async start(kind) {
        byId(BUTTONS[kind]).disabled = true;
        for (let awaited; awaited !== this.settled;) {
            await (awaited = this.settled);
        }
        if (!this.mistake) {
            const begin = () => kind === 'run'     ? this.startRun()
                                : kind === 'sweep' ? this.startSweep()
                                                   : this.startJob(kind);
            say('draft-error', sentence(await refusalOf(begin)));
            this.onStarted();
        }
        byId(BUTTONS[kind]).disabled = false;
    }
}

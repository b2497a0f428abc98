// The card of one check or proof: its progress, and then its result.
import {deleteJob, isLive, jobPath, linkTo, read, refusalOf, write} from './api.js';
import {byId, say, sleep} from './dom.js';
import {showStory} from './story.js';
import {sentence} from './words.js';

const POLL_MS = 200;

const MEANINGS = {
    proved: 'Every fair execution of the model that is stated below gathers.',
    survived: 'The search met no execution that fails. That is no proof: it claims only what it tried.',
    refuted: 'A legal execution fails.',
    undecided: 'askew can neither refute this nor vouch for it.',
};

// The run that plays each counterexample, so that watching it twice does not make two.
const runs = new Map();

export class JobCard {
    // With `opensPlayer`, a counterexample is played as soon as it is found, unless the user has gone on to something
    // else.
    constructor({kind, id}, opensPlayer) {
        Object.assign(this, {kind, id, opensPlayer, path: jobPath(kind, id), isClosed: false, isStale: false});
        byId('job-title').textContent = `${kind === 'check' ? 'Check' : 'Proof'} ${id}`;
        byId('job').hidden = false;
        byId('job-cancel').onclick = () => this.act(() => write('DELETE', this.path));
        byId('job-delete').onclick = () => this.act(async () => await deleteJob(kind, id) && location.assign('#new'));
        byId('watch').onclick = () => this.act(() => this.watch());
        this.setStale(false);
        this.show({status: ''});
        this.act(() => this.follow());
    }

    close() {
        this.isClosed = byId('job').hidden = true;
    }

    setStale(isStale) {
        this.isStale = isStale;
        byId('job').classList.toggle('stale', isStale);
        byId('job-stale').hidden = !isStale;
    }

    async act(action) {
        const refusal = await refusalOf(action);
        if (refusal && !this.isClosed) {
            say('job-error', sentence(refusal));
        }
    }

    async follow() {
        for (let record; !this.isClosed && (!record || isLive(record)); await sleep(POLL_MS)) {
            record = await read(this.path);
            if (!this.isClosed) {
                this.show(record);
            }
            if (record.summary?.counterexample && this.opensPlayer && !this.isStale && !this.isClosed &&
                !byId('composer').hidden) {
                await this.watch();
            }
        }
    }

    show(record) {
        const {verdict, reason, counterexample, execution, notes} = record.summary || {};
        this.execution = counterexample || execution;
        byId('job-verdict').textContent = [verdict || record.status, reason].filter(Boolean).join(': ');
        byId('job-verdict').className = `badge ${verdict || record.status}`;
        const options = Object.entries(record.options || {}).map(option => option.join(' '));
        say('job-setting', [record.setting, ...options].filter(Boolean).join(' · '));
        say('job-meaning', MEANINGS[verdict] || sentence(record.message));
        say('job-error', sentence(record.error));
        showStory('job-story', record);
        say('job-notes', [notes].flat().join('\n'));
        byId('job-progress').value = record.progress || 0;
        byId('job-progress').hidden = byId('job-cancel').hidden = !isLive(record);
        byId('job-delete').hidden = !record.status || isLive(record);
        say('watch', counterexample ? 'Watch it fail' : execution && 'Watch what it met');
        const certificate = {href: linkTo(`${this.path}/certificate`), download: `proof-${this.id}.json`};
        Object.assign(byId('get-certificate'), {...certificate, hidden: verdict !== 'proved'});
    }

    async watch() {
        const known = runs.has(this.id) && !await refusalOf(() => read(jobPath('run', runs.get(this.id))));
        if (!known) {
            runs.set(this.id, (await write('POST', 'api/runs', this.execution)).id);
        }
        location.hash = `run=${runs.get(this.id)}&${this.kind}=${encodeURIComponent(this.id)}`;
    }
}

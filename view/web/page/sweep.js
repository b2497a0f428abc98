// The card of one sweep: its progress, and its figure, which is drawn again as the rows come in.
import {deleteJob, isLive, jobPath, linkTo, read, Refusal, refusalOf, write} from './api.js';
import {byId, say, sleep} from './dom.js';
import {sentence} from './words.js';

const POLL_MS = 500;

/**
 * Reads lines such as `delay.ms = 0,5,10:40:10`. The daemon reads the lists themselves.
 * @param {string} text
 * @returns {Object<string, string[]>}
 */
function readVary(text) {
    const vary = Object.create(null);
    for (const line of text.split('\n').filter(typed => typed.trim())) {
        const place = line.lastIndexOf('=');
        const name = line.slice(0, place).trim();
        if (place < 0 || name in vary) {
            throw new Refusal(place < 0 ? `write "${line}" as NAME = LIST` : `${name} is varied twice`);
        }
        vary[name] = line.slice(place + 1).split(',').map(value => value.trim());
    }
    return vary;
}

/**
 * Returns the body that starts a sweep of this scenario, as the form describes it.
 * @param {Object} scenario
 * @returns {Object}
 */
export function sweepOfForm(scenario) {
    return {scenario, vary: readVary(byId('sweep-vary').value), seeds: byId('sweep-seeds').value};
}

/**
 * Fills in the form from the body with which a sweep was started.
 * @param {{vary: (Object|undefined), seeds: (number|string)}} request
 */
export function showSweepInForm({vary = {}, seeds}) {
    byId('sweep-vary').value = Object.entries(vary).map(([name, values]) => `${name} = ${values}`).join('\n');
    byId('sweep-seeds').value = seeds;
    byId('sweep-form').open = true;
}

export class SweepCard {
    /** @param {{kind: string, id: string}} job */
    constructor({kind, id}) {
        Object.assign(this, {kind, id, path: jobPath(kind, id), isClosed: false, drawnRows: 0});
        byId('sweep-title').textContent = `Sweep ${id}`;
        byId('sweep').hidden = false;
        byId('sweep-figure').hidden = byId('get-sweep-figure').hidden = true;
        byId('sweep-cancel').onclick = () => this.act(() => write('DELETE', this.path));
        byId('sweep-delete').onclick = () => this.act(async () => await deleteJob(kind, id) && location.assign('#new'));
        Object.assign(byId('get-rows'), {href: linkTo(`${this.path}/csv`), download: `sweep-${id}.csv`});
        this.setStale(false);
        this.show({status: ''});
        this.act(() => this.follow());
    }

    close() {
        this.isClosed = byId('sweep').hidden = true;
    }

    /** @param {boolean} isStale Whether the form has been changed since the sweep began. */
    setStale(isStale) {
        byId('sweep').classList.toggle('stale', isStale);
    }

    /** @param {function(): Promise} action */
    async act(action) {
        const refusal = await refusalOf(action);
        if (refusal && !this.isClosed) {
            say('sweep-error', sentence(refusal));
        }
    }

    async follow() {
        for (let record; !this.isClosed && (!record || isLive(record)); await sleep(POLL_MS)) {
            record = await read(this.path);
            if (!this.isClosed) {
                this.show(record);
                await this.draw(record.rows || 0);
            }
        }
    }

    /** @param {Object} record */
    show(record) {
        Object.assign(byId('sweep-status'), {textContent: record.status, className: `badge ${record.status}`});
        say('sweep-setting', record.setting && `${record.setting} · ${record.rows || 0} of ${record.total_rows} runs`);
        say('sweep-message', sentence(record.message));
        say('sweep-error', sentence(record.error));
        say('sweep-notes', (record.notes || []).join('\n'));
        byId('sweep-progress').value = record.progress || 0;
        byId('sweep-progress').hidden = byId('sweep-cancel').hidden = !isLive(record);
        byId('sweep-delete').hidden = !record.status || isLive(record);
    }

    /**
     * The old picture stays until the new one has loaded. `_` only makes the browser ask again.
     * @param {number} rows
     */
    async draw(rows) {
        if (rows === this.drawnRows) {
            return;
        }
        this.drawnRows = rows;
        const link = linkTo(`${this.path}/plot.svg`);
        const figure = byId('sweep-figure');
        figure.src = `${link}${link.includes('?') ? '&' : '?'}_=${rows}`;
        const isDrawn = await figure.decode().then(() => true, () => false);
        if (!this.isClosed) {
            figure.hidden = !isDrawn;
            Object.assign(byId('get-sweep-figure'), {href: link, download: `sweep-${this.id}.svg`, hidden: !isDrawn});
        }
        if (!isDrawn) {
            await read(`${this.path}/plot.svg`); // which fails with the daemon's reason
        }
    }
}

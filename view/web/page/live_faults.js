// The list of a live run's faults, each with a button that ends it.
import {read, refusalOf, runPath, write} from './api.js';
import {byId, element, say} from './dom.js';
import {sentence} from './words.js';

const POLL_MS = 1000;
const NOT_PARAMETERS = ['id', 'kind', 'robot', 'live', 'can_end', 'added', 'ended'];

/**
 * @param {{cycle: number, t_ms: (number|undefined)}} moment
 * @returns {string}
 */
function describeMoment({cycle, t_ms: ms}) {
    return ms === undefined ? `after ${cycle} looks` : `at ${Math.round(ms)} ms`;
}

/**
 * @param {Object} fault
 * @returns {string}
 */
function describeFault(fault) {
    const parameters = Object.entries(fault).filter(([key, value]) => !NOT_PARAMETERS.includes(key) && value !== 0);
    return [
        `${fault.kind} on ${fault.robot === undefined ? 'every robot' : `robot ${fault.robot}`}`,
        ...parameters.map(pair => pair.join(' ')),
        fault.added && `added ${describeMoment(fault.added)}`,
        fault.ended && `ended ${describeMoment(fault.ended)}`,
    ].filter(Boolean)
        .join(', ');
}

export class LiveFaults {
    /**
     * @param {string} id The run's.
     * @param {function(): Promise} onEnded Is awaited after a fault has been ended.
     */
    constructor(id, onEnded) {
        Object.assign(this, {path: `${runPath(id)}/faults`, onEnded, shown: '', readAt: 0});
        byId('live-faults').replaceChildren();
        byId('live-faults').owner = this;
    }

    // Others may add and end faults too, but a busy run must not make the page ask at each of its events.
    refreshIfDue() {
        if (Date.now() - this.readAt >= POLL_MS) {
            this.refresh();
        }
    }

    // The list is left alone while nothing changes, so that focus and clicks survive.
    refresh() {
        this.readAt = Date.now();
        return refusalOf(async () => {
            const faults = await read(this.path);
            if (byId('live-faults').owner === this && JSON.stringify(faults) !== this.shown) {
                this.shown = JSON.stringify(faults);
                byId('live-faults').replaceChildren(...faults.map(fault => this.itemOf(fault)));
            }
        });
    }

    /**
     * @param {Object} fault
     * @returns {HTMLElement}
     */
    itemOf(fault) {
        const button = element('button', {onclick: () => this.end(fault), hidden: !fault.can_end}, 'End');
        return element('li', {className: 'row spread'}, element('span', {}, describeFault(fault)), button);
    }

    /** @param {Object} fault */
    async end(fault) {
        const refusal = await refusalOf(() => write('DELETE', `${this.path}/${fault.id}`));
        say('fault-result', sentence(refusal) || `Ended ${fault.kind}.`);
        byId('fault-result').className = `message ${refusal ? 'bad' : 'good'}`;
        await this.refresh();
        await this.onEnded();
    }
}

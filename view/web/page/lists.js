// The daemon's runs, checks and proofs, and its robots.
import {read, refusalOf} from './api.js';
import {byId, element, sleep} from './dom.js';
import {counted} from './words.js';

const POLL_MS = 1000;
const PAGE = 30;
const MOST_JOBS = 1000;
const FEW_ROBOTS = 6;
const KINDS = ['run', 'check', 'proof', 'sweep'];

function jobItem(job, isCurrent) {
    const outcome = job.summary?.verdict || job.status;
    const heading =
        element('span', {className: 'row spread'}, element('span', {}, `${job.kind} `, element('b', {}, job.id)),
                element('span', {className: `badge ${outcome}`}, outcome));
    const link = element('a', {href: `#${job.kind}=${encodeURIComponent(job.id)}`, title: job.setting || ''}, heading,
                         ...job.name ? [element('b', {className: 'job-name'}, job.name)] : [],
                         element('small', {}, job.setting || ''));
    if (isCurrent) {
        link.setAttribute('aria-current', 'page');
    }
    return element('li', {}, link);
}

function robotItem(robot) {
    const state = robot.trouble && robot.state === 'idle' ? 'set aside' : robot.state;
    const title = [robot.name, robot.controller, robot.trouble].filter(Boolean).join(', ');
    return element('li', {className: 'row spread'}, element('span', {className: 'name', title}, robot.name),
                   element('span', {className: `badge ${robot.trouble ? 'bad' : ''}`}, state));
}

// Left alone while nothing changes, so that focus and clicks survive.
function fill(id, content, makeItems, emptyText) {
    const key = JSON.stringify(content);
    if (byId(id).shownKey !== key) {
        byId(id).shownKey = key;
        const items = makeItems();
        byId(id).replaceChildren(...items.length ? items : [element('li', {className: 'faint'}, emptyText)]);
    }
}

export class Lists {
    constructor(onPool) {
        Object.assign(this, {onPool, limit: PAGE, jobs: [], current: null});
        byId('older').onclick = () => {
            this.limit = Math.min(this.limit * 3, MOST_JOBS);
            this.refresh();
        };
    }

    async follow() {
        for (;;) {
            await this.refresh();
            await sleep(POLL_MS);
        }
    }

    select(id) {
        this.current = id;
        const shown = this.jobs.map(job => [job.id, job.status]);
        fill('runs', [id, shown], () => this.jobs.map(job => jobItem(job, job.id === id)), 'None yet.');
    }

    // The list folds by itself when the robots become many, and opens when they become few.
    showPool(robots) {
        robots.sort((a, b) => a.name.localeCompare(b.name, 'en', {numeric: true}));
        const troubled = robots.filter(robot => robot.trouble).length;
        byId('pool-summary').textContent =
            counted(robots.length, 'robot') + (troubled ? `, ${troubled} set aside` : '');
        if (this.isFew !== robots.length <= FEW_ROBOTS) {
            byId('pool').open = this.isFew = robots.length <= FEW_ROBOTS;
        }
        fill('robots', robots, () => robots.map(robotItem), 'None is attached.');
        this.onPool(robots);
    }

    refresh() {
        return refusalOf(async () => {
            const listOf = async kind => (await read(`api/${kind}s?limit=${this.limit}`)).map(job => ({...job, kind}));
            const [robots, ...lists] = await Promise.all([read('api/robots'), ...KINDS.map(listOf)]);
            this.jobs = lists.flat().sort((a, b) => b.id - a.id).slice(0, this.limit);
            this.select(this.current);
            byId('older').hidden = this.jobs.length < this.limit || this.limit === MOST_JOBS;
            this.showPool(robots);
        });
    }
}

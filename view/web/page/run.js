// The screen of one run: follows its record and outline, and joins the player to the pictures.
import {deleteJob, isLive, jobPath, linkTo, read, refusalOf, runPath, write} from './api.js';
import {byId, clamp, say, sleep} from './dom.js';
import {exported} from './exported.js';
import {Hand} from './hand.js';
import {showLook} from './look.js';
import {fillLegend} from './paint.js';
import {showPattern} from './placement.js';
import {Plane} from './plane.js';
import {Player} from './player.js';
import {Steering} from './steer.js';
import {followStory, showStory} from './story.js';
import {offerSpeeds, TimedPlayer} from './timed_player.js';
import {TimedTimeline} from './timed_timeline.js';
import {Timeline} from './timeline.js';
import {describeTimes, formatProgress, lagWarning} from './times.js';
import {counted, describeEvent, sentence} from './words.js';

const LIVE_POLL_MS = 150;
const IDLE_POLL_MS = 2000;
const LINK_DELAY_MS = 250;

const SUCCESSES = ['gathered', 'converged', 'reached'];
const DOWNLOADS = {
    trace: 'jsonl',
    scenario: 'json',
    plot: 'svg',
    tikz: 'tex',
    html: 'html'
};

// A run that ended in the queue never had robots, and has no trace.
const hasTrace = record => ['running', 'done'].includes(record.status) || Boolean(record.started);

function noticeFor(record, outline) {
    if (record.status === 'queued') {
        return sentence(record.message);
    }
    const isFinal = outline && !outline.loading && !isLive(record);
    const lostDigits =
        outline?.near_misses && 'Some targets just miss a robot: the controller should print all 17 digits.';
    return [sentence(record.error), lostDigits, isFinal && outline.notice, exported?.notice].filter(Boolean).join(' ');
}

export class RunScreen {
    // Without an `event` it plays from the start. `job` is the check or proof whose counterexample this is, or null.
    // `composer` is null where there is no daemon.
    constructor(id, event, job, composer) {
        Object.assign(this, {id, event, job, composer, record: null, polls: Promise.resolve()});
        this.player = new Player(id, this);
        this.plane = new Plane(byId('plane'), robot => this.pick(robot));
        this.timeline = new Timeline(at => this.player.goTo(at));
        this.steering = new Steering(id, () => this.catchUp());
        this.hand = new Hand(this.plane, this.steering);
        this.reset();
        this.bindButtons();
        this.follow();
        if (job) {
            refusalOf(() => this.readStory());
        }
    }

    async readStory() {
        const record = await read(jobPath(this.job.kind, this.job.id));
        if (!this.isClosed && record.story) {
            byId('story-title').textContent = record.summary.counterexample ? 'Why it fails' : 'What the search met';
            showStory('story', record);
            byId('mend').href = `#${this.job.kind}=${encodeURIComponent(this.job.id)}`;
            byId('story-card').hidden = false;
        }
    }

    reset() {
        this.plane.clear();
        this.timeline.clear();
        showLook(null);
        ['verdict', 'setting', 'caption', 'position'].forEach(id => byId(id).textContent = '');
        'times now notice warning no-proof downloads cancel edit delete unpin story-card goal-card'.split(' ').forEach(
            id => byId(id).hidden = true);
        ['plane-legend', 'time-legend'].forEach(id => fillLegend(byId(id), []));
        byId('title').textContent = `Run ${this.id}`;
    }

    close() {
        this.isClosed = true;
        clearTimeout(this.linkTimer);
        this.player.close();
        this.plane.clear();
    }

    bindButtons() {
        const {player} = this;
        byId('play').onclick = () => player.setPlaying(!player.isPlaying);
        byId('first').onclick = () => player.goTo(0);
        byId('back').onclick = () => player.goTo(player.at - 1);
        byId('forward').onclick = () => player.goTo(player.at + 1);
        byId('last').onclick = () => player.goTo(player.last);
        byId('speed').onchange = () => player.speed = Number(byId('speed').value);
        byId('zoom-in').onclick = () => this.plane.zoomBy(1.5);
        byId('zoom-out').onclick = () => this.plane.zoomBy(1 / 1.5);
        byId('unpin').onclick = () => this.pick(null);
        const actions = {
            'cancel': () => write('DELETE', runPath(this.id)),
            'delete': async () => await deleteJob('run', this.id) && location.assign('#'),
            'edit': async () => this.composer.take(await read(`${runPath(this.id)}/scenario`)),
            'check-run': async () => this.composer.take(await read(`${runPath(this.id)}/scenario`), 'check'),
        };
        for (const [id, action] of Object.entries(actions)) {
            byId(id).onclick = async () => this.onRefusal(await refusalOf(action));
        }
    }

    // False for a key that means nothing here.
    onKey({key, shiftKey}) {
        const {player} = this;
        const stride = shiftKey ? 10 : 1;
        const shiftSpeed = by => {
            byId('speed').selectedIndex = clamp(byId('speed').selectedIndex + by, 0, byId('speed').length - 1);
            byId('speed').onchange();
        };
        const action = player.scene && {
            ' ': () => player.setPlaying(!player.isPlaying),
            'arrowleft': () => player.goTo(player.at - stride),
            'arrowright': () => player.goTo(player.at + stride),
            'home': () => player.goTo(0),
            'end': () => player.goTo(player.last),
            'p': () => player.goTo(player.scene.previous_mark),
            'n': () => player.goTo(player.scene.next_mark),
            '[': () => shiftSpeed(-1),
            ']': () => shiftSpeed(1),
            '+': () => this.plane.zoomBy(1.5),
            '-': () => this.plane.zoomBy(1 / 1.5),
            'u': () => this.steering.undo(),
            '0': () => this.plane.zoomBy(0),
        }[key === '=' ? '+' : key.toLowerCase()];
        action?.();
        return Boolean(action);
    }

    pick(robot) {
        this.player.pin(robot);
        byId('unpin').hidden = robot === null;
        if (robot !== null) {
            this.steering.select(robot);
        }
    }

    // An ended run is still asked for now and then, so that a lost connection shows.
    async follow() {
        while (!this.isClosed && await this.poll()) {
            const {outline} = this.player;
            await sleep(outline && outline.loading ? 0 : isLive(this.record) ? LIVE_POLL_MS : IDLE_POLL_MS);
        }
    }

    // One at a time, so that an older reply never follows a newer. False after a refusal.
    async poll() {
        this.polls = this.polls.then(() => refusalOf(() => this.readRun()));
        const refusal = await this.polls;
        this.onRefusal(refusal);
        return !refusal;
    }

    // The record is read first: once it says that the run has ended, the outline after it is the last.
    async readRun() {
        const record = await read(runPath(this.id));
        const wantsOutline = hasTrace(record) && !this.isFinal && !this.isClosed;
        const outline = wantsOutline ? await read(`${runPath(this.id)}/outline`) : null;
        if (this.isClosed) {
            return;
        }
        this.record = record;
        if (outline) {
            this.isFinal = !isLive(record) && !outline.loading;
            this.takeOutline(outline);
        }
        this.showRecord();
    }

    // Only the first outline tells whether the run has times.
    choosePlayer(isTimed) {
        offerSpeeds(isTimed);
        if (isTimed) {
            this.player.close();
            this.player = new TimedPlayer(this.id, this);
            this.timeline = new TimedTimeline(ms => this.player.goToTime(ms));
            this.bindButtons();
        }
        this.player.speed = Number(byId('speed').value);
    }

    takeOutline(outline) {
        if (!this.player.outline) {
            this.choosePlayer(Boolean(outline.times));
        }
        const {player} = this;
        const isFirst = !player.outline;
        const byHand = outline.adversary === 'manual' && (isLive(this.record) || player.isLive);
        const wasPresent = player.at === player.last;
        this.timeline.showOutline(outline);
        showPattern(outline.pattern);
        this.steering.update(outline, isLive(this.record), Boolean(this.composer));
        player.update(outline, isLive(this.record));
        if (this.event !== null) {
            if (this.event <= player.last || !outline.loading) { // else it lies beyond what has been read so far
                player.seek(this.event);
                this.event = null;
            }
        } else if (byHand && wasPresent) {
            player.seek(player.last, 260);
        } else if (isFirst) {
            player.setPlaying(true);
        }
        this.onChange();
    }

    async catchUp() {
        await this.poll();
        if (!this.isClosed && this.player.outline.adversary === 'manual') {
            this.player.goTo(this.player.last);
        }
    }

    showRecord() {
        const {record, player: {outline}} = this;
        const title = outline?.name || record.name || `Run ${record.id}`;
        byId('title').textContent = title;
        document.title = `${title} · askew`;
        const ending = outline?.loading ? 'reading…' : record.status === 'done' ? 'no verdict' : record.status;
        byId('verdict').textContent = outline && outline.verdict_text || ending;
        byId('verdict').className = `badge ${outline && outline.verdict || record.status}`;
        const counts = !outline ? [] : [
            counted(outline.cycles, 'cycle'),
            outline.rounds && counted(outline.rounds, 'round') + (outline.rounds > 1 ? ' (epochs)' : ''),
            outline.mid_move_looks && counted(outline.mid_move_looks, 'mid-move look'),
            outline.pseudo_gatherings && counted(outline.pseudo_gatherings, 'pseudo-gathering'),
        ];
        byId('setting').textContent = [(outline || record).setting, ...counts].filter(Boolean).join(' · ');
        say('notice', noticeFor(record, outline));
        say('times', outline?.times && describeTimes(outline));
        say('warning', sentence(record.warning) || lagWarning(outline?.times));
        byId('no-proof').hidden = !SUCCESSES.includes(outline?.verdict);
        this.offerActions();
    }

    offerActions() {
        const {record, player: {outline}} = this;
        byId('cancel').hidden = !isLive(record);
        byId('delete').hidden = !this.composer || isLive(record);
        byId('edit').hidden = byId('check-run').hidden = !this.composer || !outline;
        byId('downloads').hidden = !outline || outline.loading || Boolean(exported);
        const stem = record.id === 'file' ? record.name.replace(/\.[^.]*$/, '') : `run-${record.id}`;
        for (const [what, extension] of Object.entries(DOWNLOADS)) {
            const href = linkTo(`${runPath(this.id)}/${what}`);
            Object.assign(byId(`get-${what}`), {href, download: `${stem}.${extension}`});
        }
    }

    redraw() {
        const {scene, outline} = this.player;
        if (scene) {
            this.timeline.showOutline(outline);
            showPattern(outline.pattern);
            this.onScene(scene, 0);
        }
    }

    onScene(scene, glideMs) {
        const {outline, pass} = this.player;
        const last = outline.events - 1;
        const inLoop = outline.loop && scene.at >= outline.loop.start - 1;
        byId('caption').textContent = describeEvent(scene.events[scene.at - scene.first_event], outline);
        byId('position').textContent =
            `event ${scene.at} of ${last} · gap ${scene.gap}${inLoop ? ` · loop, pass ${pass}` : ''}`;
        this.timeline.show(scene, outline);
        this.plane.show(scene, outline, glideMs, this.player.nowMs);
        this.steering.show(scene, this.player.at === last);
        this.hand.update();
        showLook(scene.look, outline);
        followStory(scene.cycles, outline.cycles);
        if (scene.time) {
            this.showTime();
        }
    }

    onTime() {
        this.plane.showTime(this.player.nowMs);
        this.showTime();
    }

    showTime() {
        const {scene, outline, nowMs} = this.player;
        say('now', formatProgress(nowMs, outline.times.elapsed_ms));
        byId('scrub').value = nowMs;
        this.timeline.showTime(scene, outline, nowMs);
    }

    // A paused moment goes into the address. Browsers limit how often that may change.
    onChange() {
        const {at, isPlaying} = this.player;
        byId('play').textContent = isPlaying ? 'Pause' : 'Play';
        byId('scrub').value = this.player.nowMs ?? at;
        const moment = isPlaying || this.player.isLive ? '' : `&event=${at}`;
        const source = this.job ? `&${this.job.kind}=${encodeURIComponent(this.job.id)}` : '';
        const link = `#run=${encodeURIComponent(this.id)}${source}${moment}`;
        if (link !== this.link && this.event === null && !this.isClosed) {
            this.link = link;
            clearTimeout(this.linkTimer);
            this.linkTimer =
                setTimeout(() => history.replaceState(null, '', location.href.split('#')[0] + link), LINK_DELAY_MS);
        }
    }

    onRefusal(reason) {
        if (reason && !this.isClosed) {
            say('notice', sentence(reason));
        }
    }
}

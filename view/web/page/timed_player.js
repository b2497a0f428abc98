// Plays a timed run at its true pace. It has a time of its own, and fetches the scene of the last event before that
// time. The robots glide on from that scene, so they move evenly however seldom scenes come.
import {read, runPath} from './api.js';
import {byId, clamp, element} from './dom.js';
import {exported} from './exported.js';
import {Player} from './player.js';

const TICK_MS = 16;
const LEAST_MS_BETWEEN_SCENES = 40;
const CAMERA_GLIDE_MS = 120;
// A live run under the wall clock is followed from a little behind, since a move can be drawn only once it has ended.
const MOST_LIVE_LAG_MS = 5000;
const LIVE_LAG_MS = 1000;

const TIME_FACTORS = [0.001, 0.01, 0.1, 0.25, 1, 4, 10, 100, 1000];
const EVENT_RATES = [...byId('speed').options];

// The speed is a factor of the true pace for a timed run, and otherwise a number of events a second.
export function offerSpeeds(isTimed) {
    const control = byId('speed');
    if (control.contains(EVENT_RATES[0]) === isTimed) {
        const factors = TIME_FACTORS.map(value => element('option', {value}, `${value}×`));
        control.replaceChildren(...isTimed ? factors : EVENT_RATES);
        control.value = isTimed ? 1 : EVENT_RATES.find(option => option.defaultSelected).value;
        control.ariaLabel = isTimed ? 'Speed, as a multiple of the true pace' : 'Events a second';
    }
}

// The listener also has onTime(), which is called when only the time has changed.
export class TimedPlayer extends Player {
    constructor(id, listener) {
        super(id, listener);
        // While `isAtEvent` is set, the time is that of the event `at`. Otherwise `at` follows `clockMs`.
        Object.assign(this, {isAtEvent: true, clockMs: 0, tickedAt: null, askedAt: -Infinity});
    }

    get nowMs() {
        return this.isAtEvent ? this.scene?.time.t_ms ?? 0 : this.clockMs;
    }

    get endMs() {
        return exported ? exported.scenes.at(-1).time.t_ms : this.outline.times.elapsed_ms;
    }

    get needsScene() {
        const {at, time} = this.scene;
        return this.clockMs < time.t_ms || (this.clockMs >= time.next_ms && at < this.last);
    }

    seek(at, glideMs = 0) {
        this.isAtEvent = true;
        super.seek(at, glideMs);
    }

    // A seek by the user.
    goToTime(ms) {
        this.setPlaying(false);
        const startMs = exported ? exported.scenes[0].time.t_ms : 0;
        Object.assign(this, {isAtEvent: false, clockMs: clamp(ms, startMs, this.endMs)});
        this.refresh();
    }

    setPlaying(isPlaying) {
        this.tickedAt = null;
        if (this.isPlaying && !this.isAtEvent && this.needsScene) {
            this.refresh();
        }
        super.setPlaying(isPlaying);
    }

    tick() {
        const now = performance.now();
        if (this.scene && !(this.isAtEvent && this.isFetching)) {
            this.advance((now - (this.tickedAt ?? now)) * this.speed, now);
        }
        this.tickedAt = now;
        if (this.isPlaying) {
            this.timer = setTimeout(() => this.tick(), TICK_MS);
        }
    }

    advance(byMs, now) {
        const clockMs = Math.min(this.nowMs + byMs, this.endMs);
        const isFarBehind = this.isLive && this.outline.clock === 'wall' && this.endMs - clockMs > MOST_LIVE_LAG_MS;
        Object.assign(this, {isAtEvent: false, clockMs: isFarBehind ? this.endMs - LIVE_LAG_MS : clockMs});
        if (clockMs === this.endMs && !this.mayGrow) {
            this.seek(this.last);
            this.setPlaying(false);
        } else if (this.needsScene && !this.isFetching && now - this.askedAt >= LEAST_MS_BETWEEN_SCENES) {
            this.askedAt = now;
            this.refresh();
        }
        this.listener.onTime();
    }

    async fetchScene() {
        if (this.isAtEvent) {
            return super.fetchScene();
        }
        const {scene, pinned} = this;
        const query = new URLSearchParams({t_ms: this.clockMs, from: scene?.at ?? 0});
        if (pinned !== null) {
            query.set('robot', pinned);
        }
        this.isStale = false;
        this.scene = await read(`${runPath(this.id)}/scene?${query}`);
        this.at = this.isAtEvent ? this.at : this.scene.at;
        if (!this.isClosed) {
            this.listener.onScene(this.scene, this.isPlaying ? CAMERA_GLIDE_MS : 0);
            this.listener.onChange();
        }
    }
}

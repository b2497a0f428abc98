// Which event is shown, and the fetching of its scene. At most one request is open, and the latest wish wins.
import {read, refusalOf, runPath} from './api.js';
import {clamp} from './dom.js';
import {exported} from './exported.js';

const MOST_SCENES_A_SECOND = 25;
const LONGEST_GLIDE_MS = 420;
const PAUSE_AFTER_LOOP_MS = 1400;
const LIVE_LAG_EVENTS = 4;

// The listener has onScene(scene, ms to glide), onChange() and onRefusal(reason).
export class Player {
    constructor(id, listener) {
        Object.assign(this, {id, listener, outline: null, scene: null, isLive: false, isPlaying: false});
        Object.assign(this, {
            at: exported ? exported.first : 0,
            speed: 3,
            pass: 1,
            pinned: null,
            glideMs: 0,
            isStale: false,
            isFetching: false
        });
    }

    get last() {
        return exported ? exported.last : this.outline ? this.outline.events - 1 : 0;
    }

    get repeats() {
        const loop = this.outline?.loop;
        return Boolean(loop) && (!exported || (exported.first < loop.start && this.last === this.outline.events - 1));
    }

    close() {
        clearTimeout(this.timer);
        this.isClosed = true;
    }

    // A run that has grown can also change the present scene: its later events, or an answer that had not come.
    update(outline, isLive) {
        const old = this.outline;
        const hasGrown = !old || (!outline.loading && (old.loading || outline.events !== old.events));
        Object.assign(this, {outline, isLive});
        if (hasGrown) {
            this.refresh();
        }
    }

    refresh() {
        this.isStale = true;
        this.fetchScenes();
    }

    seek(at, glideMs = 0) {
        Object.assign(this, {at: exported ? exported.nearest(at, this.at) : clamp(at, 0, this.last), glideMs});
        this.listener.onChange();
        this.fetchScenes();
    }

    // A seek by the user.
    goTo(at) {
        this.setPlaying(false);
        this.seek(at, Math.abs(at - this.at) <= 10 ? 260 : 0);
    }

    pin(robot) {
        this.pinned = robot;
        this.refresh();
    }

    setPlaying(isPlaying) {
        clearTimeout(this.timer);
        this.isPlaying = isPlaying;
        if (isPlaying && this.at === this.last && !this.mayGrow && !this.repeats) {
            this.seek(0);
        }
        if (isPlaying) {
            this.timer = setTimeout(() => this.tick(), 300);
        }
        this.listener.onChange();
    }

    get mayGrow() {
        return this.isLive || !this.outline || this.outline.loading;
    }

    tick() {
        const rate = Math.min(this.speed, MOST_SCENES_A_SECOND);
        let waitMs = 1000 / rate;
        if (this.isFetching) {
            waitMs = 10;
        } else if (this.at < this.last) {
            const lag = this.isLive ? Math.max(this.last - this.at - LIVE_LAG_EVENTS, 0) : 0;
            this.seek(this.at + Math.round(this.speed / rate) + lag, Math.min(waitMs, LONGEST_GLIDE_MS));
            waitMs = this.at === this.last && this.repeats ? PAUSE_AFTER_LOOP_MS : waitMs;
        } else if (this.repeats) {
            this.pass++;
            this.seek(this.outline.loop.start - 1);
        } else if (!this.mayGrow) {
            this.setPlaying(false);
            return;
        }
        this.timer = setTimeout(() => this.tick(), waitMs);
    }

    async fetchScenes() {
        if (this.isFetching || !this.outline) {
            return;
        }
        this.isFetching = true;
        const refusal = await refusalOf(async () => {
            while (!this.isClosed && (this.isStale || this.scene.at !== this.at)) {
                await this.fetchScene();
            }
        });
        this.isFetching = false;
        if (refusal && !this.isClosed) {
            this.listener.onRefusal(refusal);
        }
    }

    async fetchScene() {
        const {at, scene, pinned} = this;
        const glideMs = scene && scene.at === at ? 200 : this.glideMs;
        this.isStale = false;
        const query = `at=${at}&from=${scene ? scene.at : at}${pinned === null ? '' : `&robot=${pinned}`}`;
        this.scene = await read(`${runPath(this.id)}/scene?${query}`);
        // The daemon may have to read the trace again, and then falls short. Give up once it gets no further.
        if (this.scene.at !== at && this.at === at && scene && scene.at === this.scene.at) {
            this.at = this.scene.at;
        }
        if (!this.isClosed) {
            this.listener.onScene(this.scene, glideMs);
        }
    }
}

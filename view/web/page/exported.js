// In a file from `askew plot --out FILE.html`, what answers the page's questions in the daemon's place.
import {byId} from './dom.js';

const EVENTS_EACH_WAY = 80;

class Exported {
    // Each scene brings only the events that no earlier one did.
    constructor({name, outline, scenes}) {
        Object.assign(this, {name, outline, scenes, events: [], first: scenes[0].at, last: scenes.at(-1).at});
        scenes.forEach(scene => scene.events.forEach((event, i) => this.events[scene.first_event + i] = event));
        scenes.forEach(({time}, i) => {
            if (time?.continues) { // it shares one list of spans with the scenes before it
                scenes[i - 1].time.spans.push(...time.spans);
                time.spans = scenes[i - 1].time.spans;
            }
        });
        const isPart = this.first > 0 || this.last < outline.events - 1;
        const skips = scenes.length <= this.last - this.first;
        this.notice = [
            isPart && `This file has events ${this.first} to ${this.last}.`,
            skips && `To stay small it shows ${scenes.length} of the moments, and skips those between.`,
        ].filter(Boolean).join(' ');
    }

    // The event that has a scene and is nearest to `wanted`, going on in the direction from `present`.
    nearest(wanted, present) {
        const scene =
            wanted > present ? this.scenes.find(({at}) => at >= wanted) : this.scenes.findLast(({at}) => at <= wanted);
        return scene ? scene.at : wanted > present ? this.last : this.first;
    }

    // A scene knows only where the robots were in the one before it.
    scene(query) {
        const index = query.has('t_ms') ? this.scenes.findLastIndex(({time}) => time.t_ms <= Number(query.get('t_ms')))
                                        : this.scenes.findIndex(({at}) => at === Number(query.get('at')));
        const scene = this.scenes[index];
        const follows = this.scenes[index - 1]?.at === Number(query.get('from'));
        const first = Math.max(scene.at - EVENTS_EACH_WAY, 0);
        const isHighlight = ({at}) => this.events[at].marks;
        const isWanted = ({at, look}) => at <= scene.at && look?.robot === Number(query.get('robot'));
        return {
            ...scene,
            robots: follows ? scene.robots : scene.robots.map(robot => ({...robot, was: undefined})),
            look: query.has('robot') ? this.scenes.findLast(isWanted)?.look : scene.look,
            first_event: first,
            events: this.events.slice(first, scene.at + EVENTS_EACH_WAY + 1),
            previous_mark: this.scenes.slice(0, index).findLast(isHighlight)?.at ?? this.first,
            next_mark: this.scenes.slice(index + 1).find(isHighlight)?.at ?? this.last,
        };
    }

    answer(path) {
        const [route, query] = path.split('?');
        return {
            viewer: () => ({only_run: 'file'}),
            file: () => ({id: 'file', status: 'done', name: this.name}),
            outline: () => this.outline,
            scene: () => this.scene(new URLSearchParams(query)),
        }[route.split('/').pop()]();
    }
}

export const exported = byId('exported') && new Exported(JSON.parse(byId('exported').textContent));

// The box in which rules are written. The daemon reads them at each key, and says where a mistake is.
import {ask, refusalOf} from './api.js';
import {byId, element, say, setOptions} from './dom.js';
import {Ring} from './ring.js';
import {sentence} from './words.js';

// The daemon counts bytes of UTF-8.
const indexOfByte = (text, offset) => new TextDecoder().decode(new TextEncoder().encode(text).slice(0, offset)).length;

function markMistake(text, offset) {
    const from = offset === undefined ? text.length : indexOfByte(text, offset);
    const [word] = text.slice(from).match(/^([\w.]+|[^\n]|)/u);
    const mark = offset === undefined ? '' : element('mark', {}, word || ' ');
    byId('rules-backdrop').replaceChildren(text.slice(0, from), mark, `${text.slice(from + word.length)}\n`);
}

export class Editor {
    constructor(onTyped) {
        Object.assign(this, {ring: new Ring(), phi: 0, version: 0, mistake: ''});
        byId('rules').oninput = () => {
            markMistake(byId('rules').value);
            onTyped(byId('rules').value);
        };
        byId('ring-own').onchange = byId('ring-other').onchange = () => this.read();
    }

    // `text` is undefined for an algorithm that has no rules.
    async show(text, phi, title) {
        byId('editor').hidden = text === undefined;
        byId('rules-title').textContent = title;
        Object.assign(this, {phi, mistake: ''});
        if (text !== undefined) {
            if (byId('rules').value !== text) {
                byId('rules').value = text;
            }
            await this.read();
        }
    }

    async read() {
        const version = ++this.version;
        const rules = byId('rules').value;
        const [own, other] = ['ring-own', 'ring-other'].map(id => Number(byId(id).value));
        let reading = {};
        const refusal = await refusalOf(async () => reading =
                                            await ask('rules', JSON.stringify({rules, phi: this.phi, own, other})));
        if (version !== this.version || rules !== byId('rules').value) {
            return;
        }
        this.mistake = refusal || reading.error;
        markMistake(rules, reading.offset);
        say('rules-error', sentence(this.mistake));
        say('rules-warnings', reading.warnings?.trim());
        byId('rules').setAttribute('aria-invalid', Boolean(this.mistake));
        byId('ring-figure').classList.toggle('stale', Boolean(this.mistake));
        if (!this.mistake) {
            this.offerLights(reading);
            this.ring.show(reading);
        }
    }

    offerLights(reading) {
        byId('ring-lights').hidden = reading.colors < 2;
        for (const whose of ['own', 'other']) {
            setOptions(`ring-${whose}`, [...Array(reading.colors).keys()].map(light => [light, light]));
            byId(`ring-${whose}`).value = reading[whose];
        }
    }
}

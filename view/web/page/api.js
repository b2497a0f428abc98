// Requests to the daemon. A read waits out a lost connection; a write is never repeated.
import {byId, sleep} from './dom.js';
import {exported} from './exported.js';

const RETRY_MS = 1000;
const PATIENCE_MS = 10000;

// The daemon's own words for why it would not do something.
export class Refusal extends Error {}

let token = !exported && sessionStorage.getItem('token') || '';
let login = null;

export function setToken(value) {
    token = value;
    sessionStorage.setItem('token', value);
}

export const hasToken = () => token !== '';

// Requests that fail together share one prompt.
export function askForToken() {
    login = login || new Promise(resolve => {
                byId('login-error').hidden = !token;
                byId('login').hidden = false;
                document.body.classList.add('locked');
                byId('token').focus();
                byId('login').onsubmit = event => {
                    event.preventDefault();
                    setToken(byId('token').value);
                    byId('login').hidden = true;
                    document.body.classList.remove('locked');
                    login = null;
                    resolve();
                };
            });
    return login;
}

// A link cannot set a header.
export const linkTo = path => token ? `${path}?token=${encodeURIComponent(token)}` : path;
// `kind` is run, check or proof.
export const jobPath = (kind, id) => `api/${kind}s/${encodeURIComponent(id)}`;
export const runPath = id => jobPath('run', id);

const contentOf = response =>
    response.headers.get('Content-Type').includes('ndjson') ? response.text() : response.json();

// Gives null where the daemon cannot be reached.
async function attempt(method, path, body) {
    const bytes = String.fromCharCode(...new TextEncoder().encode(token));
    const headers = token ? {Authorization: `Bearer ${bytes}`} : {};
    const reply = await fetch(path, {method, headers, body, signal: AbortSignal.timeout(PATIENCE_MS)})
                      .then(async response => ({status: response.status, content: await contentOf(response)}))
                      .catch(() => null);
    byId('offline').hidden = reply !== null;
    return reply;
}

async function request(method, path, body, mayRepeat) {
    for (;;) {
        const reply = await attempt(method, path, body);
        if (reply && reply.status < 400) {
            return reply.content;
        }
        if (reply && reply.status === 401) {
            await askForToken();
        } else if (reply || !mayRepeat) {
            throw new Refusal(reply ? reply.content.error : 'no answer came from the daemon');
        } else {
            await sleep(RETRY_MS);
        }
    }
}

export const read = async path => exported ? exported.answer(path) : request('GET', path, undefined, true);
// For a question that changes nothing.
export const ask = (route, text) => request('POST', `api/viewer/${route}`, text, true);
export const write = (method, path, value) => request(method, path, JSON.stringify(value), false);

export const isLive = record => ['queued', 'running'].includes(record.status);

// Asks first, and gives whether it is gone.
export async function deleteJob(kind, id) {
    return confirm(`Delete ${kind} ${id} and its files for good?`) &&
           Boolean(await write('DELETE', `${jobPath(kind, id)}/files`));
}

// Runs the action, and gives the reason if the daemon refused it, or else ''.
export async function refusalOf(action) {
    try {
        await action();
        return '';
    } catch (error) {
        if (error instanceof Refusal) {
            return error.message;
        }
        throw error;
    }
}

// Chooses the screen from the address: #run=ID, with &event=N for one moment; #new, #rules, #check=ID or #proof=ID for
// the form; and else the first page.
import {askForToken, hasToken, read, setToken} from './api.js';
import {Composer} from './compose.js';
import {byId} from './dom.js';
import {showHome} from './home.js';
import {Lists} from './lists.js';
import {readColors} from './paint.js';
import {RunScreen} from './run.js';

let catalog = null;
let composer = null;
let lists = null;
let run = null;

// A token in the address is kept for this tab and taken out, so that a copied link does not give it away.
function readAddress() {
    const address = new URLSearchParams(location.hash.slice(1).replaceAll('+', '%2B'));
    const token = address.get('token') || new URLSearchParams(location.search.replaceAll('+', '%2B')).get('token');
    if (token) {
        setToken(token);
        address.delete('token');
        history.replaceState(null, '', `${location.pathname}#${address}`);
    }
    return address;
}

function navigate() {
    const address = readAddress();
    const id = catalog.only_run || address.get('run');
    const event = /^\d{1,15}$/.test(address.get('event')) ? Number(address.get('event')) : null;
    const kind = ['check', 'proof', 'sweep'].find(name => address.get(name));
    const job = kind && composer ? {kind, id: address.get(kind)} : null;
    const screen = id ? 'run' : job || address.has('new') || address.has('rules') ? 'composer' : 'home';
    run?.close();
    ['run', 'composer', 'home'].forEach(name => byId(name).hidden = name !== screen);
    document.title = 'askew';
    run = id ? new RunScreen(id, event, job, composer) : null;
    if (screen === 'composer') {
        composer.open(job, address.has('rules'));
    } else if (screen === 'home') {
        showHome(catalog, composer);
    }
    lists?.select(id || job?.id);
    scrollTo(0, 0);
}

// A key belongs to the control that has the focus, where that control has a use for it.
function onKey(event) {
    const {target} = event;
    const isTyping = target.matches('input:not([type=range]), select, textarea');
    const presses = event.key === ' ' && target.matches('button, summary');
    if (run && !isTyping && !presses && !event.ctrlKey && !event.metaKey && !event.altKey && run.onKey(event)) {
        event.preventDefault();
    }
}

function redraw() {
    readColors();
    (run || composer)?.redraw();
}

async function start() {
    readColors();
    readAddress();
    catalog = await read('api/viewer');
    if (catalog.needs_token && !hasToken()) {
        await askForToken();
    }
    if (!catalog.only_run) {
        byId('sidebar').hidden = false;
        composer = new Composer(catalog, () => lists.refresh());
        lists = new Lists(robots => composer.setPool(robots));
        lists.follow();
    }
    navigate();
    addEventListener('hashchange', navigate);
    addEventListener('keydown', onKey);
    matchMedia('(prefers-color-scheme: dark)').addEventListener('change', redraw);
    const resizes = new ResizeObserver(() => requestAnimationFrame(redraw));
    ['plane', 'placement', 'ring'].forEach(id => resizes.observe(byId(id)));
}

start();

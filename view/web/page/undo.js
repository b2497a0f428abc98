// A trace only grows. So undoing a step starts the run again, takes all the other steps, and removes the old run.
import {isLive, read, refusalOf, runPath, write} from './api.js';
import {sleep} from './dom.js';

const POLL_MS = 40;
const STEPS = ['look', 'compute', 'move', 'stop'];

function repeat(id, {event, robot, deviation, scale, fraction, fault, id: faultId}) {
    if (event === 'end-fault') {
        return write('DELETE', `${runPath(id)}/faults/${faultId}`);
    }
    return event === 'inject' ? write('POST', `${runPath(id)}/faults`, fault)
                              : write('POST', `${runPath(id)}/steps`, {[event]: robot, deviation, scale, fraction});
}

async function waitWhile(id, holds) {
    while (holds(await read(runPath(id)))) {
        await sleep(POLL_MS);
    }
}

// The old run is cancelled first, since it holds the robots. It is removed only once the new one has all its steps.
export async function undoStep(old) {
    const [start, ...lines] = (await read(`${runPath(old)}/trace`)).trim().split('\n').map(line => JSON.parse(line));
    const kept =
        lines.filter(({event}) => event === 'inject' || event === 'end-fault' || STEPS.includes(event)).slice(0, -1);
    const {id} = await write('POST', 'api/runs', start.scenario);
    if (isLive(await read(runPath(old)))) {
        await write('DELETE', runPath(old));
    }
    await waitWhile(id, record => record.status === 'queued');
    for (const line of kept) {
        await repeat(id, line);
    }
    await waitWhile(old, isLive);
    location.replace(`#run=${id}`);
    addEventListener('hashchange', () => refusalOf(() => write('DELETE', `${runPath(old)}/files`)), {once: true});
}

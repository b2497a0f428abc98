// The text of a check or proof, as the command prints it. Its indents give its shape.
import {byId, element} from './dom.js';

const kindOf = line => line.startsWith('    ')    ? 'detail'
                       : /^ +\w+ \d+:/.test(line) ? 'step'
                       : line.startsWith(' ')     ? 'inset'
                                                  : '';

export function showStory(id, {story = '', setting}) {
    const lines = story.split('\n').filter(line => line.trim() && line !== setting);
    byId(id).replaceChildren(...lines.map(line => element('p', {className: kindOf(line)}, line.trim())));
    byId(id).hidden = !lines.length;
}

// Shades the line of the latest look, where the story has a line for each look of the run.
export function followStory(looksSoFar, looksInAll) {
    const box = byId('story');
    const looks = [...box.querySelectorAll('.detail')].filter(line => /^robot \d+\b.* sees /.test(line.textContent));
    const present = looks.length === looksInAll && looks[looksSoFar - 1];
    if (present && !present.classList.contains('present') && !box.matches(':hover')) {
        box.scrollTop = present.offsetTop - 48;
    }
    looks.forEach(line => line.classList.toggle('present', line === present));
}

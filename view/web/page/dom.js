// All text goes in as text, never as markup: names and state labels come from users' programs.

export const byId = id => document.getElementById(id);

export function element(tag, properties, ...children) {
    const made = Object.assign(document.createElement(tag), properties);
    made.append(...children);
    return made;
}

// Shows the text, or hides the element where there is none.
export function say(id, text) {
    const target = byId(id);
    if (target.textContent !== (text || '')) {
        target.textContent = text || '';
    }
    target.hidden = !text;
}

export function setOptions(id, pairs) {
    byId(id).replaceChildren(...pairs.map(([value, text]) => element('option', {value}, text)));
}

export const sleep = ms => new Promise(resolve => setTimeout(resolve, ms));
export const clamp = (value, low, high) => Math.max(low, Math.min(value, high));

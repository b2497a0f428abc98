// The faults that the page offers, and the form's list of them.
import {byId, element, setOptions} from './dom.js';
import {typed} from './fields.js';
import {optionalFaultKeys} from './time_fields.js';

export const FAULTS = [
    ['kill its process', {kind: 'kill', ms: 1000}],
    ['pause for 2 s', {kind: 'pause', ms: 2000}],
    ['cut its link for 2 s', {kind: 'partition', ms: 2000}],
    ['drop 30% of messages', {kind: 'drop', rate: 0.3}],
    ['duplicate 30%', {kind: 'duplicate', rate: 0.3}],
    ['truncate 30%', {kind: 'truncate', rate: 0.3}],
    ['delay by 0.3 s', {kind: 'delay', ms: 300}],
    ['crash for good', {kind: 'crash'}],
    ['turn Byzantine', {kind: 'byzantine', strategy: 'random'}],
    ['wild compass', {kind: 'compass', phi: 180}],
    ['noisy sensor', {kind: 'sensor', angle: 5, distance: 0.1}],
    ['displace to (0, 0)', {kind: 'displace', to: [0, 0]}],
];
const STRATEGIES = ['random', 'stay', 'flee', 'mirror', 'controller'];
const LABELS = {
    at: 'from look',
    until: 'until look',
    count: 'or count',
    at_ms: 'from ms',
    until_ms: 'until ms',
    jitter_ms: 'jitter ms'
};
const BLANKS = {
    robot: 'all',
    at: '0',
    until: 'last',
    at_ms: '0',
    until_ms: 'end',
    jitter_ms: '0'
};
const CHOICES = {
    strategy: STRATEGIES.map(name => [name, name]),
    direction: [['', 'both'], ['to-robot', 'to robot'], ['from-robot', 'from robot']]
};
// A fault names its robot or counts its victims, but not both.
const RIVALS = {
    robot: 'count',
    count: 'robot'
};
const HAPPEN_ONCE = ['kill', 'pause', 'partition', 'crash', 'displace'];

function inputFor(key, value, onValue) {
    const input = CHOICES[key]
                      ? element('select', {}, ...CHOICES[key].map(([value, text]) => element('option', {value}, text)))
                      : element('input', {placeholder: BLANKS[key] || ''});
    input.value = value ?? '';
    input.name = key;
    input.onchange = () => onValue(key === 'to' ? input.value.split(',').map(typed) : typed(input.value));
    return element('label', {}, LABELS[key] || key, input);
}

export class FaultList {
    // `onChange` gets the new list.
    constructor(onChange) {
        Object.assign(this, {onChange, faults: []});
        setOptions('add-fault', [['', 'Add a fault…'], ...FAULTS.map(([label], index) => [index, label])]);
        byId('add-fault').onchange = ({target}) => {
            const [, fault] = FAULTS[target.value];
            target.value = '';
            onChange([...this.faults, {...fault, robot: 0}]);
        };
    }

    // A list that was itself just typed is left alone, so that the focus stays.
    show(faults, clock) {
        if (JSON.stringify(faults) !== JSON.stringify(this.faults) || clock !== this.clock) {
            this.clock = clock;
            this.faults = structuredClone(faults);
            byId('fault-list').replaceChildren(...this.faults.map(fault => this.item(fault)));
        }
    }

    item(fault) {
        const remove = element('button', {type: 'button', className: 'small'}, 'Remove');
        remove.onclick = () => this.onChange(this.faults.filter(other => other !== fault));
        const keys = new Set([
            'robot', 'count', 'at', ...HAPPEN_ONCE.includes(fault.kind) ? [] : ['until'],
            ...optionalFaultKeys(fault.kind, this.clock), ...Object.keys(fault)
        ]);
        keys.delete('kind');
        const inputs = [...keys].map(key => inputFor(key, fault[key], value => {
                                         fault[key] = value;
                                         if (RIVALS[key] && value !== undefined) {
                                             delete fault[RIVALS[key]];
                                             remove.closest('li').querySelector(`[name=${RIVALS[key]}]`).value = '';
                                         }
                                         this.onChange(this.faults);
                                     }));
        return element('li', {}, element('span', {className: 'row spread'}, element('b', {}, fault.kind), remove),
                       ...inputs);
    }
}

// Data, references and arrays in one array of integers, from which nothing is ever taken back.
import { entry, range } from '../collections';
import { as, caseOf, from, makerIn, otherConstructor } from '../extensions/data';
import { referenceFaults } from '../extensions/references';
import { readAction } from '../notation/read-action';
import type { Action, Operation } from '../terms/action';
import { isDataOperator } from '../terms/constructors';
import { structureOf, truths, type Constructor } from '../terms/domain';
import type { Domains } from '../terms/sort';
import type { ValueOperator } from '../terms/value-operators';
import { sourceOf } from '../text/source';

const known = new Map<string, Action>();

export const written = (text: string): Action => entry(known, text, () => readAction(sourceOf('<semimp>/words', text)));

export const toWord = (domain: Domains): string => (domain === truths.letter ? '(tt? 1! / ff? 0!)' : '(z. z!)');
export const fromWord = (domain: Domains): string => (domain === truths.letter ? '(z. (z ne 0)!)' : '(z. z!)');

const allocate = (size: string | number): string =>
  `(contents(#top) >- free. (free + ${size})! >- update(#top) ; free!)`;
const load = (address: string): string => `(${address})! >- fetch(#heap)`;
const save = (address: string, word: string): string => `((${address})! ; ${word}) >- store(#heap)`;

/** Takes values of these domains, and gives the address of a record that has this tag and then them. */
export function record(tag: number, fields: Domains): string {
  const names = Array.from(fields, (domain, i) => `${domain === truths.letter ? 't' : 'z'}${i + 1}`);
  const saves = names.map((name, i) => save(`p + ${i + 1}`, `${name}! >- ${toWord(fields[i])}`));
  return `${names.map((name) => `${name}. `).join('')}${allocate(fields.length + 1)} >- p. ${[save('p', `${tag}!`), ...saves, 'p!'].join(' ; ')}`;
}

/** Takes the address of a record, and gives its fields. */
export function fieldsAt(fields: Domains): string {
  return `p. ${['skip', ...range(fields.length).map((i) => `${load(`p + ${i + 1}`)} >- ${fromWord(fields[i])}`)].join(' ; ')}`;
}

/** A constructor without fields needs no record. */
const made = ({ tag, fields }: Constructor): string => (fields === '' ? `(${-1 - tag})!` : record(tag, fields));

const isMadeBy = ({ tag, fields }: Constructor): string =>
  fields === '' ? `(p eq ${-1 - tag})!` : `((p < 0)! >- tt? ff! / ff? ${load('p')} >- z. (z eq ${tag})!)`;

/** An array is its size, its room, and the address of its elements. */
const element = (rest: string): string =>
  `${load('p')} >- n. (0 <= i and i < n)! >- tt? ${load('p + 2')} >- q. (${rest}) / ff? fault("${referenceFaults.index}")`;

function onObject({ operator: { name }, source, target }: Operation): string | undefined {
  const structure = structureOf(name === 'new' || name === 'array' ? target : source[0], 'ref', 'array');
  if (structure === undefined || structure.element === truths.letter) return undefined;
  const texts: Readonly<Record<string, string>> = {
    'ref new': record(0, 'Z'),
    'ref get': fieldsAt('Z'),
    'ref set': `p. z. ${save('p + 1', 'z!')}`,
    'array array': `(0! ; 0!) >- ${record(0, 'ZZ')}`,
    'array size': `p. ${load('p')}`,
    'array get': `p. i. ${element(load('q + i'))}[() -> Z]`,
    'array set': `p. i. z. ${element(save('q + i', 'z!'))}`,
    'array append': 'call(#append)[Z Z -> ()]',
  };
  return texts[`${structure.kind} ${name}`];
}

export const appending = `procedure(#append, p. z. (${load('p')} ; ${load('p + 1')} ; ${load('p + 2')}) >- n. room. old.
  ((n < room)! >- tt? old! / ff? ${allocate('2 * n + 2')} >- q. ${save('p + 1', '(2 * n + 2)!')} ; ${save('p + 2', 'q!')} ;
    0! >- (fix a[Z -> ()]. i. (i < n)! >- tt? ${save('q + i', load('old + i'))} ; (i + 1)! >- a / ff? skip) ; q!) >- q.
  ${save('q + n', 'z!')} ; ${save('p', '(n + 1)!')})`;

/** What stands for an operation on data or on an object, if anything can. */
export function operationOnWords(action: Operation): string | undefined {
  const { operator } = action;
  if (operator === caseOf) return `p. ${isMadeBy(makerIn(action))} ; p!`;
  if (operator === as) return fieldsAt(action.target);
  if (operator !== from) return onObject(action);
  return `p. ${isMadeBy(makerIn(action))} >- (tt? skip / ff? fault("${otherConstructor}")) ; p! >- ${fieldsAt(action.target)}`;
}

export function valueOnWords(operator: ValueOperator): string | undefined {
  return isDataOperator(operator) && operator.role === 'make' ? made(operator.maker) : undefined;
}

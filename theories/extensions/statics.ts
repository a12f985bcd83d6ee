// What an action can do at compile time. Anywhere else, as in a law, a report or a constant is a line of output, and all places are one.
import { present } from '../collections';
import type { Operator } from '../terms/action';
import { datumOf, domain, domainOf } from '../terms/domain';
import { generic, misfit } from '../terms/generic';
import { give } from '../terms/meaning';
import { sortOf } from '../terms/sort';
import type { Span } from '../text/source';
import { theory } from '../theory';
import { faulting } from './escapes';
import { concatenation, show, Texts, texts } from './texts';

export interface PlaceDatum {
  readonly at?: Span;
}

const nowhere: PlaceDatum = {};

export const places = domain<PlaceDatum>({
  name: 'Place',
  simplest: [nowhere, nowhere],
  generate: () => nowhere,
  smaller: () => [],
  show: () => '<Place>',
  read: () => undefined,
  print: () => '<Place>',
  solver: { sort: 'Int', write: () => '0', read: () => nowhere },
});

/** The place of the phrase in hand. */
export const here: Operator<0> = {
  name: 'here',
  arity: 0,
  sort: sortOf([], [places]),
  meaning: (state) => give(state.compiling?.place() ?? state.constant(places, datumOf(nowhere))),
};

/** The place of one of its operands. */
export const place: Operator<0> = { ...here, name: 'place', subject: 'label' };

/** The message is the text and then the values, as for a fault. A place that comes first says where it belongs. */
function reporting(name: 'reject' | 'warn'): Operator<0> {
  return {
    ...faulting,
    name,
    sort: (_, { source }) => ({ source, target: '' }),
    meaning: (state, inputs, _, { source }) => {
      const first = Number(source.startsWith(places.letter));
      const constant = (text: string): (typeof inputs)[number] => state.constant(texts, datumOf(text));
      const shown = inputs
        .slice(first)
        .map((value, i) => state.apply(present(show.instance(source[first + i])), [value]));
      const message = shown.flatMap((text, i) => (i === 0 ? [text] : [constant(' '), text]));
      const rest = message.reduce((all, text) => state.apply(concatenation, [all, text]), constant(''));
      if (state.compiling !== undefined)
        return (state.compiling.report(name, rest, first ? inputs[0] : undefined), give());
      state.write('text', constant(`${name}: `));
      state.writeText();
      return (state.write('text', rest), state.write('text', constant('\n')), give());
    },
  };
}

export const [rejecting, warning] = [reporting('reject'), reporting('warn')];

/** Gives the right side of the phrase in hand a constant, under a name. */
export const hand: Operator<0> = {
  ...generic(
    'hand',
    { annotation: ({ offered }) => ({ source: offered[0] ?? misfit('hand', 'a value', ''), target: '' }) },
    (state, [value], _, { source }) => {
      if (state.compiling !== undefined) return (state.compiling.hand(value), give());
      const line = (text: string): void => state.write('text', state.constant(texts, datumOf(text)));
      line('hand ');
      state.writeText();
      line(` : ${domainOf(source).name} = `);
      state.write('text', state.apply(present(show.instance(source)), [value]));
      return (line('\n'), give());
    },
  ),
  subject: 'text',
};

/** Those that no right side may use. */
export const compileTimeOperators: readonly Operator[] = [here, place, rejecting, warning, hand];

const laws = `
law goes-on:    reject("a") ; V! = V! ; reject("a")
law joins:      V! >- reject("a") = ("a" + show(V))! >- reject("")   when domain V = Z
law placed:     (here ; V!) >- warn("a") = V! >- warn("a")   when domain V = Z
`;

export const Statics = theory('Statics', Texts, { Place: places, here, place, rejecting, warning, hand }, laws);

// A domain and its operators, from outside the core: the record for theories/.
import { S } from '../../../theories/s';
import { domain, integers, truths } from '../../../theories/terms/domain';
import { give } from '../../../theories/terms/meaning';
import { sortOf } from '../../../theories/terms/sort';
import { levels, valueOperator } from '../../../theories/terms/value-operators';
import { theory } from '../../../theories/theory';

export const colours = ['red', 'green', 'blue'];
const number = (colour: string) => colours.indexOf(colour);

const Colour = domain<string>({
  name: 'Colour',
  simplest: ['red', 'green'],
  generate: ({ below }) => colours[below(3)],
  smaller: (colour) => colours.slice(0, number(colour)),
  show: String,
  read: (word) => colours.find((colour) => colour === word),
  print: (colour) => colour.toUpperCase(),
  solver: { sort: 'Int', write: (colour) => String(number(colour)), read: (answer) => colours[Number(answer) % 3] },
});

const hue = valueOperator<bigint>(
  'hue',
  levels.prefix,
  [[integers], Colour],
  (n) => colours.at(Number(n % 3n)),
  (n) => `(mod ${n} 3)`,
);

const mix = valueOperator<string>(
  'mix',
  levels.sum,
  [[Colour, Colour], Colour],
  (a, b) => colours[(number(a) + number(b)) % 3],
  (a, b) => `(mod (+ ${a} ${b}) 3)`,
);

const cold = valueOperator<string>(
  'cold',
  levels.prefix,
  [[Colour], truths],
  (a) => a === 'blue',
  (a) => `(= (mod ${a} 3) 2)`,
);

export const Colours = theory(
  'Colours',
  S,
  {
    Colour,
    hue,
    mix,
    cold,
    chill: {
      name: 'chill',
      arity: 0,
      sort: sortOf([Colour], [Colour]),
      meaning: (state, [colour]) => (state.require(state.apply(cold, [colour]), 'too warm'), give(colour)),
    },
  },
  `
law commutes:  (V1 mix V2)! = (V2 mix V1)!
law adds:      (hue V1 mix hue V2)! = (hue (V1 + V2))!
law chill:     chill >- colour. (cold colour)! = chill >- colour. tt!
law unchanged: (V1 mix V2 mix V2)! = (V1 mix red)!
law far-off:   (cold hue V)! = (cold hue V and V ne 987654323)!
`,
);

import { showGraph } from '../../../semantics/lucid/schedule/graph';
import { showDiagnostic } from '../../../theories/text/diagnostic';
import { fold, operandsOf } from '../../../theories/traverse';
import { errorOf } from '../../support/notation';
import { flat, outcome, parsed } from './support';

const bracketed = (expression) =>
  fold(expression, operandsOf, (node, operands) => {
    const head = node.operator ?? node.name ?? node.item ?? node.kind;
    return operands.length === 0 ? `${head}` : `(${head} ${operands.join(' ')})`;
  });

test.each([
  ['a fby b fby c', '(fby a (fby b c))'],
  ['a fby b asa c', '(fby a (asa b c))'],
  ['a asa b wvr c fby d', '(fby (wvr (asa a b) c) d)'],
  ['a or b and not c eq d', '(or a (and b (not (eq c d))))'],
  ['a - b - c * d mod e', '(- (- a b) (mod (* c d) e))'],
  ['next a ** first b + -c ** 2', '(+ (** (next a) (first b)) (neg (** c 2)))'],
  ['a <= b and a le b and a ≤ b', '(and (and (le a b) (le a b)) (le a b))'],
  ['a fby b where end + 1;', '(+ (where (fby a b)) 1)'],
  ['iseod first x // a comment', '(iseod (first x))'],
  ['abs(x) where abs(y) = y; end', '(where (abs x))'],
])('%s', (text, tree) => expect(bracketed(parsed(text).output)).toBe(tree));

test('the spellings share one abstract syntax', () => {
  const hoffmann = parsed('compute output where first X = 1; next X = X ** 2 lt 3 or not Y; result = X end');
  const [farah, plucid] = ['X = 1 fby X ↑ 2 < 3 ∨ ¬Y; OUTPUT = X; 7', 'X where X = 1 fby X ** 2 < 3 or not Y; end'].map(
    parsed,
  );
  const programs = [hoffmann, farah, plucid];
  expect(new Set(programs.map(({ output }) => bracketed(output.definitions[0].body))).size).toBe(1);
  expect(programs.map(({ times }) => times)).toEqual([{ from: 0n, count: 1n }, { from: 7n, count: 1n }, { from: 0n }]);
});

test.each([
  ['0 fby x asa p', ['1:9: asa']],
  ['x upon p fby 0', ['1:10: upon']],
  ['0 fby (x asa p)', []],
  ['(x wvr p) fby 0', []],
  ['(0 fby x) asa p', []],
  ['OUTPUT = 0 fby 1 asa T; 0', []],
  ['compute output where result = 0 fby 1 asa true end', []],
])('warnings for %s', (text, expected) => {
  const shown = parsed(text).warnings.map(showDiagnostic);
  expect(shown).toEqual(expected.map((start) => expect.stringContaining(`p.lucid:${start} binds tighter than fby`)));
});

test.each([
  ['x + 1.5', '1:5: reals are not supported'],
  ['sqrt(x)', '1:1: reals are not supported'],
  ['x fby [1 2]', '1:7: lists are not supported'],
  ['hd x', '1:1: lists are not supported'],
  ['1 :: x', '1:3: lists are not supported'],
  ['x <> y', '1:3: lists are not supported'],
  ['x eq "dog"', '1:6: strings and words are not supported'],
  ["`text'", '1:1: strings and words are not supported'],
  ['', '1:1: expected an expression, but found the end of the program'],
  ['x $ y', '1:3: unexpected "$"'],
  ['a < b < c', '1:7: comparisons do not chain'],
  ['if a = b then 1 else 2 fi', 'Equality is written eq.'],
  ['if a then 1 else 2', '1:19: expected an operator or "fi"'],
  ['case x of 1 : 2; end', '1:18: expected "default"'],
  ['x where x = 1 y = 2; end', '1:15: expected an operator or ";"'],
  ['x where x = 1; x = 2; end', '1:16: x is defined twice'],
  ['x where next x = 1; end', '1:14: next x is defined, but first x is not'],
  ['f(1) where f(a, a) = 1; end', '1:17: f has two parameters named a'],
  ['f(1) where f(a, b) = 1; end', '1:1: f takes 2 arguments, but is given 1'],
  ['f where f(a) = 1; end', '1:1: f takes 1 argument, but is given 0'],
  ['f(1) where f = 1; end', '1:1: f is not a function'],
  ['mrege(1) where merge(a) = a; end', '1:1: mrege is not defined; did you mean merge?'],
  ['latest x', "1:1: latest belongs to Farah's spelling"],
  ['compute output where X = 1 end', '1:1: the program does not define result'],
  ['compute output where input = 1; result = 1 end', '1:22: input is read from standard input'],
  ['compute output where X = inptu; result = 1 end', '1:26: inptu is not defined; did you mean input?'],
  ['compute output where compute S where result = 1 end; result = S end', '1:22: compute clauses do not nest'],
  ['X = 1; 0', '1:1: the program does not define OUTPUT'],
  ['OUTPUT = 1;', '1:12: expected a definition, or the time of OUTPUT to print'],
])('%s is rejected', (text, message) => expect(errorOf(() => flat(text))).toContain(message));

test('all errors of names and arities are reported, in order', () => {
  const message = errorOf(() => flat('g(f) + x(1) where f(a) = h(a); x = 1; x = 2; end'));
  expect(message.match(/(?<=^p.lucid:1:).*/gm)).toEqual([
    '1: g is not defined',
    '3: f takes 1 argument, but is given 0',
    '8: x is not a function',
    '26: h is not defined',
    '39: x is defined twice',
  ]);
});

test.each([
  [
    'f(1) + f(1, 2) where f(a) = g(a); f(a, b) = h(b); end',
    '29: g is not defined',
    '35: f is defined twice',
    '45: h is not defined',
  ],
  ['x where first x = 1; first x = 2; end', '28: x is defined twice'],
  ['case x of 1 : base(1); default : true(1); end', '15: base is not defined', '34: true is not a function'],
  [
    'compute out where X = out + Y + input(1) end',
    '1: the program does not define result',
    '29: Y is not defined',
    '33: input is not a function',
  ],
  [
    'compute out where input = 1; out = Y end',
    '19: input is read from standard input, and may not be defined',
    '30: out is defined by "result = …", not by its name',
    '36: Y is not defined',
  ],
  [
    'compute out where result(a) = b end',
    '19: result is the output, and may not have parameters',
    '31: b is not defined',
  ],
  [
    'X = Y; X = Z; 0',
    '1: the program does not define OUTPUT',
    '5: Y is not defined',
    '8: X is defined twice',
    '12: Z is not defined',
  ],
])('no error hides or causes another in %s', (text, ...errors) => {
  expect(errorOf(() => flat(text)).match(/(?<=^p.lucid:1:).*/gm)).toEqual(errors);
});

test('the graph of a program outside the subset has arcs of unknown reach', () => {
  expect(showGraph(flat('y where y = x attime f(x); f(a) = a; end'))).toContain('"y" -> "x" [label="?"]');
});

test('depth is data', () => {
  const depth = 12_000;
  const text = `${'(1 + '.repeat(depth)}0${')'.repeat(depth)}`;
  expect(outcome('farah', text, { take: 1 }).values).toBe(`${depth}`);
  expect(outcome('schedule', text, { take: 1 }).values).toBe(`${depth}`);
});

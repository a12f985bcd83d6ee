import { withSolver, type Solver } from '../../../proofs/solver/solver';
import { readCondition, strayNames } from '../../../proofs/verify/conditions';
import { showVerdict } from '../../../proofs/verify/show';
import type { Limits } from '../../../proofs/verify/triple';
import { verify } from '../../../proofs/verify/verify';
import { runModel } from '../../../theories/model/scott';
import type { Action } from '../../../theories/terms/action';
import { showDiagnostic } from '../../../theories/text/diagnostic';
import { sourceOf } from '../../../theories/text/source';
import { action, errorOf } from '../../support/notation';
import { programOf } from '../../support/programs';
import { example, program } from '../../support/while';

let solver: Solver;
let release: () => void;
let released: Promise<void>;
beforeAll(() => {
  released = withSolver((lent) => new Promise((resolve) => ([solver, release] = [lent, resolve])));
});
afterAll(() => (release(), released));

const condition = (text: string, of: Action) => readCondition(sourceOf('condition', text), of);

async function verdict(pre: string, of: Action, post: string, limits: Limits = { bound: 4, milliseconds: 120_000 }) {
  const found = await verify({ pre: condition(pre, of), program: of, post: condition(post, of) }, solver, limits);
  return found.kind === 'undecided' ? `undecided: ${showDiagnostic(found.reasons[0])}` : showVerdict(found);
}

describe.each(['division', 'square-root', 'maximum'])('%s', (name) => {
  const check = (text: string) => {
    const [pre, post] = [/^-- pre: (.*)/m, /^-- post: (.*)/m].map((line) => line.exec(text)?.[1] ?? '');
    return verdict(pre, program(text).resolved, post);
  };
  test('is verified', async () => expect(await check(example(name))).toMatch(/^verified.*\ntermination is not proved/));
  test('is refuted when broken', async () => expect(await check(example(`${name}-broken`))).toMatch(/^refuted/));
});

const counting = (invariant: string) => `i := 0; while i < n invariant ${invariant} do i := i + 1`;

test.each([
  ['x = X and y = Y', 'x, y := y, x', 'x = Y and y = X', /^verified/],
  ['true', 'a[i] := 1; a[j] := 2', 'a[i] = 1', /^refuted/],
  ['i ≠ j', 'a[i] := 1; a[j] := 2', 'a[i] = 1', /^verified/],
  ['true', 'a[a[0]] := 5', 'a[a[0]] = 5', /^refuted/],
  ['x > 0', 'y := 1 div (x - 1000)', 'true', /x = 1000[^]*faults: program:1:6: division by zero/],
  ['x >= 0', 'assert x > 0', 'true', /faults: program:1:1: assertion failed/],
  ['true', 'if y <> 0 and x mod y = 0 then x := x div y', 'true', /^verified/],
  ['true', 'skip', 'x div y = x div y', /^refuted/],
  ['true', 'assert forall k. k = k', 'true', /faults.*cannot be run/],
  ['n > 2 and forall k. 0 <= k < n => a[k] > 0', 'm := a[0] - 1', 'm > 0', /^refuted[^]*a\[2\] = /],
  ['x > 1000 and forall k. a[k] > 0', 'skip', 'false', /^undecided/],
  ['true', 'while true do skip', 'false', /^undecided: program:1:1: this loop has no invariant/],
  ['true', 'while true invariant true do skip', 'false', /^verified/],
  ['n >= 0', 'i := 0; while i < n do i := i + 1', 'i = n', /^undecided: program:1:9: .* bound of 4 rounds/],
  ['0 <= n <= 4', 'i := 0; while i < n do i := i + 1', 'i = n', /^verified/],
  ['0 <= n <= 5', 'i := 0; while i < n do i := i + 1', 'i = n', /^undecided/],
  ['n = 500', 'i := 0; while i < n do i := i + 1', 'i = n', /^verified/],
  ['n > 900', 'i := 0; while i < n do i := i + 1', 'i < 900', /^refuted/],
  ['n >= 0', 'i := 0; while i < n do i := i + 1', 'i < 40', /^refuted/],
  ['n >= 0 and m = 7', counting('i <= n'), 'i = n and m = 7', /^verified/],
  ['n >= 0', counting('i >= 0'), 'i = n', /^undecided: program:1:21: the invariant is too weak: it does not give/],
  ['n >= 0', counting('i <= 1'), 'true', /^undecided: program:1:21: .*not preserved/],
  ['true', counting('i <= n'), 'true', /^undecided: program:1:21: the invariant does not always hold/],
  ['n >= 0', counting('false'), 'i = n + 1', /^refuted/],
  ['true', `${counting('true')}; x := 1 div (i + 1)`, 'true', /too weak: it does not rule out a fault at program:1:56/],
  ['a[0] = 0', 'while i < n invariant true do (a[i] := 1; i := i + 1)', 'a[0] = 0', /^refuted/],
  [
    'n >= 0 and m >= 0',
    'i, s := 0, 0; while i < n invariant i <= n and s = i * m do ' +
      '(j := 0; while j < m invariant j <= m and s = i * m + j do s, j := s + 1, j + 1; i := i + 1)',
    's = n * m',
    /^verified/,
  ],
  ['y > 0', 'rem, quot := x mod y, x div y', 'quot * y + rem = x and rem rem y = rem', /^verified/],
])('{%s} %s {%s}', async (pre, text, post, expected) => {
  expect(await verdict(pre, program(text).resolved, post)).toMatch(expected);
});

const factorial =
  'VAR N, F; PROCEDURE go; VAR k; IF N > 1 THEN BEGIN k := N; N := N - 1; CALL go; F := F * k END; BEGIN F := 1; CALL go END.';

test.each([
  ['l', 'x = 3', 'y := (let x be 5 in x + 1) + x', 'y = 9 and x = 3', /^verified/],
  ['l', 'true', 'if even x then y := 0 else y := su x', 'even y', /^verified/],
  ['l', 'true', 'y := x * x', 'y > 0', /^refuted/],
  ['pl0', 'N = 3 or N = 4', factorial, 'F = 6 or f = 24', /^verified/],
  ['pl0', 'N <= 4', factorial, 'F < 24', /^refuted[^]*n = 4/],
  ['pl0', 'true', factorial, 'N <= 1', /^undecided: .*recursion may go deeper/],
  ['pl0', 'true', 'const k = 2; var x; begin x := -7 / k; ! x end.', 'x = -3', /^verified/],
  ['pl0', 'true', 'var x; if x > 0 then ? x.', 'true', /^undecided: program:1:24: the verifier does not cover readint/],
  ['pl0', 'x <= 0', 'var x; if x > 0 then ? x.', 'true', /^verified/],
])('%s: {%s} %s {%s}', async (language, pre, text, post, expected) => {
  expect(await verdict(pre, program(text, language).resolved, post)).toMatch(expected);
});

const bump = 'contents(x) >- z. (z + 1)! >- update(x)';
const whenBelow = (n: number) => `contents(x) >- (z. (z < ${n})!) >- tt?`;

test.each([
  // What a called procedure assigns is forgotten too.
  [`procedure(p, ${bump}) ; fix a. invariant(tt!) ; ${whenBelow(3)} call(p) ; a / ff? skip`, 'x = 0', /^refuted/],
  // What follows a call that is not the last thing to do is not lost.
  [`fix a. invariant(tt!) ; ${whenBelow(1)} (${bump}) ; a ; fault("late") / ff? skip`, 'true', /faults.*late/],
  [
    `catch(k, fix a. invariant(contents(x) >- z. (z <= 99)!) ; ${whenBelow(99)} (${bump}) ; a / ff? escape(k), skip)`,
    'x = 99',
    /^verified/,
  ],
  [
    `0! >- (fix a[Z -> Z]. z. invariant((z <= 99)!) ; (z < 99)! >- tt? (su z)! >- a / ff? z!) >- update(x)`,
    'x = 99',
    /^verified/,
  ],
  [`${whenBelow(1)} throw(k) / ff? skip`, 'true', /nothing catches this k/],
  // A name in quotes is the user's, and may hold anything. One that the definition makes up holds 0.
  ['contents("y#1") >- update(x)', 'x = 0', /^refuted[^]*y#1 = /],
  ['0! >- fetch("a#1") >- update(x)', 'x = 0', /^refuted[^]*a#1\[0\] = /],
  ['scope(variable(y) ; 0! >- update(y))', '"y#1" = 0', /^refuted/],
  ['contents(y, "#1") >- update(x)', 'x = 0', /^verified/],
  ['contents(#y) >- update(x)', 'x = 0', /^verified/],
])('%s', async (text, post, expected) => {
  expect(await verdict('x = 0', programOf(action(text)).resolved, post)).toMatch(expected);
});

test.each(['div', 'mod', 'quot', 'rem'])('the prover and execution agree on %s for every sign', async (name) => {
  const dividing = action(`(contents(x) ; contents(y)) >- ${name} >- update(r)`);
  const pairs = [7n, -7n, 6n, -6n, 0n].flatMap((x) => [3n, -3n, 1n, -1n].map((y) => [x, y]));
  const results = pairs.map(([x, y]) =>
    runModel(dividing, { store: new Map(Object.entries({ x, y })) }).store.get('r'),
  );
  // As alternatives, the operands are unknowns, and it is the solver that divides.
  const pre = pairs.map(([x, y]) => `x = ${x} and y = ${y}`).join(' or ');
  const post = pairs.map(([x, y], i) => `x = ${x} and y = ${y} and r = ${results[i]}`).join(' or ');
  expect(await verdict(pre, dividing, post)).toMatch(/^verified/);
  expect(await verdict(pre, dividing, `not (${post})`)).toMatch(/^refuted/);
});

test('a condition that does not parse has a position, and a stray name a warning', () => {
  const { resolved } = program('total := 1');
  expect(errorOf(() => condition('total + 1', resolved))).toMatch(/^condition:1:10: syntax error/);
  expect(strayNames(condition('totl = 1 and forall k. k = k', resolved), [resolved])).toEqual([
    'the program has no cell totl, so it may hold anything; did you mean total?',
  ]);
});

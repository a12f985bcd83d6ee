import fc from 'fast-check';
import { execute } from '../../compiler/execute';
import { optimise, showAsKid } from '../../implementations/optimiser';
import { piecesOf } from '../../implementations/optimiser/pieces';
import { chosen } from '../../proofs/generators/choices';
import { actionProgram } from '../../proofs/kid/actions';
import { bundledDefinition, loadLanguage } from '../../semantics/load';
import { range } from '../../theories/collections';
import { runModel } from '../../theories/model/scott';
import { resolve } from '../../theories/names/rename';
import { showAction } from '../../theories/notation/print';
import type { Action } from '../../theories/terms/action';
import { named, operation, sequenceOf } from '../../theories/terms/build';
import { give } from '../../theories/terms/meaning';
import { valueOperators } from '../../theories/terms/value-operators';
import { sourceOf } from '../../theories/text/source';
import { visit } from '../../theories/traverse';
import { program } from '../support/kid';
import { action } from '../support/notation';
import { programOf, readProgram } from '../support/programs';
import { observe } from '../support/routes';

const meaningOf = (language: string, text: string) =>
  readProgram(loadLanguage(bundledDefinition(language)), sourceOf('program', text)).resolved;

const emitted = (language: string, text: string) => showAction(optimise(meaningOf(language, text)));

/** The emitted code ahead of its first loop, and from there on. */
function aroundLoop(code: string) {
  expect(code).toContain('fix ');
  return { before: code.slice(0, code.indexOf('fix ')), loop: code.slice(code.indexOf('fix ')) };
}

const count = (code: string, piece: string) => code.split(piece).length - 1;

function expectSameRuns(original: Action, store: Record<string, bigint> = {}, steps?: number) {
  const run = (version: Action) =>
    observe((setup) => runModel(version, setup), { store: new Map(Object.entries(store)), steps }, '4 5 6');
  expect(run(optimise(resolve(original), steps !== undefined))).toEqual(run(original));
}

describe('the emitted code', () => {
  test('keeps a division that might fault inside its loop, but not one by a numeral', () => {
    const loopWith = (divisor: string) =>
      aroundLoop(
        emitted(
          'PL0',
          `var i, s, a, b; begin ? i; ? a; ? b; while i < 9 do begin s := s + a / ${divisor}; i := i + 1 end end.`,
        ),
      );
    expect([loopWith('b'), loopWith('7')].map(({ loop }) => loop.includes('quot'))).toEqual([true, false]);
  });

  test('keeps a product behind the output and the test that come before it', () => {
    const code = (body: string) =>
      emitted('PL0', `var i, s, a; begin ? a; while i < 9 do begin ${body}; i := i + 1 end end.`);
    expect(aroundLoop(code('! i; s := a * a')).before).not.toContain('*');
    expect(aroundLoop(code('if i = 20 then s := a * a')).before).not.toContain('*');
  });

  test('has no huge numeral that the program did not have', () => {
    expect(emitted('L', `x := 10; if y <= 0 then (${'x := x * x; '.repeat(40)}continue) else continue`)).not.toMatch(
      /\d{20}/,
    );
  });

  test('has no catch that nothing can reach', () => {
    expect(count(emitted('Moss', 'var i = 0; while i < 9 { if i == 5 { break; } i += 1; }'), 'catch(')).toBe(1);
  });

  test('keeps the position of a fault', () => {
    const places = (root: Action) => {
      const found: unknown[] = [];
      visit(
        root,
        (node) => (
          node.kind === 'operation' && node.operator.name === 'div' && found.push(node.at?.start),
          node.operands
        ),
      );
      return found;
    };
    const text = '(1! ; contents(x)) >- div >- z. skip ; (2! ; 0!) >- div >- update(y)';
    expect(places(optimise(action(text)))).toEqual([text.indexOf('div'), text.lastIndexOf('div')]);
  });
});

test('what an operator does to the store is read off its meaning', () => {
  const double = {
    name: 'double',
    subject: 'cell',
    arity: 0,
    sort: { source: '', target: '' },
    meaning: (state) => (state.assign(state.apply(valueOperators['+'], [state.contents(), state.contents()])), give()),
  };
  const doubling = operation(double, { indices: named('x') });
  const optimised = optimise(sequenceOf([action('4! >- update(x)'), doubling, action('contents(x)')]));
  expect(runModel(optimised).values).toEqual([8n]);
});

test('a loop whose jump lies deep in a chain of choices is still a loop', () => {
  const chain = range(80).map((i) => `contents(x) >- z. (z eq ${-1 - i})! >- tt? skip / ff? `);
  const text = `fix a. ${chain.join('')}(z < 5000000)! >- tt? (su z)! >- update(x) ; a / ff? skip`;
  expect(execute(programOf(action(text)), 'wasm').store.get('x')).toBe(5_000_000n);
});

test.each([
  [
    'statements',
    range(6000)
      .map((i) => `x${i % 9} := x${i % 7} + y`)
      .join(';'),
  ],
  ['a sum', `x := ${'y + '.repeat(6000)}y`],
  [
    'nested choices',
    `${range(3000)
      .map((i) => `if y <= ${-i} then x := ${i} else `)
      .join('')}x := y`,
  ],
])('deep %s are optimised', (_, text) => {
  expectSameRuns(meaningOf('L', text), { y: 1n });
});

test('a long program is optimised in pieces, and a constant in a later one is not known to an earlier call', () => {
  const filler = range(4000).map((i) => action(`contents(x) >- z. (z + ${i})! >- update(x) ; contents(x) >- writeint`));
  const [opening, closing] = [
    'procedure(f, contents(k) >- writeint) ; call(f)',
    '7! >- constant(k) ; call(f) ; contents(x)',
  ];
  const whole = sequenceOf([action(opening), ...filler, action(closing)]);
  expect(piecesOf(whole).length).toBeGreaterThan(5);
  expectSameRuns(whole, { x: 3n });
});

test('generated programs run as in the model once they are optimised and compiled, and their Kid reads back', () => {
  const property = fc.property(chosen(500, actionProgram), (text) => {
    const compiled = programOf(action(text));
    const setup = { store: new Map(Object.entries({ x: -1n, a: 2n, b: 3n })), steps: 40 };
    const [expected, found] = (['model', 'stack'] as const).map((route) =>
      observe((given) => execute(compiled, route, given, true), setup, '1 2 0 4'),
    );
    expect(found).toEqual(expected);
    expect(program(showAsKid(compiled.resolved)).results).toHaveLength(1);
  });
  fc.assert(property, { seed: 322, numRuns: 60 * Number(process.env.SEMIMP_TEST_SCALE ?? 1) });
});

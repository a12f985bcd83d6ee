import fc from 'fast-check';
import { stackCode } from '../../compiler/pipeline';
import { chooseInteger, chosen, type Choices } from '../../proofs/generators/choices';
import { runModel } from '../../theories/model/scott';
import { action } from '../support/notation';
import { programOf } from '../support/programs';
import { machines, observe } from '../support/routes';

const scale = Number(process.env.SEMIMP_TEST_SCALE ?? 1);

function expectAgreement(text: string, setup: object = {}, input = '') {
  const program = programOf(action(text));
  const expected = observe((given) => runModel(program.action, given), setup, input);
  const code = stackCode(program, false);
  for (const [route, run] of Object.entries(machines)) {
    expect({ text, route, ...observe((given) => run(code, given), setup, input) }).toEqual({
      text,
      route,
      ...expected,
    });
  }
  return expected;
}

const edges = [
  0n,
  1n,
  2n,
  7n,
  8n,
  2n ** 31n - 1n,
  2n ** 31n,
  2n ** 32n,
  3037000499n,
  3037000500n,
  2n ** 53n + 1n,
  2n ** 62n,
  2n ** 63n - 1n,
  2n ** 63n,
  2n ** 63n + 1n,
];
const operands = [...edges, ...edges.slice(1).map((n) => -n)];
const operations = [
  ...['+', '-', '*'].map((sign) => `z1. z2. (z1 ${sign} z2)!`),
  ...['div', 'mod', 'quot', 'rem'].map((name) => `z1. z2. (z2 eq 0)! >- tt? 0! / ff? (z1! ; z2!) >- ${name}`),
  'z1. z2. ((z1 * z2 - su z1 * - z2)! ; 4611686018427387904!) >- mod',
  'z1. z2. (z1 * z2)! >- z. ((z + 1)! ; 256!) >- mod >- z3. (z + z3)!',
  'z1. z2. (su z1 + pr z2 * - z1)!',
  'z1. z2. (z1 < z2 or even z1 and not z1 eq z2)! >- tt? 1! / ff? 0!',
];
const untilEnd = (body: string) => `fix a. eof >- tt? skip / ff? ${body} ; a`;
const show = 'writeint ; writetext(" ")';

describe.each(operations)('%s', (operation) => {
  test('agrees with the model on every pair of edge values', () => {
    const input = operands.flatMap((a) => operands.map((b) => `${a} ${b}`)).join('\n');
    const { output } = expectAgreement(untilEnd(`(readint ; readint) >- (${operation}) >- ${show}`), {}, input);
    expect(output.split(' ')).toHaveLength(operands.length ** 2 + 1);
  });

  test('agrees with the model when either operand is a constant', () => {
    const uses = operands
      .filter((n) => BigInt.asIntN(64, n) === n)
      .flatMap((n) => [`(z! ; (${n})!)`, `((${n})! ; z!)`]);
    // Each in a loop of its own, so that WebAssembly comes back to it after an overflow.
    const loops = uses.map(
      (use) =>
        `0! >- (fix a[Z -> ()]. zi. (zi < ${operands.length})! >- tt? zi! >- fetch(p) >- (z. ${use} >- (${operation})) >- ${show} ; (su zi)! >- a / ff? skip)`,
    );
    expectAgreement(loops.join(' ; '), { arrays: new Map([['p', new Map(operands.map((n, i) => [BigInt(i), n]))]]) });
  });
});

const cells = ['x', 'y', 'w', 'i'];

/** Loops over a few cells, whose tests and arithmetic give the range analysis something to get wrong. */
function statement(choices: Choices, depth: number): string {
  const atom = () => (choices.rarely(3) ? `(${chooseInteger(choices)})!` : `contents(${choices.among(cells)})`);
  const binary = (sign: string) => `(${atom()} ; ${atom()}) >- (z1. z2. (z1 ${sign} z2)!)`;
  const test = () => binary(choices.among(['<', '<=', '>', '>=', 'eq', 'ne']));
  const cell = choices.among(cells);
  const forms = [
    () => `${binary(choices.among(['+', '-', '+', '-', '*']))} >- update(${cell})`,
    () => `contents(${cell}) >- (z. (${choices.among(['su', 'pr', '-'])} z)!) >- update(${cell})`,
    () => `(${atom()} ; ${atom()}) >- ${choices.among(['div', 'mod', 'quot', 'rem'])} >- update(${cell})`,
    () => `${atom()} >- ${choices.among(['', 'fetch(p) >- '])}update(${cell})`,
    () => `(${atom()} ; ${atom()}) >- store(p)`,
    () => `${atom()} >- ${show}`,
  ];
  const inner = () => statement(choices, depth - 1);
  const nested = [
    () => `${inner()} ; ${inner()}`,
    () => `${inner()} ; ${inner()} ; ${inner()}`,
    () => `(${test()} >- tt? ${inner()} / ff? ${inner()})`,
    () => `(fix a. ${test()} >- tt? ${inner()} ; a / ff? skip)`,
    () => `3! >- (fix a[Z -> ()]. z. (z > 0)! >- tt? ${inner()} ; (pr z)! >- a / ff? skip)`,
  ];
  return choices.among(depth > 0 && !choices.rarely(5) && !choices.exhausted ? nested : forms)();
}

test('generated loops agree with the model, whatever ranges their values have', () => {
  const programs = chosen(300, (choices) => ({
    store: new Map(cells.map((cell) => [cell, chooseInteger(choices)])),
    text: statement(choices, 4),
  }));
  fc.assert(
    fc.property(programs, ({ store, text }) => void expectAgreement(text, { store, steps: 14 })),
    { seed: 63, numRuns: 150 * scale },
  );
});

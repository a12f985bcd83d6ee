import { execute, routes } from '../../compiler/execute';
import { stackCode } from '../../compiler/pipeline';
import { runTiered } from '../../implementations/tiers/run';
import { runModel } from '../../theories/model/scott';
import { action } from '../support/notation';
import { programOf } from '../support/programs';
import { machines, observe } from '../support/routes';

const sum = 'contents(n) >- fix a[Z -> Z]. z. (z eq 0)! >- tt? 0! / ff? (pr z)! >- a >- z1. (z1 + z)!';
const run = (text: string, route: (typeof routes)[number], n: bigint, steps?: number) =>
  observe((setup) => execute(programOf(action(text)), route, setup, false), { store: new Map([['n', n]]), steps });

describe.each(routes)('by the route %s', (route) => {
  test('recursion goes 1,000,000 deep', () => {
    expect(run(sum, route, 1_000_000n).values).toEqual(['500000500000']);
  });

  test('a run may take just as many steps as it is allowed', () => {
    expect([1001, 1000].map((steps) => run(sum, route, 1000n, steps).end)).toEqual(['done', 'limit']);
    expect(run('fix a. a', route, 0n, 5000).message).toBe('the run did not end within 5,000 steps');
  });

  test('endless squaring ends at the limit on integers', () => {
    expect(run('fix a. contents(n) >- z. (z * z)! >- update(n) ; a', route, 2n).message).toContain(
      'an integer has grown past',
    );
  });
});

test('endless recursion ends at the limit on depth', () => {
  expect(run(sum, 'wasm', -1n).message).toContain('recursion is too deep');
});

test.each([
  [
    'private and shared cells of a procedure that overflows deep in a recursion',
    `procedure(f, variable(k) ; update(k) ; variable(own) ; procedure(g, contents(k) >- z. (z * 3)!) ;
       contents(k) >- update(own) ; contents(k) >- z. (z eq 0)! >- tt? 9223372036854775000! / ff?
       (pr z)! >- call(f)[-> Z] >- z1. call(g)[-> Z] >- z2. contents(own) >- z3. (z1 + z2 - z3)!) ;
     20000! >- call(f)[-> Z] ; 10! >- call(f)[-> Z]`,
  ],
  [
    'an exception thrown through 20,000 calls',
    `procedure(f, z. (z eq 0)! >- tt? (7! ; tt!) >- throw(e)[-> Z] / ff? (pr z)! >- call(f)[-> Z] >- z1. (su z1)!) ;
     5! ; catch(e, 20000! >- call(f)[-> Z], z. t. t! >- tt? z! / ff? 0!)`,
  ],
  [
    'arrays that grow both ways, scatter, and hold large numbers',
    `0! >- fix a[Z -> ()]. z. (z < 3000)! >- tt?
       ((z * 37)! ; z!) >- store(p) ; ((z * -41)! ; (z * 9007199254740993)!) >- store(p) ; ((z * z * z * z)! ; z!) >- store(q) ;
       ((z * -41 + 41)! >- fetch(p) ; contents(s)) >- (z1. z2. (z1 + z2)!) >- update(s) ; (su z)! >- a / ff? skip`,
  ],
  [
    'a large number beneath a loop and in a cell that the loop leaves alone',
    `99999999999999999999! >- z. z! >- update(big) ; z! ;
     fix a. contents(i) >- z1. (z1 < 5000)! >- tt? (su z1)! >- update(i) ; z1! >- writeint ; a / ff? z! >- writeint`,
  ],
])('%s survive every hand-over', (_, text) => {
  const program = programOf(action(text));
  const expected = observe((setup) => runModel(program.action, setup));
  expect(expected.end).toBe('done');
  for (const machine of Object.values(machines)) {
    expect(observe((setup) => machine(stackCode(program, false), setup))).toEqual(expected);
  }
});

test('after an overflow, the run goes back to WebAssembly, even in a loop that names the large cell', () => {
  const text = `9223372036854775807! >- z. (su z)! >- update(big) ;
    fix a. contents(i) >- z1. (z1 < 140000)! >- tt? (su z1)! >- update(i) ; z1! >- writebyte ;
      ((z1 eq 139000)! >- tt? contents(big) >- writeint / ff? skip) ; a / ff? skip`;
  // Later output is flushed when the buffer fills, so the caller of that write shows which tier is running.
  const callers: string[] = [];
  const host = {
    read: () => undefined,
    write: (bytes: Uint8Array) => void (bytes.length > 1000 && callers.push(new Error().stack ?? '')),
  };
  runTiered(stackCode(programOf(action(text)), false), { host });
  expect(callers[0]).toContain('wasm:');
});

test('a prompt is written before the read that follows it', () => {
  for (const machine of Object.values(machines)) {
    const events: string[] = [];
    const answers = ['1\n', '2'];
    const host = {
      read: () => (events.push('read'), answers.length === 0 ? undefined : Buffer.from(answers.shift() ?? '')),
      write: (bytes: Uint8Array) => void events.push(Buffer.from(bytes).toString()),
    };
    machine(stackCode(programOf(action('writetext("a?") ; readint ; writetext("b?") ; readint')), false), { host });
    expect(events).toEqual(['a?', 'read', 'b?', 'read', 'read']);
  }
});

test('the first lines are written at once, and later ones in blocks', () => {
  const writes: string[] = [];
  const host = { read: () => undefined, write: (bytes: Uint8Array) => void writes.push(Buffer.from(bytes).toString()) };
  const lines = action('1000! >- fix a[Z -> ()]. z. (z > 0)! >- tt? writetext("x\\n") ; (pr z)! >- a / ff? skip');
  runTiered(stackCode(programOf(lines), false), { host });
  expect(writes).toEqual([...Array(200).fill('x\n'), 'x\n'.repeat(800)]);
});

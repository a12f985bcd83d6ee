import { execute, routes } from '../../compiler/execute';
import { stackCode } from '../../compiler/pipeline';
import { runTiered } from '../../implementations/tiers/run';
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

import fc from 'fast-check';
import { targets } from '../../compiler/targets';
import { ActionGenerator, closed } from '../../proofs/generators/actions';
import { chosen } from '../../proofs/generators/choices';
import { actionProgram } from '../../proofs/kid/actions';
import { semanticSignature } from '../../theories/bundled';
import { showAction } from '../../theories/notation/print';
import { sourceOf } from '../../theories/text/source';
import { bundled } from '../languages/support';
import { built, expected } from '../support/native';
import { action as read } from '../support/notation';
import { programOf, readProgram } from '../support/programs';

const scale = Number(process.env.SEMIMP_TEST_SCALE ?? 1);

const anyActions = chosen(500, (choices) => {
  const generator = new ActionGenerator(choices, semanticSignature);
  return generator.action({ source: '', target: generator.domains(3) }, closed, 6);
});

test.each([
  ['actions', anyActions, false],
  ['programs, optimised,', chosen(500, actionProgram).map((text) => read(text)), true],
])(
  'generated %s give C that is clean under -Wall and UBSan, and agrees with the model or overflows',
  (_, actions, optimised) => {
    let agreed = 0;
    for (const action of fc.sample(actions, { seed: 64, numRuns: 20 * scale })) {
      const wanted = expected(action);
      if (wanted === undefined) continue;
      const ran = built(action, { optimised })(programOf(action).shown.settable('cell').includes('x') ? ['x=5'] : []);
      if (ran.stderr.startsWith('overflow'))
        expect([ran.status, wanted.stdout.startsWith(ran.stdout)]).toEqual([3, true]);
      else expect({ action: showAction(action), ...ran }).toEqual({ action: showAction(action), ...wanted });
      agreed += Number(ran.status !== 3);
    }
    expect(agreed).toBeGreaterThan(6 * scale);
  },
);

test('the four divisions agree with the model for every sign', () => {
  const operands = ['7', '-7', '8', '-8', '2', '-2', '1', '-1', '9223372036854775807'];
  const cases = ['div', 'mod', 'quot', 'rem'].flatMap((name) =>
    operands.flatMap((a) => operands.map((b) => `((${a})! ; (${b})!) >- ${name}`)),
  );
  const action = read([...cases, '((-9223372036854775808)! ; (-1)!) >- mod'].join(' ; '));
  expect(built(action)()).toEqual(expected(action));
  expect(built(read('((-9223372036854775808)! ; contents(x)) >- quot'))(['x=-1'])).toMatchObject({
    status: 3,
    stdout: '',
  });
});

test('loops and conditions are blocks, and a value that is used once stands inside its use', () => {
  const text = 'while (i < 9) { if (i > 2 && i != 5) print(i * i + 1); else putc(45); i = i + 1; }';
  const c = targets.c(readProgram(bundled('tinyc'), sourceOf('program', text)));
  expect(c.replace(/_\d+/g, '')).toContain(`
  for (;;) {
    if (i >= 9) break;
    if (i > 2 && i != 5) {
      write_int(add(mul(i, i), 1));
    } else {
      write_byte(45);
    }
    i = add(i, 1);
  }`);
});

test('arithmetic whose low bits alone are used does not overflow', () => {
  const action = read(
    'contents(x) >- z. ((z * 6364136223846793005 * 6364136223846793005 - 7)! ; 4294967296!) >- mod >- update(x)',
  );
  expect(built(action)(['x=5'])).toEqual(expected(action));
});

test("users' names and texts stay data", () => {
  const hostile = String.raw`"*/ \" %s%n ??/ \\ \u0000 é\n"`;
  const action = read(
    `writetext(${hostile}) ; 1! >- update("a\\"; exit(9); \\"") ; 2! >- update(main) ; 3! >- update(M_PI) ; fault("%n%s\\"")`,
  );
  expect(built(action)()).toMatchObject({
    status: 1,
    stdout: '*/ " %s%n ??/ \\ \0 é\n',
    stderr: expect.stringMatching(/^action:1:\d+: %n%s"\n$/),
  });
});

test('arrays take any index, and can be set and shown', () => {
  const action = read(
    'fix a[() -> ()]. contents(i) >- z. (z < 200)! >- tt? ((z * 1000000000000 - 2000000000000)! ; z!) >- store(p) ; (su z)! >- update(i) ; a / ff? 7! >- fetch(p)>- update(y)',
  );
  const lines = built(action, { arrays: true })(['p[7]=-4']).stdout.split('\n');
  expect(lines.slice(0, 6)).toEqual([
    'i = 200',
    'y = -4',
    'p[-1000000000000] = 1',
    'p[0] = 2',
    'p[7] = -4',
    'p[1000000000000] = 3',
  ]);
  expect(lines).toHaveLength(203);
});

test('recursion goes 1,000,000 deep, and endless recursion ends with status 3', () => {
  const action = read('contents(n) >- fix a[Z -> Z]. z. (z eq 0)! >- tt? 0! / ff? (pr z)! >- a >- z1. (z1 + z)!');
  const run = built(action);
  expect(run(['n=1000000']).stdout).toBe('500000500000\nn = 1000000\n');
  expect(run(['n=-1'])).toMatchObject({ status: 3, stderr: expect.stringContaining('too deep') });
  expect(run(['n=1x'])).toMatchObject({
    status: 2,
    stderr: 'expected name=integer, but found n=1x\n',
  });
  expect(run(['n=9223372036854775808'])).toMatchObject({ status: 3 });
});

test('a huge routine is split, around its jumps out of loops, and keeps its cells and the places of its faults', () => {
  const step = (i: number) =>
    `contents(x) >- z. contents(own) >- z1. (even z)! >- tt? (z + z1 + ${i})! >- update(x) / ff? (su z1)! >- update(own) ; (su z)! >- update(x)`;
  const steps = (count: number) => Array.from({ length: count }, (_, i) => `(${step(i)})`).join(' ; ');
  const leaving = 'contents(n) >- z. (su z)! >- update(n) ; (z > 1)! >- tt? escape(out) / ff? skip';
  const whole =
    read(`procedure(f, variable(own) ; catch(out, fix a. ${steps(200)} ; (${leaving}) ; ${steps(200)} ; a, skip) ;
    (contents(x) ; contents(d)) >- div >- writeint ; ${steps(20)}) ; call(f) ; call(f)`);
  expect(targets.c(programOf(whole), false).match(/^HUGE_ROUTINE.* part/gm)?.length).toBeGreaterThan(2);
  const run = built(whole);
  for (const d of [0n, 3n]) expect(run([`d=${d}`])).toEqual(expected(whole, new Map([['d', d]])));
});

import { longHeapProgram } from '../../proofs/generators/heap-programs';
import { range } from '../../theories/collections';
import { limitMessages } from '../../theories/limits';
import { sourceOf } from '../../theories/text/source';
import { bundled, harsh, printed, routesFor, runNatively } from '../languages/support';
import { programOf, readProgram } from '../support/programs';

const scale = Number(process.env.SEMIMP_TEST_SCALE ?? 1);
const lox = (text: string) => readProgram(bundled('lox'), sourceOf('p', text));

test.each(range(2 * scale))(
  'generated program %d runs alike by every route, and natively with a collection at each allocation',
  (seed) => {
    const program = programOf(longHeapProgram(seed, 25));
    const expected = printed(program, 'model');
    expect(expected.length).toBeGreaterThan(40);
    for (const route of routesFor(program)) expect(printed(program, route)).toBe(expected);
    const { stdout, stderr } = runNatively(program, '', [...harsh, '-Wextra']);
    const [output, fault = ''] = expected.split(/\n?^! /m);
    expect([stdout.trimEnd(), stderr]).toEqual([output.trimEnd(), fault]);
  },
);

test('a list of a million links is built, collected and dropped natively', () => {
  const program = lox(`
    class Link {}
    for (var round = 0; round < 3; round = round + 1) {
      var list = nil;
      for (var i = 0; i < 1000000; i = i + 1) { var link = Link(); link.next = list; list = link; }
      var length = 0;
      for (; list != nil; list = list.next) length = length + 1;
      print length;
    }`);
  expect(runNatively(program, '', ['-O1'])).toEqual({ status: 0, stdout: '1000000\n'.repeat(3), stderr: '' });
});

test('endless recursion ends with a message natively', () => {
  const { status, stderr } = runNatively(lox('fun f(n) { return 1 + f(n); } f(0);'), '', ['-O1']);
  expect([status, stderr]).toEqual([3, `${limitMessages.recursion}\n`]);
});

test('tail calls go on past the limit on recursion', () => {
  const program = lox('fun f(n) { if (n == 0) return "done"; return f(n - 1); } print f(5000000);');
  expect(printed(program, 'js')).toBe('done\n');
  expect(runNatively(program, '', ['-O0']).stdout).toBe('done\n');
});

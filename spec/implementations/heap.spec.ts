import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { execute, type Route } from '../../compiler/execute';
import { longHeapProgram } from '../../proofs/generators/heap-programs';
import { range } from '../../theories/collections';
import { limitMessages } from '../../theories/limits';
import { sourceOf } from '../../theories/text/source';
import { bundled, harsh, printed, routesFor, runNatively } from '../languages/support';
import { programOf, readProgram } from '../support/programs';
import { observe } from '../support/routes';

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

test('tail calls of closures that are not known beforehand take no space either', () => {
  const program = lox(`
    class Box {} var box = Box();
    fun f(n) { if (n == 0) return "done"; return box.next(n - 1); }
    box.next = clock; box.next = f; print f(5000000);`);
  expect(printed(program, 'js')).toBe('done\n');
  expect(runNatively(program, '', ['-O0']).stdout).toBe('done\n');
});

test('functions that call each other last, and are too long to inline, are also values', () => {
  const padding = `if (n < 0) { ${'print n; '.repeat(50)} }`;
  const program = lox(`
    fun even(n) { ${padding} if (n == 0) return true; return odd(n - 1, nil); }
    fun odd(n, unused) { ${padding} if (n == 0) return false; return even(n - 1); }
    fun either(t) { if (t) return even; return odd; }
    print either(true)(5000001); print either(false)(3, nil);`);
  expect(printed(program, 'js')).toBe('false\ntrue\n');
  expect(runNatively(program, '', ['-O0']).stdout).toBe('false\ntrue\n');
});

test('fields that come in more orders than have their shapes recorded keep their values', () => {
  const names = range(17).map((i) => `f${i}`);
  const sets = names.map((name, i) => `if (k >= ${2 ** (16 - i)}) { k = k - ${2 ** (16 - i)}; bag.${name} = 1; }`);
  const program = lox(`
    class Bag {} var sum = 0;
    for (var i = 0; i < ${2 ** 17}; i = i + 1) {
      var bag = Bag(); var k = i; bag.first = i; ${sets.join(' ')} bag.last = 1;
      sum = sum + bag.first + bag.last;
    }
    print sum;`);
  const flags = ['-O1', '-fsanitize=address,undefined', '-fno-sanitize-recover'];
  expect(runNatively(program, '', flags)).toEqual({ status: 0, stdout: `${2 ** 33 + 2 ** 16}\n`, stderr: '' });
});

test.each(['lox/counters.lox', 'tiger/tree.tig'])('%s takes as many steps when simplified as in the model', (file) => {
  const path = join(__dirname, '..', '..', 'examples', file);
  const program = readProgram(bundled(file.split('/')[0]), sourceOf('p', readFileSync(path, 'utf8')));
  for (const steps of [0, 1, 2, 3, 5, 8, 13, 21, 34, 300, 3000]) {
    const seen = (route: Route) => observe((setup) => execute(program, route, setup), { steps });
    expect([seen('stack'), seen('js')]).toEqual([seen('model'), seen('model')]);
  }
});

test('tail calls go on past the limit on recursion', () => {
  const program = lox('fun f(n) { if (n == 0) return "done"; return f(n - 1); } print f(5000000);');
  expect(printed(program, 'js')).toBe('done\n');
  expect(runNatively(program, '', ['-O0']).stdout).toBe('done\n');
});

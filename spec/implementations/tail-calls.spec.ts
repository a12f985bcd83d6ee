// Each program makes more tail calls in a row than there may be calls that have not returned.
import { routes } from '../../compiler/execute';
import { loadLanguage } from '../../semantics/load';
import { limits } from '../../theories/limits';
import { sourceOf } from '../../theories/text/source';
import { bundled, printed, runNatively } from '../languages/support';
import { readProgram } from '../support/programs';

jest.mock('../../theories/limits', () => {
  const actual = jest.requireActual('../../theories/limits');
  return { ...actual, limits: { ...actual.limits, recursionDepth: 2000 } };
});

const functions = loadLanguage(
  sourceOf(
    'functions.sem',
    `language Functions
sort Program : () -> T
sort Def : () -> ()
sort Param : Z -> ()
sort Test : () -> T
sort Exp : () -> Z
program Program
Program [[ Def* in Test ]] = Def ; Test
Def [[ def Id ( Param,* ) = Test ]] = procedure(Id, Param ; Test)
Param [[ Id ]] = variable(Id) ; update(Id)
Test [[ yes ]] = tt!
Test [[ no ]] = ff!
Test [[ Id ( Exp,* ) ]] = Exp >- call(Id)[-> T]
Test [[ ifz Exp then Test1 else Test2 ]] = Exp >- z. (z eq 0)! >- tt? Test1 / ff? Test2
Test [[ after Exp do Test ]] = Exp >- fix a[Z -> T]. z. (z > 0)! >- tt? (pr z)! >- a / ff? Test
Exp [[ Int ]] = Int!
Exp [[ Id ]] = contents(Id)
Exp [[ pred Exp ]] = Exp >- z. (pr z)!`,
  ),
);

const n = 10 * limits.recursionDepth;

test.each([
  [
    'truth values, and a call at the end of a loop',
    functions,
    `def even(n) = ifz n then yes else odd(pred n, 7)
   def odd(n, m) = ifz n then no else after m do even(pred n) in even(${n + 1})`,
    'false\n',
  ],
  [
    'return',
    bundled('moss'),
    `fun f(n, s) { if n == 0 { return s; } return f(n - 1, s + 2); } print(f(${n}, 0));`,
    `${2 * n}\n`,
  ],
  [
    'return from loops, among functions that throw',
    bundled('moss'),
    `fun a(n) { for i in 0..2 { while true { return b(n, i); } } }
   fun b(n, i) { if n == 0 { throw 9; } return a(n - 1); } try { a(${n}); } catch e { print(e); }`,
    '9\n',
  ],
  [
    'nested procedures, and an empty statement after the call',
    bundled('pl0'),
    `var n; procedure p; var x; procedure q; begin n := n - x; call p; end;
   begin x := 1; if n > 0 then call q end; begin n := ${n}; call p; ! n end.`,
    '0\n',
  ],
])('tail calls take no space: %s', (_, language, text, expected) => {
  const program = readProgram(language, sourceOf('p', text));
  const seen = routes.flatMap((route) => [true, false].map((optimised) => printed(program, route, '', optimised)));
  expect([...seen, runNatively(program).stdout]).toEqual(Array(9).fill(expected));
});

test('other calls do', () => {
  const text = `fun f(n) { if n == 0 { return 0; } return 1 + f(n - 1); } print(f(${n}));`;
  const program = readProgram(bundled('moss'), sourceOf('p', text));
  for (const route of ['model', 'stack'] as const)
    expect(printed(program, route, '', false)).toMatch(/^! recursion is too deep/);
});

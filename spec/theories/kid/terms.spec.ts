import { alphaEquivalent } from '../../../theories/kid/alpha';
import { showKid } from '../../../theories/kid/show';
import { optimiseKid } from '../../../theories/kid/strategy';
import { answer, program } from '../../support/kid';
import { errorOf } from '../../support/notation';

test('of many errors all are reported, and the first few have hints', () => {
  const bindings = Array.from({ length: 300 }, (_, i) => `value${i} = valeu${i}`);
  const message = errorOf(() => program(`{ ${bindings.join(';\n')} in value0 }`));
  expect([/unbound variable/g, /did you mean/g].map((words) => message.match(words)?.length)).toEqual([300, 20]);
});

test('a term reads back as it is shown, whatever its names hide', () => {
  const term = program(`{ x = 1; f = @inline lambda (x). { y = { x = +(z, -2) in x }; z = Apply_1((+), 2, x) in y };
    a, b = @peel(2) @unroll(3) FLoop(9, 1, f, 0, (), True); Bool_case(b, { Top_s }, { Store_error }) in a }`);
  expect(alphaEquivalent(program(showKid(term)), term)).toBe(true);
});

test('a deep term is read, run, optimised and shown', () => {
  const text = `{ f = lambda (t). ${'Bool_case(t, '.repeat(8000)}+(1, 1)${', 0)'.repeat(8000)}; a = Ap(f, True) in a }`;
  expect(answer(showKid(optimiseKid(program(text))))).toBe('2');
});

import { showKid } from '../../../theories/kid/show';
import { optimiseKid } from '../../../theories/kid/strategy';
import { program } from '../../support/kid';
import { errorOf } from '../../support/notation';

/** The operands of the statements under test are unknown. */
const inFunction = (body: string) => program(`{ main = lambda (x, y, g). { ${body} } in main }`);

test('a recursive function is unfolded only while its cases are decided', () => {
  const factorial =
    'f = @inline lambda (n). { z = Equal?(n, 0); r = Bool_case(z, 1, { m = -(n, 1); q = Ap(f, m); p = *(n, q) in p }) in r }';
  expect(showKid(optimiseKid(program(`{ ${factorial}; a = Ap(f, 10) in a }`)))).toBe('{ in 3628800 }');
  expect(showKid(optimiseKid(inFunction(`${factorial}; a = Ap(f, x) in a`))).match(/Bool_case/g)).toHaveLength(2);
});

test('an annotation that asks for code without end is reported', () => {
  const statements = Array.from({ length: 200 }, (_, i) => `x${i} = Not(n)`).join('; ');
  const text = `{ f = @inline lambda (n). { g = lambda (k). { ${statements} in k }; r = Ap(f, n) in r }; a = Ap(f, 0) in a }`;
  expect(errorOf(() => optimiseKid(program(text)))).toContain('inline keeps adding code here');
});

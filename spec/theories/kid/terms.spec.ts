import { range } from '../../../theories/collections';
import { alphaEquivalent } from '../../../theories/kid/alpha';
import { print } from '../../../theories/kid/print';
import { approximates, showPrintable } from '../../../theories/kid/printable';
import { showKid } from '../../../theories/kid/show';
import { optimiseKid } from '../../../theories/kid/strategy';
import { canonical } from '../../../theories/kid/sweep';
import { answer, program } from '../../support/kid';
import { errorOf } from '../../support/notation';

test.each([
  ['{ x = +(1, y) in x }', '1:12: unbound variable y'],
  ['{ x = 1; x = 2 in x }', '1:10: x is bound twice in one block'],
  ['{ f = lambda (a, a). a in f }', '1:18: a is bound twice in one lambda'],
  ['{ x = +(1) in x }', '1:7: + takes 2 operands, but is given 1'],
  ['{ x, y = +(1, 2) in x }', '1:10: this gives 1 value where 2 values should stand'],
  ['{ +(1, 2) in 0 }', '1:3: this gives 1 value where 0 values should stand'],
  ['{ x = +(1, *(2, 3)) in x }', '1:12: an operand must be a variable or a constant'],
  ['{ x = Conz(1, Nil) in x }', '1:7: Conz is not a primitive; did you mean Cons?'],
  ['{ x = f(1) in x }', 'a function is applied as Ap(f, …)'],
  ['{ x = 1 y = 2 in x }', '1:9: expected ";" or "in", but found "y"'],
  ['{ x = @unroll(2) +(1, 2) in x }', '@unroll belongs before an FLoop'],
  ['{ x = Make_tuple3(1, 2) in x }', 'Make_tuple takes 3 operands'],
  ['{ Nil = 1 in Nil }', '1:3: expected a variable'],
  ['{ x = 1;', '1:1: this { has no closing }'],
  ['{ x = 1 }', 'a program must give a value'],
  ['{_2 x = 1 in x }', '1:1: this block gives 1 value, but its subscript says 2'],
  ['{ f = λ_{2,1} (x). x in f }', 'this lambda has 1 parameter, but its subscript says 2'],
  ['', '1:1: expected "{", but found the end'],
])('%s is rejected', (text, message) => {
  expect(errorOf(() => program(text))).toContain(message);
});

test.each([
  [
    '{ x = +(a); x = 1; f = lambda (p, p). q in z }',
    '7: + takes 2 operands, but is given 1',
    '9: unbound variable a',
    '13: x is bound twice in one block',
    '35: p is bound twice in one lambda',
    '39: unbound variable q',
    '44: unbound variable z',
  ],
  ['{ x, y = (+(1, 2)); z = y in w }', '11: this gives 1 value where 2 values should stand', '30: unbound variable w'],
  ['{ x, y = Bool_case(True, {in 1}, {in 2}) in y }', '26: this gives 1 value where 2 values should stand'],
  ['{ x = Bool_case(True, {in 1, 2}, 3) in x }', '23: this gives 2 values where 1 value should stand'],
  ['{ x, y = {_2 in 1} in y }', '10: this block gives 1 value, but its subscript says 2'],
  ['{ x, y = FLoop(1) in y }', '10: FLoop takes at least 5 operands, but is given 1'],
  [
    '{ x, y = Conz(a, 1); z = +(g(x), b) in y }',
    '10: Conz is not a primitive; did you mean Cons?',
    '15: unbound variable a',
    '28: g is not a primitive; a function is applied as Ap(g, …)',
    '34: unbound variable b',
  ],
  [
    '{ x = Bool_cas(True, { a, b = 1, 2 in a }, 2) in y }',
    '7: Bool_cas is not a primitive; did you mean Bool_case?',
    '50: unbound variable y',
  ],
  ['{ f = lamda (x). x in f }', '7: lamda is not a primitive; did you mean lambda?'],
])('no error hides or causes another in %s', (text, ...errors) => {
  expect(errorOf(() => program(text)).match(/(?<=^\S+:1:).*/gm)).toEqual(errors);
});

test('of many errors all are reported, and the first few have hints', () => {
  const bindings = Array.from({ length: 300 }, (_, i) => `value${i} = valeu${i}`);
  const message = errorOf(() => program(`{ ${bindings.join(';\n')} in value0 }`));
  expect([/unbound variable/g, /did you mean/g].map((words) => message.match(words)?.length)).toEqual([300, 20]);
});

test("the paper's spellings and subscripts read", () => {
  const text = `{ f = λ (a, b). (b, a); x, y = Ap_2_2(f, 1, 2); p = Make_tuple2(x, y); u, v = Detuple_2(p);
    t = Less(u, v); r, s = Bool_case2(t, u, v, v, u); __proto__ = Larray(p); q = Make_tuple(r, s); In q }`;
  expect(answer(text)).toBe('<2_Tuple 1 2>');
});

test.each([
  ['_2', '_2,2'],
  ['2', '2,2'],
  ['₂', '₂,₂'],
  ['_{2}', '_{2, 2}'],
])('the subscripts %s and %s read, on blocks too', (one, two) => {
  const text = `{ f = λ${two} (a, b). ({${one} c = +(a, b); In c, a }); x, y = Ap${two}(f, 1, 2);
    p = Make_tuple${one}(x, y) In p }`;
  expect(answer(text)).toBe('<2_Tuple 3 1>');
});

test('a name that looks like a subscript is still a name', () => {
  expect(answer('{_2 = {_12 , _3 = 4, 5 in _3 } in _2 }')).toBe('5');
});

test('a term reads back as it is shown, whatever its names hide', () => {
  const term = program(`{ x = 1; f = @inline lambda (x). { y = { x = +(z, -2) in x }; z = Apply_1((+), 2, x) in y };
    a, b = @peel(2) @unroll(3) FLoop(9, 1, f, 0, (), True); Bool_case(b, { Top_s }, { Store_error }) in a }`);
  expect(alphaEquivalent(program(showKid(term)), term)).toBe(true);
});

test('the canonical form has no nested blocks and no bindings to atoms', () => {
  const term = program("{ x = 8; t' = { y = x; t = +(x, y) in t } in t' }");
  expect(showKid(canonical(term))).toBe('{ t = +(8, 8)\n  in t }');
});

const ring = (name: string, length: number) =>
  range(length).map((i) => `${name}${i} = Not(${name}${(i + 1) % length})`);

test.each([
  ['{ a = +(1, 2); b = *(a, a) in b }', '{ y = *(x, z); z = x; x = +(1, 2) in y }', true],
  ['{ a = +(1, 2); b = *(a, a) in b }', '{ a = +(1, 2); c = +(1, 2); b = *(a, c) in b }', false],
  ['{ f = lambda (a, b). a in f }', '{ f = lambda (b, a). a in f }', false],
  ['{ a = +(1, 2); f = lambda (x). a in f }', '{ f = lambda (x). +(1, 2) in f }', false],
  ['{ x = Open_cons(); Cons_store_1(x, 1) in x }', '{ x = Open_cons(); Cons_store_1(x, 2) in x }', false],
  [
    `{ ${[...ring('a', 3), ...ring('b', 4)].join(';')} in 0 }`,
    `{ ${[...ring('a', 4), ...ring('b', 3)].join(';')} in 0 }`,
    true,
  ],
  [`{ ${[...ring('a', 3), ...ring('b', 3)].join(';')} in 0 }`, `{ ${ring('a', 6).join(';')} in 0 }`, false],
])('α-equivalence of %s and %s is %s', (first, second, expected) => {
  expect(alphaEquivalent(program(first), program(second))).toBe(expected);
});

describe('Print', () => {
  const printed = (text: string) => print(program(text))[0];
  const ones = '{ x = Open_cons(); Cons_store_1(x, 1); Cons_store_2(x, x) in x }';
  const pairs = '{ x = Open_cons(); y = Open_cons(); Cons_store_1(x, 1); Cons_store_2(x, y); Cons_store_2(y, x) in x }';

  test('is ⊤ as soon as a place has two stores', () => {
    expect(showPrintable(printed('{ x = Open_cons(); Cons_store_1(x, 0); Cons_store_1(x, 1) in x }'))).toBe('⊤');
  });

  test('sees a term as it stands', () => {
    const text = '{ s = +(1, 2); f = lambda (x). x; t = Make_tuple(s, f, 4) in t }';
    expect(showPrintable(printed(text))).toBe('<3_Tuple Ω "Function" 4>');
  });

  test.each([
    ['{ x = x in x }', '{ in 1 }'],
    ['{ in 1 }', '{ x = ⊤ in 1 }'],
    ['{ x = x; t = Make_tuple(x, 2) in t }', '{ t = Make_tuple(1, 2) in t }'],
    [pairs, ones],
  ])('puts %s strictly below %s', (lesser, greater) => {
    const [a, b] = [lesser, greater].map(printed);
    expect([approximates(a, b), approximates(b, a)]).toEqual([true, false]);
  });
});

test('a deep term is read, run, optimised and shown', () => {
  const text = `{ f = lambda (t). ${'Bool_case(t, '.repeat(8000)}+(1, 1)${', 0)'.repeat(8000)}; a = Ap(f, True) in a }`;
  expect(answer(showKid(optimiseKid(program(text))))).toBe('2');
});

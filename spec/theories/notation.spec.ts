import { theories } from '../../theories/bundled';
import { showAction } from '../../theories/notation/print';
import { wrap } from '../../theories/notation/wrap';
import { recur } from '../../theories/terms/build';
import { substitute } from '../../theories/terms/substitute';
import { variable } from '../../theories/terms/value';
import { action } from '../support/notation';

describe('actions of S', () => {
  test('a deep action is read, printed and wrapped', () => {
    const text = `${'1! >- z. (skip ; '.repeat(20_000)}z!${')'.repeat(20_000)}`;
    const printed = showAction(action(text));
    expect(showAction(action(wrap(printed)))).toBe(printed);
  });
});

describe('substitution', () => {
  test('renames a binder that would capture', () => {
    const values = new Map([['z1', variable('z2')]]);
    expect(showAction(substitute(action('z2. (z1 + z2)! ; z1. z1!'), { values }))).toBe("z2'. (z2 + z2')! ; z1. z1!");
  });

  test('renames both kinds of binder around a replaced action variable', () => {
    const [body] = action('fix a. fix b. 1! >- z. a ; b').operands;
    const replaced = (by: ReturnType<typeof action>) => showAction(substitute(body, { actions: new Map([['a', by]]) }));
    expect(replaced(recur('b'))).toBe("fix b'. 1! >- z. b ; b'");
    expect(replaced(action('z! >- update(x)'))).toBe("fix b. 1! >- z'. z! >- update(x) ; b");
  });
});

test('S has the eighteen equations of Table 2, and every theory has equations that read', () => {
  const names = theories.map((theory) => theory.laws().map((law) => law.name));
  expect(names[0].slice(0, 18)).toEqual(Array.from({ length: 18 }, (_, i) => String(i + 1)));
  expect(names.filter((laws) => laws.length === 0)).toEqual([]);
});

import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { kid } from '../../compiler';
import { root } from '../support/cli';
import { answer, program } from '../support/kid';

const examples = ['squares.kid', ...readdirSync(join(root, 'examples', 'kid')).map((file) => join('kid', file))];

test.each(examples)('%s prints what it says, optimised or not', (file) => {
  const text = readFileSync(join(root, 'examples', file), 'utf8');
  const [, expected] = /^-- Prints (.*?)\.(?: |$)/m.exec(text) ?? [];
  const optimised = kid.optimise(program(text));
  expect([answer(text), optimised._tag === 'Right' && answer(kid.show(optimised.right))]).toEqual([expected, expected]);
});

import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { root, semimp } from '../support/cli';

const commands = readdirSync(join(root, 'cli', 'commands')).map((file) => file.replace(/\.ts$/, ''));

test('the help lists every command, the first steps first, and has an example', () => {
  const { stdout } = semimp(['--help']);
  const listed = stdout.match(/(?<=^ {2})(?!semimp)[a-z]+/gm) ?? [];
  expect(listed.slice(0, 4)).toEqual(['new', 'run', 'derive', 'compile']);
  expect(listed.toSorted()).toEqual([...commands, 'help'].sort());
  expect(stdout).toMatch(/Example:\n {2}semimp /);
});

test.each(commands)('%s --help has an example, which uses only flags that it has', (name) => {
  const [usage, examples = ''] = semimp([name, '--help']).stdout.split(/^Examples?:$/m);
  expect(examples).toContain(`semimp ${name}`);
  expect((examples.match(/ --[a-z-]+/g) ?? []).filter((flag) => !usage.includes(flag))).toEqual([]);
  expect(usage.includes('--watch')).toBe(['run', 'derive', 'check', 'test'].includes(name));
});

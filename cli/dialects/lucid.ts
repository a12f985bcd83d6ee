import { Option } from 'commander';
import type { Dialect } from '../dialect';
import { wholeNumber } from '../flags';

export const dialect: Dialect = {
  name: 'lucid',
  extensions: ['.lucid', '.lu'],
  summary: 'Lucid: equations over streams, as Hoffmann, Farah or pLucid spell them.',
  flags: () => [
    new Option('--take <n>', 'Lucid: print the first n values, one a line').argParser(wholeNumber),
    new Option('--keep-going', 'Lucid: print ? for an error, and go on'),
    new Option('--strategy <name>', 'Lucid: by default, the schedule where there is one').choices([
      'schedule',
      'demand',
    ]),
  ],
  routes: ['farah', 'kleene'],
  targets: ['algol', 'schedule', 'dot'],
  load: async () => (await import('../lucid/front-end')).frontEnd,
};

import './embed';
import { targets } from '../../compiler/targets';
import { exampleFiles } from '../../playground/embedded';
import { jobs } from '../../playground/engine/jobs';
import type { Stage } from '../../playground/engine/stages';
import { programIn } from '../../playground/engine/subject';
import { examplesOf } from '../../playground/examples';
import { codeFor, sourceFor } from '../../playground/page/correspondence';
import { blank, type Range, type Workspace } from '../../playground/workspace';
import { bundledDefinition, bundledDefinitions } from '../../semantics/load';

const written = (language: string, program: string, more: Partial<Workspace> = {}): Workspace => ({
  ...blank,
  definition: bundledDefinition(language).text,
  program,
  ...more,
});
const lucid = (program: string, more: Partial<Workspace> = {}): Workspace => ({
  ...blank,
  dialect: 'lucid',
  program,
  ...more,
});
const pieces = (text: string, ranges: readonly Range[]) => ranges.map(({ from, to }) => text.slice(from, to));
const rangeOf = (text: string, piece: string) => ({
  from: text.indexOf(piece),
  to: text.indexOf(piece) + piece.length,
});

describe('the menu', () => {
  const examples = examplesOf(exampleFiles);

  test('holds every bundled language and every example', () => {
    const texts = examples.flatMap(({ workspace }) => [workspace.definition, workspace.program]);
    const files = [...exampleFiles, ...[...bundledDefinitions].map(([name, { text }]) => [name, text])];
    expect(
      files
        .filter(([path, text]) => !path.endsWith('.in') && !texts.some((shown) => shown.endsWith(text)))
        .map(([path]) => path),
    ).toEqual([]);
  });

  test('takes the fields from the command in a comment', () => {
    const [{ workspace }] = examplesOf(
      new Map([['a.l', "continue -- echo 1 2 | semimp run a.l --set n=3 --set 'a[0]=-4'"]]),
    );
    expect(workspace).toMatchObject({ input: '1 2', store: 'n=3 a[0]=-4' });
  });

  test('holds nothing with an error, but for the programs that are there to show some', () => {
    const faulty = examples.filter(({ workspace }) => jobs.inspect(workspace).problems.length > 0);
    expect(faulty.map(({ group, name }) => `${group}: ${name}`)).toEqual(['Typed: mistakes']);
  });
});

test('an error in a theory is shown where it stands in the pane', () => {
  const [counter, fresh] = ['counter.laws', 'fresh.sem'].map((file) => exampleFiles.get(`counter/${file}`) ?? '');
  const definition = `${counter.replace('(su z)!', '(su y)!')}\n${fresh}`;
  const { problems } = jobs.inspect({ ...blank, definition, program: 'a := fresh' });
  const from = definition.indexOf('y)!');
  expect(problems).toMatchObject([{ message: 'unbound variable y', place: { pane: 'definition', from } }]);
});

test("a program's colours come from its definition", () => {
  const definition = 'language Mine extends L\ncomment "{" "}"\nCmd [[ zero Id ]] = 0! >- update(Id)';
  const program = 'zero zeros; {why} x := 1';
  const { colours = [] } = jobs.inspect({ ...blank, definition, program });
  expect(colours.map(({ from, to, colour }) => `${colour} ${program.slice(from, to).trim()}`)).toEqual([
    'terminal zero',
    'operator ;',
    'comment {why}',
    'operator :=',
    'number 1',
  ]);
});

test.each(['theory Mine extends S', 'language Mine extends L'])(
  'a slip in a law is found while typing: %s',
  (heading) => {
    const { problems } = jobs.inspect({
      ...blank,
      definition: `${heading}\nlaw a: V! >- updat(Id) = skip`,
      program: 'continue',
    });
    expect(problems).toMatchObject([{ place: { pane: 'definition' } }]);
  },
);

test.each([
  ['program', written('PL0', 'var x; begin y := 1; z := x end.'), ['y', 'z']],
  ['program', lucid('f(1) + g(2)'), ['f', 'g']],
  ['program', { ...blank, dialect: 'kid', program: '{ x = +(a, b) in x }' }, ['a', 'b']],
  [
    'definition',
    { ...blank, definition: 'language M extends L\nCmd [[ a ]] = skp\nCmd [[ b ]] = sip' },
    ['skp', 'sip'],
  ],
] as const)('every error is marked in the %s: %#', (pane, workspace, starts) => {
  const { problems } = jobs.inspect(workspace);
  const marked = problems.map(
    ({ place }) => place?.pane === pane && workspace[pane].slice(place.from).match(/\w+/)?.[0],
  );
  expect(marked).toEqual(starts);
});

describe('the stages', () => {
  const workspace = written('L', 'x := y * 7; z := x - 1');
  const listing = (stage: Stage, subject = workspace, optimised = false) =>
    jobs.stage({ ...subject, stage, optimised });

  test.each([
    ['tree', /^AExp \[\[ AExp1 \* AExp2 \]\].*Int 7$/s],
    ['action', /^contents\(y\).*7!.*\(z1 \* z2\)!$/s],
    ['equations', /comp\[\[ AExp1 \* AExp2 \]\] = .* -> \*$/],
    ['stack', /^contents y\npush 7\n\*$/],
    ['kid', /\*\(\w+, 7\)/],
    ['wat', /i64\.mul/],
    ['c', /mul\(\w+, 7\)/],
  ] as const)('%s marks the code of a selection, and no other', (stage, expected) => {
    const { text, origins } = listing(stage);
    const marked = pieces(text, codeFor(rangeOf(workspace.program, 'y * 7'), origins)).join('\n');
    expect(marked).toMatch(expected);
    expect(marked).not.toMatch(/update|z_\d| - |-\(/);
  });

  test('a keyword stands for its phrase, and code leads back to its source', () => {
    const { text, origins } = listing('stack');
    expect(pieces(text, codeFor(rangeOf(workspace.program, '-'), origins))).toEqual(['contents x', 'push 1', '-']);
    expect(pieces(workspace.program, sourceFor(text.indexOf('*'), origins))).toEqual(['y * 7']);
  });

  test.each(['action', 'stack', 'kid', 'wat', 'c'] as const)('%s is what `compile` prints', (stage) => {
    const definition = 'language Mine extends L\nCmd [[ say String ]] = writetext(String)';
    const subject = { ...blank, definition, program: 'while n >= 1 do (say "\x011\x02 \x03"; n := pr n)' };
    const words = (text: string) => (stage === 'action' ? text.replace(/\s+/g, ' ') : text).trim();
    expect(words(listing(stage, subject, true).text)).toBe(words(targets[stage](programIn(subject), true)));
  });

  test.each(['n * 77 where n = 1 fby n + 1; end', 'f(index) where f(n) = if n < 1 then 1 else f(n - 1) * 77 fi; end'])(
    'Lucid is marked too: %s',
    (program) => {
      const { text, origins } = listing('stack', lucid(program));
      expect(pieces(text, codeFor(rangeOf(program, '77'), origins))).toContainEqual(
        expect.stringMatching(/^push (77|int\(77\))$/),
      );
    },
  );

  test('a deep tree is drawn', () => {
    const { text } = listing('tree', written('L', `x := ${'su '.repeat(12_000)}1`));
    expect(text.split('\n')).toHaveLength(12_004);
  });
});

describe('the stack machine', () => {
  const at = (workspace: Workspace, count: number) => jobs.step({ ...workspace, optimised: false, count });

  test('comes back to the same state, with input unread and output unwritten', () => {
    const definition = 'language Mine extends L\nCmd [[ echo Id ]] = readint >- z. (z! >- update(Id)) ; z! >- writeint';
    const workspace = { ...blank, definition, program: 'echo x; echo y', input: '4 5' };
    const forward = Array.from({ length: at(workspace, 1000).count + 1 }, (_, count) => at(workspace, count));
    expect(forward.at(-1)).toMatchObject({
      ended: true,
      output: '45',
      store: [
        ['x', '4'],
        ['y', '5'],
      ],
    });
    for (const snapshot of forward.toReversed()) expect(at(workspace, snapshot.count)).toEqual(snapshot);
  });

  test('stops at a fault, and can step back from it', () => {
    const workspace = { ...blank, definition: 'language Mine extends LPlus', program: 'x := 1 div y' };
    const { count, problem } = at(workspace, 1000);
    expect(problem?.full).toMatch(/^program:1:6: division by zero/);
    expect(at(workspace, count - 1)).toMatchObject({ ended: false, problem: undefined, stack: ['0', '1'] });
  });
});

test('a store that is not one is refused', () => {
  expect(() => jobs.run(written('L', 'continue', { store: 'x = 1, y' }), () => {})).toThrow(/unlike "y"/);
});

test('endless output is cut off', () => {
  let output = '';
  expect(() => jobs.run(lucid('index'), (text) => (output += text))).toThrow(/500,000 bytes/);
  expect(output).toHaveLength(500_000);
});

test('streams show what is undefined, and what is never found', () => {
  const program = 'if n < 0 then late else 6 / n fi where n = 2 fby n - 1; late = index asa index < 0; end';
  const rows = jobs
    .streams(lucid(program, { take: '3' }))
    .map(({ name, cells }) => [name, ...cells.map(({ text }) => text)].join(' '));
  expect(rows).toEqual(['n 2 1 0', 'late ? ? ?', 'output 3 6 ⊥']);
});

test('the dataflow graph has a column for each parallel step', () => {
  const { boxes, arrows } = jobs.dataflow(written('L', 'a := x + 1; b := x * 2; c := a + b; d := 0', { store: 'x=3' }));
  const [x, a, b, c, d] = boxes;
  expect([c.detail, arrows.length]).toEqual(['= 10', 4]);
  expect([x.x < a.x, a.x === b.x && b.x === d.x, b.x < c.x]).toEqual([true, true, true]);
});

test('a stream that the output does not need is shown too', () => {
  const workspace = lucid('n where n = 1 fby n + 1; odd = n wvr n mod 2 eq 1; end', { take: '3' });
  const rows = jobs.streams(workspace).map(({ name, cells }) => [name, ...cells.map(({ text }) => text)].join(' '));
  expect(rows).toEqual(['odd 1 3 5', 'n 1 2 3']);
  expect(jobs.dataflow(workspace).boxes).toHaveLength(2);
});

import { executeSoonest } from '../../../compiler/execute';
import { demandedProgram, lucidDefinition, readLucid } from '../../../compiler/lucid';
import { phraseProgram } from '../../../compiler/pipeline';
import { phraseOf } from '../../../semantics/lucid/phrases';
import { range } from '../../../theories/collections';
import { memoryHost } from '../../../theories/model/run';
import { sourceOf } from '../../../theories/text/source';

const lucid = (text: string) => readLucid(sourceOf('p.lucid', text));
const total = 's where s = x fby s + next x; end';

/** What a run prints, whether it had to be compiled, and how often it asked for more input after the end. */
function run(text: string, input: string) {
  const [program, host] = [demandedProgram(lucid(text)), memoryHost(input)];
  const [derived, read] = [jest.spyOn(program, 'derived'), jest.fn(host.read)];
  executeSoonest(program, { host: { ...host, read } });
  const ends = read.mock.results.filter(({ value }) => value === undefined).length;
  return { printed: new TextDecoder().decode(host.written()), compiled: derived.mock.calls.length > 0, ends };
}

test('a brief run makes no code', () => {
  expect(run(total, '1 2.5 3')).toEqual({ printed: '1\n3.5\n6.5\n', compiled: false, ends: 1 });
});

test('a longer one starts again, and neither loses input nor prints twice', () => {
  const sums = range(1000).map((i) => `${(i * (i + 1)) / 2}\n`);
  expect(run(total, range(1000).join(' '))).toMatchObject({ printed: sums.join(''), compiled: true });
});

test('the end of the input is not asked for again', () => {
  expect(run('x fby (index asa index eq 5000) fby eod', '7')).toEqual({
    printed: '7\n5000\n',
    compiled: true,
    ends: 1,
  });
});

test('a program shows what it would if it had been made', () => {
  const read = lucid('x + 1');
  const made = phraseProgram(lucidDefinition(), phraseOf(lucidDefinition(), read.tree, read.times)).right;
  const seen = ({ shown, heap, huge }) => [{ ...shown, settable: ['cell', 'array'].map(shown.settable) }, heap, huge];
  expect(seen(demandedProgram(read))).toEqual(seen(made));
});

// `npm run bench` measures everything. `npm run bench -- sum start` measures only what has such a name.
import { cpus } from 'node:os';
import { measureBrainfuck } from './brainfuck';
import { measureEditor } from './editor';
import { measureKernels } from './kernels';
import { measureExtremes, measureOverflow, measureScale } from './latency';
import { measureLucid } from './lucid/measure';
import { geometricMean, heading, once, target } from './measure';
import { measureRivals } from './rivals';
import { measureLongTiger, measureStart } from './start';

const names = process.argv.slice(2);
const wanted = (name: string): boolean => names.length === 0 || names.some((part) => name.includes(part));
const rounds = 3;

console.log(
  `${cpus().length} cores of ${cpus()[0].model}; Node ${process.version}; gcc ${once({ words: ['gcc', '-dumpfullversion'] }).output.trim()}`,
);
const { native, run, big } = measureKernels(wanted, rounds);
const brainfuck = measureBrainfuck(wanted, rounds);

heading('Measure', 'Measured', 'Target', '');
if (native.length > 0) {
  target('native code against C, geometric mean', geometricMean(native), 1);
  target('native code against C, worst kernel', Math.max(...native), 1.4);
  target('`run` against C, geometric mean', geometricMean(run), 1.3);
  target('`run` against C, worst kernel', Math.max(...run), 2);
}
if (brainfuck.length > 0) {
  target("Brainfuck by `run` against gcc's build and run, worst", Math.max(...brainfuck.map(({ run }) => run)), 1.2);
  target("building Brainfuck against gcc's build, worst", Math.max(...brainfuck.map(({ build }) => build)), 3);
}
if (big.length > 0) target('`run` against BigInt, worst kernel', Math.max(...big), 1.3);
if (wanted('overflow')) measureOverflow(rounds);
if (wanted('start')) measureStart();
if (wanted('long')) measureLongTiger();
if (wanted('scale')) measureScale();
measureRivals(wanted, rounds);
if (wanted('extremes')) measureExtremes();
void (async () => {
  if (wanted('editor')) await measureEditor();
  if (wanted('lucid')) measureLucid();
})();

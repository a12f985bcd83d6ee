// What heap values cost at the limits, by `run` and natively. It reads peak memory from Linux's /proc.
//
//   npm run build && npx ts-node --transpile-only bench/heap.ts
import { execFileSync, spawn } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

interface Trial {
  readonly name: string;
  readonly text: string;
  /** Of the program's file, if it is not Lox. */
  readonly extension?: string;
  readonly status: number;
  readonly prints: RegExp;
  readonly megabytes?: number;
}

const trials: readonly Trial[] = [
  {
    name: '60 million objects, in cycles of two',
    text: 'class N {} for (var i = 0; i < 30000000; i = i + 1) { var a = N(); var b = N(); a.other = b; b.other = a; } print "done";',
    status: 0,
    prints: /^done\n$/,
    megabytes: 400,
  },
  {
    name: 'a million links, three times',
    text: `class N {} var count = 0;
      for (var round = 0; round < 3; round = round + 1) {
        var list = nil;
        for (var i = 0; i < 1000000; i = i + 1) { var link = N(); link.next = list; list = link; }
        for (; list != nil; list = list.next) count = count + 1;
      }
      print count;`,
    status: 0,
    prints: /^3000000\n$/,
  },
  {
    name: 'recursion a million deep',
    text: 'fun f(n) { if (n == 0) return 0; return 1 + f(n - 1); } print f(1000000);',
    status: 0,
    prints: /^1000000\n$/,
  },
  {
    name: '100 million tail calls',
    text: 'fun f(n) { if (n == 0) return n; return f(n - 1); } print f(100000000);',
    status: 0,
    prints: /^0\n$/,
    megabytes: 400,
  },
  {
    name: 'endless recursion',
    text: 'fun f(n) { return 1 + f(n); } f(0);',
    status: 3,
    prints: /recursion is too deep|used up its memory/,
  },
  {
    name: 'a full heap',
    text: 'class N {} var list; while (true) { var link = N(); link.next = list; list = link; }',
    status: 3,
    prints: /used up its memory/,
  },
  {
    name: 'a list of ever more large integers',
    extension: 'tig',
    text: `let type list = {head: int, tail: list} var n := 3 var all: list := nil
      in for i := 1 to 20 do n := n * n; while 1 do (n := n + 1; all := list {head = n, tail = all}) end`,
    status: 3,
    prints: /used up its memory|does not fit in 64 bits/,
  },
  { name: 'a text that doubles', text: 'var s = "a"; while (true) s = s + s;', status: 3, prints: /a text has grown/ },
];

function measured([command, ...words]: readonly string[]): Promise<{
  status: number | null;
  output: string;
  megabytes: number;
  seconds: number;
}> {
  const [start, child] = [performance.now(), spawn(command, words)];
  let [output, megabytes] = ['', 0];
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (bytes) => (output += bytes));
  const watch = setInterval(() => {
    const peak = child.exitCode === null && /VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${child.pid}/status`, 'utf8'));
    if (peak) megabytes = Number(peak[1]) / 1024;
  }, 10);
  child.on('exit', () => clearInterval(watch));
  return new Promise((resolve) =>
    child.on('close', (status) => resolve({ status, output, megabytes, seconds: (performance.now() - start) / 1000 })),
  );
}

async function main(): Promise<void> {
  const [folder, semimp] = [mkdtempSync(join(tmpdir(), 'semimp-')), join(__dirname, '..', 'dist', 'cli', 'main.js')];
  for (const { name, text, extension = 'lox', status, prints, megabytes = Infinity } of trials) {
    const [source, executable] = [join(folder, `p.${extension}`), join(folder, 'p')];
    writeFileSync(source, text);
    execFileSync(process.execPath, [semimp, 'compile', source, '--to', 'exe', '-o', executable]);
    for (const [route, command] of Object.entries({
      run: [process.execPath, semimp, 'run', source],
      native: [executable],
    })) {
      const run = await measured(command);
      const good = run.status === status && prints.test(run.output) && run.megabytes < megabytes;
      if (!good) process.exitCode = 1;
      const figures = `${run.seconds.toFixed(1).padStart(6)} s ${run.megabytes.toFixed(0).padStart(6)} MB`;
      console.log(
        `${good ? 'ok    ' : 'FAILED'} ${route.padEnd(6)} ${figures}  ${name}${good ? '' : `: ${run.status} ${run.output.slice(0, 200)}`}`,
      );
    }
  }
  rmSync(folder, { recursive: true });
}

void main();

// Uses each export of version 1, and each field that a caller of version 1 can count on.
import type { Either } from 'fp-ts/lib/Either.js';
import * as semimp from 'semimp';
import * as proofs from 'semimp/proofs';

const { actions: A, values: V } = semimp;

function must<Value>(result: Either<semimp.Diagnostic, Value>): Value {
  if (result._tag === 'Left') throw new Error(semimp.showDiagnostic(result.left));
  return result.right;
}

/** Prints what compiles only if it has the type that is written out. */
function show<Type>(label: string, value: NoInfer<Type>): void {
  const plain = (_: string, part: unknown) =>
    typeof part === 'bigint' ? `${part}n` : part instanceof Map ? Object.fromEntries(part) : part;
  console.log(label, JSON.stringify(value, plain));
}

function actions(): void {
  const evenness = (z: semimp.TypedValue<'Z'>): semimp.TypedValue<'T'> => V.even(z);
  const both: semimp.Typed<'Z', 'ZT'> = A.bind('Z', (z) => A.sequence(A.produce(z), A.produce(evenness(z))));
  const action: semimp.Action = both;
  show<string[]>('sort', [action.source, action.target]);
  show<['Z', 'ZT']>('typed sort', [both.source, both.target]);
  show<'T'>('domain', evenness(V.integer(1n)).domain);
  show<string>('action', semimp.showAction(both));
  show<string>('code', semimp.showAction(semimp.eliminate(semimp.imp(both))));
  show<readonly (bigint | boolean)[]>(
    'values',
    must(semimp.run(semimp.abs(semimp.imp(both)), { values: [4n] })).values,
  );
  show<string>('parsed', semimp.showAction(must(semimp.parseAction('copy[Z] -> *', "Tx'"))));

  const countdown: semimp.Typed<'Z', ''> = A.fix('Z', '', (again) =>
    A.bind('Z', (z) =>
      A.pass(
        A.produce(V.gt(z, V.integer(0))),
        A.choice(A.sequence(A.pass(A.produce(z), A.writeInt), A.pass(A.produce(V.pr(z)), again)), A.writeText('!')),
      ),
    ),
  );
  show<string>('countdown', must(semimp.run(A.pass(A.readInt, countdown), { input: '3' })).output);
  show<'TZ'>('passOnly', A.passOnly('Z', A.sequence(A.contents('x'), A.eof), A.div).target);

  // @ts-expect-error A truth value cannot be stored.
  void (() => A.pass(A.eof, A.update('x')));
  // @ts-expect-error The sort is () -> Z Z.
  void ((): semimp.Typed<'', 'Z'> => A.sequence(A.readInt, A.readInt));
}

function programs(): void {
  const text = 'language Mine extends Base\nextension .mine';
  const find = (name: string) => (name === 'Base' ? 'language Base extends while' : undefined);
  const language: semimp.Language = must(semimp.parseDefinition(text, { file: 'mine.sem', find }));
  show<[string, readonly string[]]>('language', [language.name, language.extensions]);

  const equations: semimp.DerivedEquation[] = semimp.derive(must(semimp.bundledLanguage('L')));
  const { sort, pattern, meaning, code } = equations[1];
  show<string[]>('equation', [sort, pattern, semimp.showAction(meaning), semimp.showAction(code)]);
  show<string>('explained', semimp.showDerived(equations.slice(0, 1), true));

  const program: semimp.Program = must(semimp.parseProgram(language, 'y := 6 div x', { file: 'p.mine' }));
  const routes: semimp.Route[] = ['model', 'stack', 'js', 'wasm'];
  for (const via of routes) {
    const options: semimp.RunOptions = { via, store: new Map([['x', 2n]]), steps: 100, optimise: false };
    const report: semimp.Report = must(semimp.run(program, options));
    show<ReadonlyMap<string, bigint>>(via, must(semimp.reportFromJson(semimp.reportToJson(report))).store);
  }
  const failed = semimp.run(program.action);
  if (failed._tag === 'Left') {
    const { kind, message, output, at, notes = [] } = failed.left;
    show<['input' | 'fault' | 'limit', string, string, readonly string[]]>('failure', [kind, message, output, notes]);
    show<[string, number, number] | undefined>('at', at && [at.source.name, at.start, at.end]);
  }

  const targets: semimp.Target[] = ['action', 'tx', 'kid', 'stack', 'wat', 'wasm', 'js', 'c'];
  show<string[]>(
    'targets',
    targets.map((target) => typeof must(semimp.compile(program, target, { optimise: true }))),
  );
  show<string>('tx', must(semimp.compile(program, 'tx')));
  show<Uint8Array>('wasm', must(semimp.compile(program, 'wasm')).slice(0, 4));

  const written: number[] = [];
  const host: semimp.Host = { read: () => undefined, write: (bytes) => void written.push(...bytes), watched: false };
  const options: semimp.LucidOptions = { strategy: 'demand', take: 3 };
  const lucid = must(semimp.parseLucid('n where n = 1 fby 2 * n; end', options));
  must(semimp.run(lucid, { host }));
  show<[number[], readonly semimp.Diagnostic[]]>('lucid', [written, lucid.warnings]);

  const { kid } = semimp;
  const sum: semimp.KidProgram = must(kid.parse('{ x = +(1, 2) in x }', { file: 'sum.kid' }));
  const { values, limit, clash, illTyped }: semimp.KidAnswer = must(kid.run(sum, { steps: 10 }));
  show<readonly string[]>('kid', values);
  show<['steps' | 'memory' | undefined, ...(semimp.Diagnostic | undefined)[]]>('kid ends', [limit, clash, illTyped]);
  show<[string, boolean]>('optimised', [kid.show(must(kid.optimise(sum))), kid.alphaEquivalent(sum, sum)]);
}

async function laws(): Promise<void> {
  const operators = { zero: '-> N', next: 'N -> N' } as const;
  const algebra: proofs.Algebra<typeof operators> = must(
    proofs.defineAlgebra({ name: 'Parity', operators, laws: 'law twice: next(next(N)) = N' }),
  );
  const model: proofs.Model<typeof operators, { N: number }> = {
    name: 'numbers',
    carriers: { N: { show: String, equal: (a, b) => a % 2 === b % 2 } },
    operators: { zero: () => 0, next: (n) => n + 1 },
  };
  const idle: proofs.Implementation = {
    name: 'idle',
    run: (_, { store }: proofs.RunStart): proofs.RunEnd => ({ kind: 'done', values: [], store }),
  };
  const L = must(semimp.bundledLanguage('L'));
  const first = (suite: proofs.Suite): proofs.Suite => ({ ...suite, claims: () => suite.claims().slice(0, 1) });
  const suites: proofs.Suite[] = [
    must(proofs.parseLaws('theory Mine extends S\nlaw wrong: 1! = 2!', { file: 'mine.laws' })),
    proofs.modelSuite(algebra, model),
    first(proofs.certificateSuite(L)),
    first(proofs.implementationSuite(idle)),
    { name: 'own', title: 'A suite of my own', claims: () => [{ name: 'it', check: () => ({ verdict: 'tested' }) }] },
  ];
  const heard = new Set<string>();
  const options: proofs.CheckOptions = {
    prove: false,
    seed: 7,
    runs: 20,
    onProgress: ({ done, total }) => void heard.add(`${done + 1} of ${total}`),
    onEntry: (entry, suite) => show<[string, proofs.Verdict]>(suite.name, [entry.suite, entry.verdict]),
  };
  const report: proofs.CheckReport = must(await proofs.check(suites, options));
  show<[number, number | undefined, string[]]>('report', [report.seed, report.laws[1].counts?.agreed, [...heard]]);
  show<proofs.Counterexample | undefined>('counterexample', report.laws[0].counterexample);
  show<string>('shown', proofs.showCheckReport({ seed: 7, laws: report.laws.slice(-1) }));
  show<string>('texts', typeof proofs.programTexts(L).map((text: string) => text.length).generate);
}

async function reasoning(): Promise<void> {
  const swap = must(semimp.parseProgram(must(semimp.bundledLanguage('while')), 'x := x + y; y := x - y; x := x - y'));
  const wanted: proofs.TraceOptions = { store: { x: 3n, y: 4n }, first: 1, cells: ['y'] };
  const traced: proofs.Traced = must(proofs.trace(swap, wanted));
  const { work, span, omitted, widths, assignments, inputs, final, names, outputs, output, values, error } = traced;
  show<number[]>('trace', [work, span, omitted, ...widths]);
  show<readonly { variable: string; expression: string; uses: readonly string[]; step: number }[]>(
    'steps',
    assignments,
  );
  show<{ variable: string; place: string; value: string }[]>('ends', [...inputs, ...final]);
  show<readonly { name: string; work: number; span: number }[]>('names', names);
  show<readonly { place: string; expression: string }[]>('outputs', outputs);
  show<[string, readonly (bigint | boolean)[], semimp.Diagnostic | undefined]>('run', [output, values, error]);

  const found: proofs.Precondition = must(await proofs.wp(swap, { post: 'x < y' }));
  show<[string, string | undefined, boolean]>('wp', [found.condition, found.assignment, found.byInvariants]);
  show<[readonly string[], readonly semimp.Diagnostic[]]>('gaps', [found.provisos, found.reasons]);
  for (const pre of [found.condition, 'x = 1 and y = 2']) {
    const triple: proofs.VerifyOptions = { pre, post: 'x < y', unroll: 2, timeout: 60 };
    const verdict: proofs.Verification = must(await proofs.verify(swap, triple));
    if (verdict.kind === 'verified') show<boolean>('verified', verdict.vacuous);
    else if (verdict.kind === 'refuted') show<ReadonlyMap<string, bigint>>('refuted', verdict.store);
    else show<readonly semimp.Diagnostic[]>('undecided', verdict.reasons);
  }
}

actions();
programs();
void laws().then(reasoning);

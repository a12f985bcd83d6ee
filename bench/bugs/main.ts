// How soon the checker finds a seeded bug, and whether the prover can be fooled by one.
//
//   npx ts-node --transpile-only bench/bugs/main.ts [SEED]
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { eliminate } from '../../implementations/eliminate';
import { imp } from '../../implementations/imp';
import { defaults } from '../../proofs/check';
import { withSolver } from '../../proofs/solver/solver';
import type { Claim, Settings } from '../../proofs/suite';
import { heapAgreement } from '../../proofs/suites/heap';
import { agreement, eliminationSuite, impSuite } from '../../proofs/suites/implementation';
import { languageSuite, lawsSuite } from '../../proofs/suites/laws';
import { loadLanguage } from '../../semantics/load';
import { readTheories } from '../../theories/abstract/library';
import { semanticSignature } from '../../theories/bundled';
import { sourceOf, type Source } from '../../theories/text/source';
import { heapMachineBugs, nativeAgreement, nativeBugs } from './heap';
import { machineBugs } from './machines';
import { eliminationBugs, impBugs, type Translate } from './translations';

interface Bug {
  readonly name: string;
  /** One of them must be refuted. */
  readonly claims: readonly Claim[];
  /** Claims of which the bug makes at least one false. They are put to the prover alone, with no test to save it. */
  readonly provable: readonly Claim[];
}

const beside = (file: string): Source => sourceOf(file, readFileSync(join(__dirname, file), 'utf8'));

function seededBugs(): Bug[] {
  const stress = loadLanguage(beside('stress.sem'));
  const certificate = (derive: Translate): readonly Claim[] => languageSuite(stress, derive).claims();
  return [
    ...['laws.laws', 'heap.laws']
      .flatMap((file) => lawsSuite(readTheories(beside(file))).claims())
      .map((claim) => ({ name: `law: ${claim.name}`, claims: [claim], provable: [claim] })),
    ...Object.entries(impBugs).map(([name, wrong]) => ({
      name: `imp: ${name}`,
      claims: impSuite(wrong).claims(),
      provable: certificate((action) => eliminate(wrong(action))),
    })),
    ...Object.entries(eliminationBugs).map(([name, wrong]) => ({
      name: `elimination: ${name}`,
      claims: eliminationSuite(wrong, imp).claims(),
      provable: certificate((action) => wrong(imp(action))),
    })),
    ...Object.entries(machineBugs).map(([name, run]) => ({
      name,
      claims: [agreement(name, run, semanticSignature)],
      provable: [],
    })),
    ...Object.entries(heapMachineBugs).map(([name, run]) => ({
      name,
      claims: [heapAgreement(name, run)],
      provable: [],
    })),
    ...nativeBugs.map((claim) => ({ name: claim.name, claims: [claim], provable: [] })),
  ];
}

async function some(
  claims: readonly Claim[],
  settings: Settings,
  wanted: (verdict: string) => boolean,
): Promise<boolean> {
  for (const claim of claims) if (wanted((await claim.check(settings)).verdict)) return true;
  return false;
}

function cpuMilliseconds(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

void withSolver(async (solver) => {
  const settings = { prove: true, seed: Number(process.argv[2] ?? defaults.seed), runs: defaults.runs, solver };
  // Unless this holds, to differ from the model shows nothing about a bug.
  if ((await nativeAgreement('no bug', String).check(settings)).verdict !== 'tested')
    throw new Error('native code differs from the model');
  const results: { caught: boolean; proved: boolean; time: number }[] = [];
  for (const { name, claims, provable } of seededBugs()) {
    const start = cpuMilliseconds();
    const caught = await some(claims, settings, (verdict) => verdict === 'refuted');
    const time = cpuMilliseconds() - start;
    const proved =
      provable.length > 0 && !(await some(provable, { ...settings, runs: 0 }, (verdict) => verdict !== 'proved'));
    results.push({ caught, proved, time });
    console.log(
      `${caught ? 'caught' : 'MISSED'} ${time.toFixed(0).padStart(6)} ms  ${name}${proved ? '  PROVED' : ''}`,
    );
  }
  const times = results.map(({ time }) => time).sort((a, b) => a - b);
  const [caught, proved] = [results.filter((r) => r.caught).length, results.filter((r) => r.proved).length];
  console.log(`\n${caught} of ${results.length} caught, ${proved} proved`);
  console.log(
    `CPU time to a shrunk counterexample: median ${times[times.length >> 1].toFixed(0)} ms, most ${times[times.length - 1].toFixed(0)} ms`,
  );
  process.exitCode = caught === results.length && proved === 0 ? 0 : 1;
});

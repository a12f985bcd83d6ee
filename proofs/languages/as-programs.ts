// Among heap values, the state in which a law is tested means little to a reader, and may lack all that a whole program sets up.
// So where its sides can be programs by themselves, they are first run as such, and what they print is compared.
import type { Language } from '../../semantics/language';
import { present } from '../../theories/collections';
import { ifPossible } from '../../theories/text/possible';
import { abridged } from '../../theories/text/wording';
import { Conjecture, runsBeforeProof, settle } from '../conjecture';
import { Draw } from '../generators/draw';
import type { Finding, Settings } from '../suite';
import { conduct, type Experiment } from '../testing/experiment';
import { horizons, input, printedBy, type Horizon, type Transcript } from './printed';

export interface Instances<Parts> {
  readonly generate: (draw: Draw) => Parts;
  readonly smaller: (parts: Parts) => Iterable<Parts>;
  /** The two sides, if they meet the law's conditions and can be written. */
  readonly texts: (parts: Parts) => readonly string[] | undefined;
  readonly where: (parts: Parts) => [string, string][];
}

/** 2 if they print different lines, 1 if one has ended in another way than the other goes on, and otherwise 0. */
function disagreement([left, right]: readonly Transcript[]): number {
  if (left.lines.some((line, i) => line !== (right.lines[i] ?? line))) return 2;
  const [short, long] = [left, right].sort((a, b) => a.lines.length - b.lines.length);
  const endsOtherwise = short.lines.length < long.lines.length || (long.end !== undefined && long.end !== short.end);
  return Number(short.end !== undefined && endsOtherwise);
}

/** A long run is shown up to where the other differs. */
function shown({ lines, end }: Transcript, other: Transcript): string {
  const differs = lines.findIndex((line, i) => line !== (other.lines[i] ?? line));
  const part = differs < 0 ? lines : lines.slice(0, Math.max(differs + 1, horizons.near.lines));
  const printed = part.length === 0 ? 'nothing' : part.map((line) => abridged(line)).join(', ');
  return `prints ${printed}${end === undefined || part.length < lines.length ? ', …' : `, and ${end}`}`;
}

/** Gives nothing if too few instances are programs to judge by. A refutation with different lines says more than one with different endings, and goes first. */
async function testedTo<Parts>(
  horizon: Horizon,
  { generate, smaller, texts, where }: Instances<Parts>,
  language: Language,
  settings: Settings,
): Promise<Finding | undefined> {
  const runsOf = (parts: Parts): Transcript[] =>
    (texts(parts) ?? []).flatMap((text) => printedBy(text, language, horizon) ?? []);
  let worst = 0;
  const experiment = (wanted: number): Experiment<Parts> => ({
    generate: (choices, size) => ifPossible(() => generate(new Draw(choices, size))),
    smaller,
    judge: (parts) => {
      const runs = runsOf(parts);
      if (runs.length < 2) return { kind: 'discarded' };
      if (runs.every(({ lines, end }) => lines.length === 0 && end === undefined)) return { kind: 'unfinished' };
      const found = disagreement(runs);
      worst = Math.max(worst, found);
      return found < wanted
        ? { kind: 'agreed' }
        : { kind: 'differ', left: shown(runs[0], runs[1]), right: shown(runs[1], runs[0]) };
    },
    describe: (parts) => ({
      instance: present(texts(parts))
        .map((text) => `[[ ${text} ]]`)
        .join(' = '),
      where: [...where(parts), ...(runsOf(parts).some(({ read }) => read) ? [['input', input] as const] : [])],
    }),
  });
  const differing = await conduct(experiment(2), settings);
  const finding = worst === 1 ? await conduct(experiment(1), settings) : differing;
  const { agreed = 0, discarded = 0 } = finding.counts ?? {};
  return finding.verdict === 'refuted' || agreed > 2 * discarded ? finding : undefined;
}

/** Most false laws fail at once, so only a tenth as many runs go further. */
async function testedAsPrograms<Parts>(
  instances: Instances<Parts>,
  language: Language,
  settings: Settings,
): Promise<Finding | undefined> {
  const near = await testedTo(horizons.near, instances, language, settings);
  if (near?.verdict !== 'tested') return near;
  const far = await testedTo(horizons.far, instances, language, { ...settings, runs: Math.ceil(settings.runs / 10) });
  return far?.verdict === 'refuted' ? far : near;
}

/** As `settle`, with these tests in the place of its own. */
export async function settledAsPrograms<Parts, Others>(
  instances: Instances<Parts>,
  conjecture: Conjecture<Others>,
  language: Language,
  settings: Settings,
): Promise<Finding | undefined> {
  if (!settings.prove) return testedAsPrograms(instances, language, settings);
  const first = await testedTo(horizons.near, instances, language, {
    ...settings,
    runs: Math.min(settings.runs, runsBeforeProof),
  });
  if (first === undefined || first.verdict === 'refuted') return first;
  const proof = await settle(conjecture, { ...settings, runs: 0 });
  if (proof.verdict === 'proved') return { ...proof, counts: first.counts };
  const tested = (await testedAsPrograms(instances, language, settings)) ?? first;
  return tested.verdict === 'refuted'
    ? tested
    : { ...tested, detail: [tested.detail, 'no proof was found'].filter(Boolean).join('; ') };
}

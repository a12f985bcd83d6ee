// Generated programs, with the results that the model gives. Coq must find the same, by `sem` and by `comp`.
import fc from 'fast-check';
import type { Construct, Language, Phrase } from '../../semantics/language';
import { sem, type Constants } from '../../semantics/sem';
import { performStatic, staticAction, withoutSugar } from '../../semantics/statics';
import { statedOf } from '../../semantics/unrolling';
import { present } from '../../theories/collections';
import { memoryHost } from '../../theories/model/run';
import { plain, resultsIn } from '../../theories/model/scott';
import { World } from '../../theories/model/world';
import { checkNames } from '../../theories/names/check';
import type { Action } from '../../theories/terms/action';
import { isDataOperator } from '../../theories/terms/constructors';
import { domainOf, integers, onHeap, structureOf, type Datum } from '../../theories/terms/domain';
import { tokenAs } from '../../theories/terms/fill';
import type { ValueOperator } from '../../theories/terms/value-operators';
import { attempt, orThrow, rejectAll, stop } from '../../theories/text/diagnostic';
import { ifPossible } from '../../theories/text/possible';
import { sourceOf } from '../../theories/text/source';
import { fold, operandsOf, partsOf, sizeOf } from '../../theories/traverse';
import { programTexts } from '../generators/programs';
import { Search } from '../soundness/search';
import { regrouped } from './equations';
import type { Field, FieldOf } from './fields';
import { apply, bare, comment, file, list, show, text, tuple, type Gallina } from './gallina';
import type { Exported } from './language';
import { datumTerm, functionName, numeral } from './values';

const input = '3 -14 15 9 2 6\n';

/** Coq's integers are lists of bits and its memory is a list, so an example is kept small. */
const bounds = {
  sugar: 6,
  phrases: 200,
  nodes: 20_000,
  steps: 300,
  staticSteps: 5000,
  applications: 2000,
  length: 300,
};

const tries = { texts: 300, trees: 1500 };
const mostExamples = 4;

/** Those that Standard.v computes on heap values. It looks up the rest. */
const computedInCoq = ['join-text', 'eq-text', 'ne-text', 'eq-object', 'ne-object', 'arity'];

function isLookedUp(operator: ValueOperator): boolean {
  const { name, source, target } = operator;
  return onHeap(source + target) && !isDataOperator(operator) && !computedInCoq.includes(name);
}

export interface Example {
  /** Absent if it was generated as a tree. */
  readonly source?: string;
  readonly phrase: Phrase;
  readonly constants?: Constants;
  readonly constructs: ReadonlySet<Construct>;
  readonly ends: boolean;
  /** Whether it gives, writes or stores anything. */
  readonly shows: boolean;
  readonly table: readonly Gallina[];
  readonly cells: readonly string[];
  readonly observation: Gallina;
}

function observed(action: Action): Omit<Example, 'source' | 'phrase' | 'constructs'> {
  const [host, table] = [memoryHost(input), new Map<string, Gallina>()];
  let applications = 0;
  const computed = (result: Datum, operator: ValueOperator, operands: readonly Datum[]): Datum => {
    const isLong = typeof result !== 'object' && String(result).length > bounds.length;
    if (++applications > bounds.applications || isLong) tooLarge();
    if (!isLookedUp(operator)) return result;
    const given = list(operands.map((operand, i) => datumTerm(operator.source[i], operand)));
    const row = tuple([text(functionName(operator)), given, datumTerm(operator.target, result)]);
    return (table.set(show(row), row), result);
  };
  const world = new World({ ...plain, computed }, { host: { ...host, now: () => 0 }, steps: bounds.steps });
  const run = attempt(() => resultsIn(action, [], world));
  if (run._tag === 'Left' && run.left.kind !== 'fault') orThrow(run);
  const [output, store] = [host.written(), [...world.memory().store]];
  if (output.length > bounds.length) tooLarge();
  const common = { table: [...table.values()], cells: store.map(([name]) => name) };
  if (run._tag === 'Left') return { ...common, ends: false, shows: true, observation: apply('Failed', text(output)) };
  const results = list(run.right.map((datum, i) => datumTerm(action.target[i], datum)));
  const cells = list(store.map(([, n]) => datumTerm(integers.letter, n)));
  const shows = run.right.length + output.length > 0 || store.some(([, n]) => n !== 0n);
  return { ...common, ends: true, shows, observation: apply('Ended', results, text(output), cells) };
}

/** How many uses of sugar lie within one another. Each may double the program. */
const sugarDepth = (root: Phrase): number =>
  fold<Phrase, number>(
    root,
    operandsOf,
    (phrase, depths) => Math.max(0, ...depths) + Number(phrase.kind === 'construct' && !!phrase.construct.sugar),
  );

const tooLarge = (): never => stop('too large for an example');
const checkedIfSmall = (action: Action): Action =>
  action.size > bounds.nodes ? tooLarge() : orThrow(checkNames(action));

/** Rejects a program that has errors, or whose run is long. */
function exampleOfPhrase(written: Phrase, language: Language): Example {
  if (sugarDepth(written) > bounds.sugar) tooLarge();
  const { statics } = language;
  const phrase = statics === undefined ? written : withoutSugar(written, language);
  const found = statics && performStatic(checkedIfSmall(staticAction(statics, phrase)), bounds.staticSteps);
  rejectAll(found?.errors ?? []);
  const action = checkedIfSmall(sem(language, phrase, { constants: found?.constants }));
  const used = partsOf<Phrase>(phrase).flatMap((part) => (part.kind === 'construct' ? statedOf(part.construct) : []));
  return { phrase, constants: found?.constants, constructs: new Set(used), ...observed(action) };
}

export function exampleOf(source: string, language: Language): Example {
  return { source, ...exampleOfPhrase(language.parse(sourceOf('example', source)), language) };
}

function generatedTexts(language: Language, seed: number): string[] {
  try {
    return ifPossible(() => fc.sample(programTexts(language), { seed, numRuns: tries.texts })) ?? [];
  } catch (error) {
    // The generator follows right sides on the native stack, for which some are too deep.
    if (error instanceof RangeError) return [];
    throw error;
  }
}

/** The search changes the programs that it has, and sugar can double one with each change. So it ends at a large one. */
function* acceptedPrograms(language: Language, seed: number): Generator<Phrase> {
  for (const { program } of new Search(language).programs(seed, tries.trees)) {
    if (sizeOf(withoutSugar(program, language)) > bounds.phrases) return;
    yield program;
  }
}

/** A static side accepts few texts that only follow the grammar, so for such a language more are sought. */
export function generatedExamples(language: Language, seed: number): Example[] {
  const texts = new Set(generatedTexts(language, seed));
  const accepted = language.statics && ifPossible(() => [...acceptedPrograms(language, seed)]);
  return [
    ...[...texts].flatMap((source) => ifPossible(() => exampleOf(source, language)) ?? []),
    ...(accepted ?? []).flatMap((program) => ifPossible(() => exampleOfPhrase(program, language)) ?? []),
  ];
}

/** A few that end, show something and have the most constructs between them; and one that faults. */
export function fewOf(candidates: readonly Example[]): Example[] {
  const chosen: Example[] = [];
  const worth = ({ constructs, shows }: Example): number =>
    [...constructs].filter((each) => !chosen.some((other) => other.constructs.has(each))).length + (shows ? 1000 : 0);
  const choose = (ends: boolean): void => {
    const left = candidates.filter((each) => each.ends === ends && !chosen.includes(each));
    if (left.length > 0) chosen.push(left.reduce((best, each) => (worth(each) > worth(best) ? each : best)));
  };
  for (let i = 0; i < mostExamples; i++) choose(true);
  return (choose(false), chosen);
}

function tokenTerm({ domain, spelled }: FieldOf<'token'>, phrase: Phrase): Gallina {
  const token = present(phrase.kind === 'token' ? phrase.value : undefined);
  const value = tokenAs(domain, token);
  const datum = present(value?.kind === 'constant' ? value.datum : undefined);
  const own =
    typeof datum === 'bigint'
      ? `${numeral(datum)}%Z`
      : text(structureOf(domain, 'real') ? domainOf(domain).show(datum) : token.text);
  return spelled ? tuple([own, text(token.text)]) : own;
}

function repeatedTerm(field: Field, items: readonly Gallina[]): Gallina {
  if (!('repeat' in field) || field.repeat !== '?') return list(items);
  return items.length === 0 ? 'None' : apply('Some', items[0]);
}

function phraseTerm(phrase: Phrase, whole: Exported, constants?: Constants): Gallina {
  const construct = present(phrase.kind === 'construct' ? phrase.construct : undefined);
  const { equations } = present(whole.sorts.get(construct.sort.name));
  const { name, fields } = present(equations.find((each) => each.construct === statedOf(construct)));
  const operands = [...phrase.operands];
  const next = (field: Field): Gallina => {
    if (field.kind === 'constant') {
      const handed = present(constants?.get(phrase)?.get(field.name));
      return datumTerm(handed.domain, present(handed.kind === 'constant' ? handed.datum : undefined));
    }
    const operand = present(operands.shift());
    if (field.kind === 'token') return tokenTerm(field, operand);
    if (operand.kind !== 'list') return phraseTerm(operand, whole, constants);
    return repeatedTerm(
      field,
      operand.operands.map((item) => phraseTerm(item, whole, constants)),
    );
  };
  const repeats = construct.unrolled?.repeats ?? [];
  return apply(name, ...regrouped(fields, repeats, next, (part, each) => repeatedTerm(part, each.map(tuple))));
}

export function examplesFile(whole: Exported, examples: readonly Example[]): string {
  const paragraphs = examples.map(({ source, phrase, constants, table, cells, observation }, i) =>
    [
      ...(source === undefined ? [] : [comment(source)]),
      `Definition program${i + 1} : program :=\n  ${bare(phraseTerm(phrase, whole, constants))}.`,
      `Example example${i + 1} :`,
      `  let observed := observe ${show(list(table), 4)} typed ${show(list(cells.map(text)), 4)} in`,
      `  let expected := ${bare(observation, 4)} in`,
      `  observed (sem program${i + 1}) = expected /\\ observed (comp program${i + 1}) = expected.`,
      'Proof. vm_compute. split; reflexivity. Qed.',
    ].join('\n'),
  );
  return file(
    "Generated programs. Each is run here, and ends as it does in semimp's model.",
    ['From Language Require Import Comp.', 'From Semimp Require Import Standard.'],
    [`Definition typed : string := ${bare(text(input))}.`, ...paragraphs],
  );
}

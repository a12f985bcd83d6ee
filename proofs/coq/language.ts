// A language's own files: its syntax, `sem`, `comp`, and the theorem that relates the two.
import type { Construct, Language, PhraseSort } from '../../semantics/language';
import { statedAmong } from '../../semantics/unrolling';
import { present, reachable } from '../../theories/collections';
import { amending, attemptEach, rejectAll } from '../../theories/text/diagnostic';
import { equationOf, type Derive, type Equation } from './equations';
import { parametersOf, typeOf, type Field, type FieldOf, type Repeat } from './fields';
import { apply, bare, comment, file, Names, show, type Term } from './gallina';

/** A sort of phrases, with its identifier and its equations. */
interface Phrases {
  readonly name: string;
  readonly equations: readonly Equation[];
}

export interface Exported {
  readonly language: Language;
  readonly sorts: ReadonlyMap<string, Phrases>;
}

/** The words among a pattern's terminals, as in `Cmd_5_while_do`. */
function constructorName(sort: string, number: number, { pattern }: Construct): string {
  const words = pattern.flatMap((item) => (item.kind === 'terminal' && /^[A-Za-z]+$/.test(item.text) ? item.text : []));
  return [sort, number, ...words.slice(0, 2)].join('_');
}

/** Each equation that cannot be exported is reported. */
export function exported(language: Language, derive: Derive): Exported {
  const [names, stated] = [new Names(), statedAmong(language.constructs)];
  const ofSort = (sort: string): Construct[] => stated.filter((construct) => construct.sort.name === sort);
  const [errors, equations] = attemptEach(stated, (construct) => {
    const { name } = construct.sort;
    const constructor = constructorName(names.of(name), ofSort(name).indexOf(construct) + 1, construct);
    return amending(
      (diagnostic) => ({ ...diagnostic, at: construct.at }),
      () => equationOf(construct, constructor, language, derive),
    );
  });
  rejectAll(errors);
  const phrases = (sort: string): Phrases => ({
    name: names.of(sort),
    equations: equations.filter(({ construct }) => construct.sort.name === sort),
  });
  return { language, sorts: new Map([...language.sorts.keys()].map((sort) => [sort, phrases(sort)])) };
}

const nameOf = ({ sorts }: Exported, sort: PhraseSort): string => present(sorts.get(sort.name)).name;
const equationsOf = ({ sorts }: Exported): Equation[] => [...sorts.values()].flatMap(({ equations }) => equations);
const titleOf = ({ construct }: Equation): string => comment(`${construct.sort.name} [[ ${construct.written} ]]`);
const variablesOf = ({ fields }: Equation): string[] => fields.map(({ variable }) => variable);

/** The sorts that are defined together, each group after those that it needs. */
function groupsOf({ sorts }: Exported): { readonly members: readonly Phrases[]; readonly recursive: boolean }[] {
  const operands = ({ equations }: Phrases): Phrases[] =>
    equations.flatMap(({ construct }) =>
      construct.operands.flatMap(({ kind, of }) => (kind === 'phrase' ? present(sorts.get(of)) : [])),
    );
  const below = new Map([...sorts.values()].map((sort) => [sort, reachable(operands(sort), operands)]));
  const holds = (outer: Phrases, inner: Phrases): boolean => present(below.get(outer)).has(inner);
  const weight = (sort: Phrases): number => new Set([sort, ...present(below.get(sort))]).size;
  const all = [...sorts.values()].sort((a, b) => weight(a) - weight(b));
  return all.flatMap((sort) => {
    const members = all.filter((other) => other === sort || (holds(sort, other) && holds(other, sort)));
    return members[0] === sort ? [{ members, recursive: holds(sort, sort) }] : [];
  });
}

/** One function on each sort of phrases, given its type and its value at each constructor. */
function byCases(
  whole: Exported,
  prefix: string,
  type: (sort: string) => string,
  result: (equation: Equation) => Term,
): string[] {
  const cases = ({ name, equations }: Phrases): string =>
    [
      `${prefix}_${name} (p : ${name}_phrase) : ${type(name)} :=`,
      '  match p with',
      ...equations.map((each) => `  | ${[each.name, ...variablesOf(each)].join(' ')} => ${bare(result(each), 6)}`),
      '  end',
    ].join('\n');
  return groupsOf(whole).map(
    ({ members, recursive }) => `${recursive ? 'Fixpoint' : 'Definition'} ${members.map(cases).join('\nwith ')}.`,
  );
}

/** How something is carried from phrases to the lists, options and pairs that hold them. */
interface Lifting {
  readonly phrase: (sort: string) => Term;
  readonly token: Term;
  readonly repeated: (repeat: Repeat, inner: Term) => Term;
  readonly pair: (first: Term, second: Term) => Term;
}

function lifted(whole: Exported, field: Field, how: Lifting): Term {
  if (field.kind === 'token' || field.kind === 'constant') return how.token;
  if (field.kind === 'phrase') {
    const one = how.phrase(nameOf(whole, field.sort));
    return field.repeat === undefined ? one : how.repeated(field.repeat, one);
  }
  const inner = field.fields.map((each) => lifted(whole, each, how));
  return how.repeated(field.repeat, inner.length === 0 ? how.token : inner.reduce((a, b) => how.pair(a, b)));
}

const isList = (field: Field): boolean => field.kind === 'phrase' && field.repeat !== undefined;
const hasPhrases = ({ kind }: Field): boolean => kind === 'phrase' || kind === 'part';

/** A field under a lifted function, and then under `join` if it is a list of phrases. */
function through(whole: Exported, field: Field, how: Lifting, join: string): Term {
  const applied = apply(bare(lifted(whole, field, how)), field.variable);
  return isList(field) ? apply(join, applied) : applied;
}

export function syntaxFile(whole: Exported): string {
  const phrase = ({ sort, repeat }: FieldOf<'phrase'>): Term => {
    const type = `${nameOf(whole, sort)}_phrase`;
    return repeat === undefined ? type : apply(repeat === '?' ? 'option' : 'list', type);
  };
  const constructor = (equation: Equation): string => {
    const fields = equation.fields.map((field) => ` (${field.variable} : ${bare(typeOf(field, phrase, 'option'))})`);
    return `\n| ${equation.name}${fields.join('')}  ${titleOf(equation)}`;
  };
  const type = ({ name, equations }: Phrases): string =>
    `${name}_phrase : Type :=${equations.map(constructor).join('')}\n`;
  return file(
    'The abstract syntax.',
    ['From Semimp Require Export Derive.'],
    [
      ...groupsOf(whole).map(({ members }) => `Inductive ${members.map(type).join('with ')}.`),
      `Definition program := ${nameOf(whole, whole.language.program)}_phrase.`,
    ],
  );
}

/** `sem` or `comp`: each equation over the actions of its operands, and then the homomorphism that they define. */
function homomorphismFile(whole: Exported, map: 'sem' | 'comp', heading: string, imported: string): string {
  const how: Lifting = {
    phrase: (sort) => `${map}_${sort}`,
    token: 'same',
    repeated: (repeat, inner) => apply(repeat === '?' ? 'maybe' : 'map', inner),
    pair: (first, second) => apply('both', first, second),
  };
  const operand = (field: Field): Term =>
    hasPhrases(field) ? through(whole, field, how, 'sequence_of') : field.variable;
  const definition = (each: Equation): string =>
    `${titleOf(each)}\nDefinition ${map}_${each.name}${parametersOf(each.fields)} : action :=\n  ${each[map]}.`;
  return file(
    heading,
    [`From Language Require Export ${imported}.`],
    [
      ...equationsOf(whole).map(definition),
      ...byCases(
        whole,
        map,
        () => 'action',
        ({ name, fields }) => apply(`${map}_${name}`, ...fields.map(operand)),
      ),
      `Definition ${map} : program -> action := ${map}_${nameOf(whole, whole.language.program)}.`,
    ],
  );
}

export const semFile = (whole: Exported): string => homomorphismFile(whole, 'sem', 'The semantic equations.', 'Syntax');

export const compFile = (whole: Exported): string =>
  homomorphismFile(whole, 'comp', 'The derived equations, as [semimp derive] prints them.', 'Sem');

const relation: Lifting = {
  phrase: () => 'compiles',
  token: 'eq',
  repeated: (_, inner) => apply('Forall2', inner),
  pair: (first, second) => apply('pairwise', first, second),
};

const induction: Lifting = {
  phrase: (sort) => `correct_${sort}`,
  token: 'same_related',
  repeated: (repeat, inner) => apply(repeat === '?' ? 'maybe_related' : 'map_related', '_ _ _', inner),
  pair: (first, second) => apply('both_related', '_ _ _', first, '_ _ _', second),
};

function lemmaOf(whole: Exported, equation: Equation): string {
  const { name, fields } = equation;
  const compiled = fields.map((field) => (hasPhrases(field) ? { ...field, variable: `${field.variable}'` } : field));
  const related = (field: Field): Term => (field.kind === 'part' ? lifted(whole, field, relation) : 'compiles');
  const premises = fields
    .filter(hasPhrases)
    .map((field) => `${bare(related(field))} ${field.variable} ${field.variable}' -> `);
  const over = (map: string, given: readonly Field[]): string =>
    show(apply(`${map}_${name}`, ...given.map(({ variable }) => variable)));
  return [
    `Lemma correct_${name}${parametersOf([...fields, ...compiled.filter(hasPhrases)])} :`,
    `  ${premises.join('')}compiles ${over('sem', fields)} ${over('comp', compiled)}.`,
    `Proof. intros. certify sem_${name} comp_${name} ${over('sem', compiled)}. Qed.`,
  ].join('\n');
}

export function inductionFile(whole: Exported): string {
  const step = ({ name, fields }: Equation): Term =>
    apply(
      `correct_${name}`,
      ...fields.map((field) => (hasPhrases(field) ? '_' : field.variable)),
      ...fields.filter(hasPhrases).map(() => '_'),
      ...fields.filter(hasPhrases).map((field) => through(whole, field, induction, 'sequence_compiles')),
    );
  return file(
    'The same tactic proves the case of every construct. Induction on phrases then joins the cases.',
    ['From Language Require Export Comp.'],
    [
      ...equationsOf(whole).map((equation) => lemmaOf(whole, equation)),
      ...byCases(whole, 'correct', (sort) => `compiles (sem_${sort} p) (comp_${sort} p)`, step),
    ],
  );
}

export function theoremFile(whole: Exported): string {
  return `From Language Require Import Induction.

(** For every program, the compiled code has no value variable, and does what the semantics says:
    whatever the operators do, from every state, and however long the two may run. *)
Theorem compiler_correct : forall p : program,
  is_code (comp p) /\\
  forall operators fuel arguments state,
    run operators fuel (comp p) arguments state = run operators fuel (sem p) arguments state.
Proof. intros p. apply compiles_runs, correct_${nameOf(whole, whole.language.program)}. Qed.

Print Assumptions compiler_correct.
`;
}

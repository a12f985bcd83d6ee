// A language's own files: its syntax, `sem`, `comp`, and the theorem that relates the two.
import type { Construct, Language, PhraseSort } from '../../semantics/language';
import { statedAmong } from '../../semantics/unrolling';
import { present } from '../../theories/collections';
import { amending, attemptEach, rejectAll } from '../../theories/text/diagnostic';
import { equationOf, type Derive, type Equation } from './equations';
import { allFields, parametersOf, typeOf, type Field, type FieldOf, type Repeat } from './fields';
import { apply, bare, comment, file, Identifiers, show, type Gallina } from './gallina';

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
  const [names, stated] = [new Identifiers(), statedAmong(language.constructs)];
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

const nameOf = ({ sorts }: Exported, sort: PhraseSort): string => `${present(sorts.get(sort.name)).name}_sort`;
const equationsOf = ({ sorts }: Exported): Equation[] => [...sorts.values()].flatMap(({ equations }) => equations);
const titleOf = ({ construct }: Equation): string => comment(`${construct.sort.name} [[ ${construct.written} ]]`);
const variablesOf = ({ fields }: Equation): string[] => fields.map(({ variable }) => variable);

/** A match on a phrase `p`, given its value at each constructor. */
function byCases(whole: Exported, result: (equation: Equation) => Gallina): string {
  const line = (each: Equation): string =>
    `  | ${[each.name, ...variablesOf(each)].join(' ')} => ${bare(result(each), 6)}`;
  return ['  match p with', ...equationsOf(whole).map(line), '  end.'].join('\n');
}

/** How something is carried from phrases to the lists, options and pairs that hold them. */
interface Carrying {
  readonly phrase: Gallina;
  readonly token: Gallina;
  readonly repeated: (repeat: Repeat, inner: Gallina) => Gallina;
  readonly pair: (first: Gallina, second: Gallina) => Gallina;
}

function lifted(field: Field, how: Carrying): Gallina {
  if (field.kind === 'token' || field.kind === 'constant') return how.token;
  if (field.kind === 'phrase') return field.repeat === undefined ? how.phrase : how.repeated(field.repeat, how.phrase);
  const inner = field.fields.map((each) => lifted(each, how));
  return how.repeated(field.repeat, inner.length === 0 ? how.token : inner.reduce((a, b) => how.pair(a, b)));
}

const isList = (field: Field): boolean => field.kind === 'phrase' && field.repeat !== undefined;
const hasPhrases = ({ kind }: Field): boolean => kind === 'phrase' || kind === 'part';

/** A field under a lifted function, and then under `join` if it is a list of phrases. */
function through(field: Field, how: Carrying, join: string): Gallina {
  const applied = apply(bare(lifted(field, how)), field.variable);
  return isList(field) ? apply(join, applied) : applied;
}

/** One family of types serves for all sorts, since Coq is very slow over many types that are defined together. */
export function syntaxFile(whole: Exported): string {
  const { sorts, program } = whole.language;
  const phrase = ({ sort, repeat }: FieldOf<'phrase'>): Gallina => {
    const type = apply('phrase', nameOf(whole, sort));
    return repeat === undefined ? type : apply(repeat === '?' ? 'option' : 'list', type);
  };
  const constructor = (equation: Equation): string => {
    const fields = equation.fields.map((field) => ` (${field.variable} : ${bare(typeOf(field, phrase, 'option'))})`);
    return `\n${titleOf(equation)}\n| ${equation.name}${fields.join('')} : phrase ${nameOf(whole, equation.construct.sort)}`;
  };
  return file(
    'The abstract syntax.',
    ['From Semimp Require Export Derive.'],
    [
      '(* No proof uses the principles of induction that Coq would generate, and they are slow to make. *)\n' +
        'Local Unset Elimination Schemes.',
      `Inductive sort :=${[...sorts.values()].map((sort) => `\n| ${nameOf(whole, sort)}`).join('')}.`,
      `Inductive phrase : sort -> Type :=${equationsOf(whole).map(constructor).join('')}.`,
      `Definition program := phrase ${nameOf(whole, program)}.`,
    ],
  );
}

/** `sem` or `comp`: each equation over the actions of its operands, and then the homomorphism that they define. */
function homomorphismFile(whole: Exported, map: 'sem' | 'comp', heading: string, imported: string): string {
  const how: Carrying = {
    phrase: apply('within', '_'),
    token: 'same',
    repeated: (repeat, inner) => apply(repeat === '?' ? 'maybe' : 'map', inner),
    pair: (first, second) => apply('both', first, second),
  };
  const operand = (field: Field): Gallina => (hasPhrases(field) ? through(field, how, 'sequence_of') : field.variable);
  const definition = (each: Equation): string =>
    `${titleOf(each)}\nDefinition ${map}_${each.name}${parametersOf(each.fields)} : action :=\n  ${each[map]}.`;
  return file(
    heading,
    [`From Language Require Export ${imported}.`],
    [
      ...equationsOf(whole).map(definition),
      '(** The equation of a phrase, over the actions that [within] gives for its operands. *)\n' +
        `Definition ${map}_equation (within : forall s, phrase s -> action) (s : sort) (p : phrase s) : action :=\n` +
        byCases(whole, ({ name, fields }) => apply(`${map}_${name}`, ...fields.map(operand))),
      `Fixpoint ${map}_phrase (s : sort) (p : phrase s) {struct p} : action := ${map}_equation ${map}_phrase s p.`,
      `Definition ${map} : program -> action := ${map}_phrase _.`,
    ],
  );
}

export const semFile = (whole: Exported): string => homomorphismFile(whole, 'sem', 'The semantic equations.', 'Syntax');

export const compFile = (whole: Exported): string =>
  homomorphismFile(whole, 'comp', 'The derived equations, as [semimp derive] prints them.', 'Sem');

const relation: Carrying = {
  phrase: 'compiles',
  token: 'eq',
  repeated: (_, inner) => apply('Forall2', inner),
  pair: (first, second) => apply('pairwise', first, second),
};

const induction: Carrying = {
  phrase: apply('all_phrases', '_'),
  token: 'same_related',
  repeated: (repeat, inner) => apply(repeat === '?' ? 'maybe_related' : 'map_related', '_ _ _', inner),
  pair: (first, second) => apply('both_related', '_ _ _', first, '_ _ _', second),
};

function lemmaOf(equation: Equation): string {
  const { name, fields } = equation;
  const compiled = fields.map((field) => (hasPhrases(field) ? { ...field, variable: `${field.variable}'` } : field));
  const related = (field: Field): Gallina => (field.kind === 'part' ? lifted(field, relation) : 'compiles');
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
  const step = ({ name, fields }: Equation): Gallina =>
    apply(
      `correct_${name}`,
      ...fields.map((field) => (hasPhrases(field) ? '_' : field.variable)),
      ...fields.filter(hasPhrases).map(() => '_'),
      ...fields.filter(hasPhrases).map((field) => through(field, induction, 'sequence_compiles')),
    );
  const nests = equationsOf(whole).some(({ fields }) => allFields(fields).some(({ kind }) => kind === 'phrase'));
  const keyword = nests ? 'Fixpoint' : 'Definition';
  return file(
    'The same tactic proves the case of every construct. Induction on phrases then joins the cases.',
    ['From Language Require Export Comp.'],
    [
      ...equationsOf(whole).map(lemmaOf),
      `${keyword} all_phrases (s : sort) (p : phrase s) : compiles (sem_phrase s p) (comp_phrase s p) :=\n` +
        byCases(whole, step),
    ],
  );
}

export const theoremFile = `From Language Require Import Induction.

(** For every program, the compiled code has no value variable, and does what the semantics says:
    whatever the operators do, from every state, and however long the two may run. *)
Theorem compiler_correct : forall p : program,
  is_code (comp p) /\\
  forall operators fuel arguments state,
    run operators fuel (comp p) arguments state = run operators fuel (sem p) arguments state.
Proof. intros p. apply compiles_runs, all_phrases. Qed.

Print Assumptions compiler_correct.
`;

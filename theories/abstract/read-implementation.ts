// A section of a theory's text: `implementation Name into Other by Its`, and then its equations.
import { semanticSignature } from '../bundled';
import { elaborate } from '../notation/elaborate';
import type { Lexicon } from '../notation/expand';
import { readName } from '../notation/read-argument';
import { readValue } from '../notation/read-value';
import { Tokens, wordsIn, type Token } from '../notation/tokens';
import type { Signature } from '../signature';
import { isHidden } from '../terms/action';
import { truths } from '../terms/domain';
import { attemptEach, reject, rejectAll } from '../text/diagnostic';
import { showPosition, textOf, type Span } from '../text/source';
import { suggestion } from '../text/wording';
import { combine, type Theory } from '../theory';
import { partsOf } from '../traverse';
import { checkRows } from './check-rows';
import { withNamedActions } from './named';
import { isDeclared } from './operator';
import { readOperatorPattern, readTablePattern, withClasses, type RowKey } from './pattern';
import { readRow, type RowContext } from './read-row';
import { implementationNamed, isWritten, joined, lineOf, type Implementation, type WrittenTheory } from './theory';
import type { Row } from './translation';

export interface Section {
  readonly heading: Span;
  readonly rows: Span[];
  readonly actions: Span[];
  readonly invariants: Span[];
}

export interface Reading {
  /** The theory that a word or a quoted path names. */
  readonly theoryNamed: (word: Token) => Theory;
  /** Whether the text is bundled, and so has been checked by the tests. */
  readonly trusted: boolean;
}

export function takeTheory(tokens: Tokens): Token {
  return tokens.take(tokens.peek().kind === 'text' ? 'text' : 'word', 'the name of a theory');
}

function readHeading(
  heading: Span,
  { theoryNamed }: Reading,
): { name: Token; target?: Theory; by?: Implementation; at: Span } {
  const tokens = new Tokens(heading);
  const start = tokens.expect('implementation').at;
  const name = readName(tokens, 'the name of the implementation');
  const target = tokens.accept('into') ? theoryNamed(takeTheory(tokens)) : undefined;
  const written = target && isWritten(target) ? target : undefined;
  const by =
    written && tokens.accept('by')
      ? implementationNamed(written, readName(tokens, 'the name of an implementation'))
      : undefined;
  const at = tokens.since(start);
  tokens.take('end', `${target === undefined ? '"into" or ' : written && !by ? '"by" or ' : ''}the end of the line`);
  return { name, target, by, at };
}

/** `texts` are those in which the implementation may name its cells. */
function readInvariant(
  entry: Span,
  signature: Signature,
  texts: readonly Span[],
): Implementation['invariants'][number] {
  const words = new Set(texts.flatMap((text) => [...wordsIn(text)]));
  const tokens = new Tokens(entry, signature);
  const start = tokens.expect('invariant').at;
  const [form, at] = [readValue(tokens), tokens.since(start)];
  tokens.take('end', 'the end of the invariant');
  for (const part of partsOf(form)) {
    if (part.kind === 'word' && !(isHidden(part.name) && words.has(part.name)))
      reject(`${part.name} is not a hidden cell of this implementation${suggestion(part.name, words)}`, part.at);
  }
  const action = elaborate(
    { kind: 'produce', value: form, operands: [], at },
    { signature, assignment: {}, open: true },
  );
  if (action.kind === 'produce' && action.target === truths.letter) return { value: action.value, at };
  return reject('an invariant is a truth value, such as #low <= #high', at);
}

function readRows(entries: readonly Span[], context: RowContext): Map<RowKey, Row> {
  const rows = new Map<RowKey, Row>();
  const [errors] = attemptEach(entries, (entry) => {
    const row = readRow(entry, context);
    const earlier = rows.get(row.pattern.key);
    if (earlier !== undefined)
      reject(
        `there is already an equation for ${textOf(earlier.sides[0]).trim()}`,
        entry,
        `The first is at ${showPosition(earlier.at)}.`,
      );
    rows.set(row.pattern.key, row);
  });
  rejectAll(errors);
  return rows;
}

/** What the right sides may use. A word means an operator that is being implemented only if the target has none such. */
function wordsFor(theory: WrittenTheory, base: Signature, into: WrittenTheory | undefined, at: Span): Lexicon {
  const outer = joined(base, into ? [into] : [], at);
  const own = { ...outer.signature, operators: theory.operators };
  return {
    signature: combine(into?.name ?? base.name, [outer.signature, own]),
    actions: new Map([...joined(theory, [theory], at).actions, ...outer.actions]),
  };
}

/** S with a theory's heap values and data. */
function withoutDeclared(theory: WrittenTheory): Signature {
  const operators = theory.operators.filter((operator) => !isDeclared(operator));
  return combine('S', [semanticSignature, { ...theory, operators }]);
}

/** The theories beneath its own whose operators an implementation has equations for. */
function coveredBy(
  rows: ReadonlyMap<RowKey, Row>,
  theory: WrittenTheory,
  into: WrittenTheory | undefined,
  at: Span,
): WrittenTheory[] {
  const bases = lineOf([theory]).slice(1);
  const covers = bases.filter((base) => base.declared.some((operator) => rows.has(operator)));
  const builtOn = [
    ...(into ? [into] : []),
    ...bases.filter((base) => base.declared.length > 0 && !covers.includes(base)),
  ];
  for (const other of builtOn) {
    const shared = lineOf([other]).find((base) => covers.includes(base));
    if (shared !== undefined)
      reject(
        `this has equations for the operators of ${shared.name}, so it cannot be built on ${other.name}, which has them too`,
        at,
      );
  }
  // A theory between that only implements those operators is replaced as well.
  return bases.filter((base) => covers.includes(base) || lineOf([base]).some((lower) => covers.includes(lower)));
}

export function readImplementation(section: Section, theory: WrittenTheory, reading: Reading): Implementation {
  const { name, target, by, at } = readHeading(section.heading, reading);
  const isTable = target !== undefined && target.stack !== theory.stack;
  const declared = lineOf([theory]).flatMap((each) => each.declared);
  if (isTable && declared.length > 0)
    reject(`${theory.name} has operators of its own, so implement it into S, and not ${target.name}`, at);
  if (!isTable && declared.length === 0) {
    const advice = `To implement all of it, write "into ${theory.stack ? 'S' : "Tx'"}".`;
    reject(`${theory.name} declares no operator to implement`, at, advice);
  }

  const into = target && isWritten(target) && !isTable ? target : undefined;
  const base = isTable ? target : theory.heap ? withoutDeclared(theory) : semanticSignature;
  const { signature, actions: inherited } = wordsFor(theory, base, into, at);
  const { lexicon, actions } = withNamedActions(section.actions, signature, inherited, reading.trusted);
  const words = isTable ? withClasses(signature) : signature;
  const readPattern: RowContext['readPattern'] = (text) =>
    isTable ? readTablePattern(text, theory, words) : readOperatorPattern(text, theory);
  const rows = readRows(section.rows, { readPattern, words, lexicon, implemented: declared, isTable });
  const covers = coveredBy(rows, theory, into, at);
  const texts = (): Span[] => [...section.rows, ...[...lexicon.actions.values()].map((action) => action.at)];
  const invariants = section.invariants.map((entry) => readInvariant(entry, signature, texts()));

  const table = { name: name.text, rows, target: lexicon.signature, isTable, at };
  const implemented = [theory, ...covers].flatMap((each) => each.declared);
  if (!reading.trusted) checkRows(table, theory, implemented);
  return { ...table, covers, into: into && { theory: into, by }, invariants, actions };
}

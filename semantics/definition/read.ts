import { isDeclared } from '../../theories/abstract/operator';
import { withDomains } from '../../theories/abstract/read-data';
import { keywordOf } from '../../theories/abstract/read-theory';
import { lazy } from '../../theories/collections';
import { rejecting } from '../../theories/extensions/statics';
import { readForm } from '../../theories/notation/read';
import { findWord, insideOf, Tokens } from '../../theories/notation/tokens';
import type { Signature } from '../../theories/signature';
import { attempt, reject, rejectAll, type Diagnostic } from '../../theories/text/diagnostic';
import { isBundled, textOf, type Span } from '../../theories/text/source';
import { alternatives, suggestion } from '../../theories/text/wording';
import { combine, type Theory } from '../../theories/theory';
import type { Rank } from '../language';
import { noDeclarations, type Declarations, type EquationText, type Word } from './declarations';
import { directives, readSort, readUses } from './directives';
import { wordsOf } from './words';

function readRank(tokens: Tokens): Rank | undefined {
  const side = (['left', 'right', 'none'] as const).find((word) => tokens.accept(word));
  return side && { side, level: Number(tokens.take('number', `a number after "${side}"`).text) };
}

const unindented = 'A line that continues an entry must be indented.';

const hasStatics = ({ operators }: Signature): boolean => operators.includes(rejecting);

/** A bundled action is read only if a program needs it. */
function formIn(tokens: Tokens, entry: Span, what: string): Pick<EquationText, 'right' | 'at'> {
  const { at } = tokens.peek();
  const form = lazy(() => {
    const read = readForm(tokens);
    return (tokens.take('end', `";", ">-" or the end of the ${what}`), read);
  });
  if (!isBundled(entry.source)) form();
  return { right: { kind: 'form', form, entry }, at };
}

/** An equation, and the text after `static` if it may have that. */
function readEquation(entry: Span, signature: Signature, mayBeStatic: boolean): [EquationText, Span?] {
  const tokens = new Tokens(entry, signature);
  const overrides = tokens.peek(1).kind === 'word' && tokens.accept('override');
  const sort = tokens.take('word', 'the name of a sort');
  const pattern = insideOf(tokens.take('phrase', 'a pattern between [[ and ]]'));
  const rank = readRank(tokens);
  if (!tokens.accept('=')) tokens.fail(rank ? '"="' : '"=", "left", "right" or "none"');
  const sugar = tokens.peek().kind === 'phrase' ? tokens.next() : undefined;
  const rest = { ...entry, start: tokens.peek(-1).at.end };
  const keyword = mayBeStatic ? findWord('static', rest) : undefined;
  const end = keyword?.start ?? entry.end;
  const right = new Tokens({ ...rest, end }, signature, keyword && '"static"');
  if (sugar) right.take('end', 'the end of the equation');
  const side = sugar
    ? ({ right: { kind: 'phrase', text: insideOf(sugar) }, at: sugar.at } as const)
    : formIn(right, { ...entry, end }, 'equation');
  return [{ sort, pattern, rank, overrides, ...side }, keyword && { ...entry, start: keyword.end }];
}

/** An equation, and any static action after it. Only where there can be one is `static` a keyword. */
function readEquations(entry: Span, into: Declarations): void {
  const { signature } = into;
  const [equation, text] = readEquation(entry, signature, hasStatics(signature));
  into.equations.push(equation);
  if (text) into.staticEquations.push({ ...equation, ...formIn(new Tokens(text, signature), entry, 'static action') });
}

/** `static Exp : () -> Type`; or a static action by itself, as in `static Exp [[ Int ]] = integer!`. */
function readStatic(entry: Span, into: Declarations): void {
  if (!hasStatics(into.signature)) reject('a static side needs "uses Statics", or "uses Types" for more', entry);
  const rest = { ...entry, start: entry.start + 'static'.length };
  const [text] = textOf(rest).split('--');
  if (!/\[\[|⟦|:/.test(text))
    reject('expected "static Sort : source -> target", or "static Sort [[ pattern ]] = action"', entry, unindented);
  if (!/\[\[|⟦/.test(text)) return void into.staticSorts.push(readSort(entry, into));
  const [equation] = readEquation(rest, into.signature, false);
  if (equation.right.kind !== 'form') reject('expected a static action', equation.at);
  into.staticEquations.push(equation);
}

export function readHeading(entry: Span): { name: Word; parent?: Word } {
  const [keyword, name, link, parent, extra] = wordsOf(entry);
  if (keyword?.text !== 'language' || name === undefined) reject('a definition starts with "language NAME"', entry);
  if (link !== undefined && (link.text !== 'extends' || parent === undefined)) {
    reject('expected the end of the line, or "extends" and a language', link.at);
  }
  return extra === undefined ? { name, parent } : reject('a language extends just one other', extra.at);
}

const ofTheories = ['theory', 'operator', 'implementation'];

/** No pattern follows these directly, so each can be the name of a sort too. */
const alsoSorts = ['program', 'uses', 'action', 'data', 'domain', 'layout', 'metavariables'];

function isEquation(entry: Span): boolean {
  const keyword = keywordOf(entry);
  return (
    /^(override\s+)?[^\s"]+?\s*(\[\[|⟦)/.test(textOf(entry)) &&
    (!directives.has(keyword) || alsoSorts.includes(keyword))
  );
}

/** What a definition's entries may use: its parent's words, those of the theories that it uses, and its own domains. */
export function signatureOf(
  entries: readonly Span[],
  inherited: Signature,
  theoryNamed: (word: Word) => Theory,
): Signature {
  const starting = (...keywords: string[]): Span[] =>
    entries.filter((entry) => keywords.includes(keywordOf(entry)) && !isEquation(entry));
  const used = starting('uses')
    .flatMap(readUses)
    .map(({ theory }) => theoryNamed(theory));
  // A theory's own operators are gone before a program's action is made.
  const added = used
    .filter(({ heap }) => heap)
    .map((theory) => ({ ...theory, operators: theory.operators.filter((operator) => !isDeclared(operator)) }));
  return withDomains(
    starting('data', 'domain'),
    added.length === 0 ? inherited : combine(inherited.name, [inherited, ...added]),
  );
}

export function readDeclarations(name: Word, entries: readonly Span[], signature: Signature): Declarations {
  const declarations = noDeclarations(name, signature);
  const errors: Diagnostic[] = [];
  for (const entry of entries) {
    const keyword = keywordOf(entry);
    const directive = directives.get(keyword);
    if (isEquation(entry)) {
      const read = attempt(() => readEquations(entry, declarations));
      if (read._tag === 'Left') errors.push(read.left);
    } else if (errors.length > 0)
      continue; // It may be the rest of a broken equation.
    else if (keyword === 'static') readStatic(entry, declarations);
    else if (/^override\s+static\s/.test(textOf(entry)))
      reject('a static action replaces the inherited one by itself; leave out "override"', entry);
    else if (directive !== undefined) directive(entry, declarations);
    else {
      const hint = suggestion(keyword, directives.keys());
      reject(
        `expected an equation, Sort [[ pattern ]] = action, or a line that starts with ${alternatives([...directives.keys()])}${hint}`,
        entry,
        ...(ofTheories.includes(keyword)
          ? ['A theory stands in a .laws file, or before the line "language NAME".']
          : hint === ''
            ? [unindented]
            : []),
      );
    }
  }
  rejectAll(errors);
  return declarations;
}

import { MarkupKind, type Hover } from 'vscode-languageserver';
import { derive } from '../../../../compiler/derive';
import { caveat, showCode } from '../../../../printing/derived';
import { statedOf } from '../../../../semantics/unrolling';
import { showSort } from '../../../../theories/terms/sort';
import { textOf, type Source, type Span } from '../../../../theories/text/source';
import { abridged } from '../../../../theories/text/wording';
import { innermost, rangeOf, touches } from '../positions';
import { declarationsIn, type Declaration } from './declarations';
import { meaningAt } from './meanings';
import { sortsIn, type Sorted } from './sorts';
import { entryAt, piecesOf, type Entry } from './words';

const most = { sorts: 3, equations: 3, lines: 12, letters: 2000 };

const block = (lines: readonly string[]): string[] =>
  lines.length === 0 ? [] : [['```semimp', ...lines, '```'].join('\n')];

function sortLines(subject: string, sorts: Iterable<string>): string[] {
  const all = [...new Set(sorts)];
  return [...all.slice(0, most.sorts).map((sort) => `${subject} : ${sort}`), ...(all.length > most.sorts ? ['…'] : [])];
}

/** An equation with braces has several. */
function derivedCode({ at }: Declaration): string[] {
  const { language } = sortsIn(at.source);
  const isThis = (other: Span): boolean => other.source.name === at.source.name && other.start === at.start;
  const constructs = language?.constructs.filter((each) => isThis(statedOf(each).at)).slice(0, most.equations) ?? [];
  if (language === undefined || constructs.length === 0) return [];
  const equations = derive(Object.create(language, { constructs: { value: constructs } }));
  const { sort } = constructs[0];
  return [
    `${sort.name} : ${showSort(sort).replaceAll(' *', '*')}`,
    ...equations.flatMap((equation) => [
      ...[caveat(equation) ?? []].flat().map((remark) => `-- ${remark}`),
      `comp[[ ${equation.pattern} ]] = ${abridged(showCode(equation.code), most.letters)}`,
    ]),
  ];
}

/** A declaration as it is written, with the comment just above it. */
function quoted({ entry: { at } }: Declaration): string[] {
  const above = at.source.text.slice(0, at.start).split('\n').slice(0, -1);
  const comment = above.slice(above.findLastIndex((line) => !line.startsWith('--')) + 1);
  const lines = textOf(at).split('\n');
  return [...comment, ...lines.slice(0, most.lines), ...(lines.length > most.lines ? ['  …'] : [])];
}

/** Whether an action is one use of a name, and no more: the bracket after the name closes only at its end. */
function isUseOf(name: string, { at }: Sorted): boolean {
  if (!at.source.text.startsWith(name, at.start)) return false;
  const [first, ...rest] =
    entryAt(at.source, at.start)?.pieces.filter((each) => touches(at, each.at.start) && each.at.end <= at.end) ?? [];
  let depth = 0;
  const closing = rest.findIndex(({ text }) => (depth += Number(text === '(') - Number(text === ')')) === 0);
  return first?.text === name && closing === rest.length - 1;
}

/** A named action has the sorts of its uses, and of its body. */
function sortsOfNamed({ name, entry }: Declaration, actions: readonly Sorted[]): string[] {
  const start = entry.pieces[entry.pieces.findIndex(({ text }) => text === '=') + 1]?.at.start;
  const isBody = ({ at }: Sorted): boolean =>
    at.source.name === entry.at.source.name && at.start === start && at.end === entry.at.end;
  const uses = actions.filter((each) => isUseOf(name, each));
  return (uses.length > 0 ? uses : actions.filter(isBody)).flatMap(({ sorts }) => [...sorts]);
}

interface Remark {
  readonly at: Span;
  readonly blocks: readonly (readonly string[])[];
}

function remarkAt(own: Entry, offset: number): Remark | undefined {
  const { source } = own.at;
  const { actions } = sortsIn(source);
  const { word, meaning } = meaningAt(source, offset) ?? {};
  const declaration = meaning?.kind === 'local' ? undefined : meaning;
  const quotation = declaration && declaration.entry !== own ? quoted(declaration) : [];
  const action = innermost(actions, ({ at }) => at, offset);
  const equation = declarationsIn(source).find(({ entry, kind }) => entry === own && kind === 'equation');

  if (word && declaration?.kind === 'action' && !(action && isUseOf(word.text, action)))
    return { at: word.at, blocks: [sortLines(word.text, sortsOfNamed(declaration, actions)), quotation] };
  if (action) return { at: action.at, blocks: [sortLines(abridged(textOf(action.at)), action.sorts), quotation] };
  const code = equation ? derivedCode(equation) : [];
  if (equation && code.length > 0) return { at: touches(equation.at, offset) ? equation.at : own.at, blocks: [code] };
  return word && declaration && { at: word.at, blocks: [quoted(declaration)] };
}

/** On an action, its sort; on the rest of an equation, its derived code; on a name, its declaration. */
export function hoverAt(source: Source, offset: number): Hover | undefined {
  const own = entryAt(source, offset);
  const inComment = piecesOf(source).some(({ kind, at }) => kind === 'comment' && touches(at, offset));
  const remark = own && touches(own.at, offset) && !inComment ? remarkAt(own, offset) : undefined;
  const value = remark?.blocks.flatMap(block).join('\n');
  return remark && value ? { contents: { kind: MarkupKind.Markdown, value }, range: rangeOf(remark.at) } : undefined;
}

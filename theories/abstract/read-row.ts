// `imp[[ pattern ]] = action`
import { lazy } from '../collections';
import { expand, type Lexicon } from '../notation/expand';
import type { Form } from '../notation/forms';
import { readWholeForm } from '../notation/read-action';
import { insideOf, Tokens } from '../notation/tokens';
import type { ValueSignature } from '../signature';
import type { Operator } from '../terms/action';
import { stackable } from '../terms/build';
import { reject } from '../text/diagnostic';
import { between, type Span } from '../text/source';
import { fold, operandsOf } from '../traverse';
import { arityOfClass, type Pattern } from './pattern';
import type { Row } from './translation';

export interface RowContext {
  readonly readPattern: (text: Span) => Pattern;
  /** What the right side is read with, and what its words then mean. */
  readonly words: ValueSignature;
  readonly lexicon: Lexicon;
  /** The operators that are being implemented. In `imp[[ ]]`, a word means one of these. */
  readonly implemented: readonly Operator[];
  readonly isTable: boolean;
}

/** A form and its operands in a few words, if those are all that it has. */
function outline(form: Form): string | undefined {
  const bare = form.operands.every((operand) => operand.kind === 'word' && operand.operands.length === 0);
  if (!bare || ('annotation' in form && form.annotation)) return undefined;
  const own = 'variable' in form ? form.variable : 'name' in form ? form.name : '';
  const value = form.kind === 'produce' && (form.value.kind === 'word' ? form.value.name : '?');
  return [form.kind, own, value, ...form.operands.map(outline)].join(' ');
}

function isStraight({ key, form, terms }: Pattern, right: Form, stack: boolean): boolean {
  if (key === 'produce' && stack)
    return right.kind === 'word' && right.name === terms[0] && right.operands.length === 0;
  const changes = key === 'pass' || key === 'push' || (typeof key !== 'string' && ('compute' in key || stackable(key)));
  const computes = form.kind === 'produce' ? form.value.kind === 'computed' : arityOfClass(String(key)) !== undefined;
  return !changes && !computes && outline(form) === outline(right);
}

function readRight(text: Span, entry: Span, { words, lexicon, implemented }: RowContext): Form {
  const form = fold<Form, Form>(readWholeForm(text, words), operandsOf, (part, operands) => {
    if (part.kind === 'substitute') reject('an implementation cannot substitute; bind the value with >-', part.at);
    const operator =
      part.kind === 'word' && part.translated ? implemented.find(({ name }) => name === part.name) : undefined;
    return { ...part, operands, ...(operator && { operator }) };
  });
  return expand([form], entry, lexicon).forms[0];
}

export function readRow(entry: Span, context: RowContext): Row {
  const tokens = new Tokens(entry, context.words);
  tokens.next();
  const left = insideOf(tokens.take('phrase', 'an operator between [[ and ]]'));
  tokens.expect('=');
  const text = lazy(() => between(tokens.peek().at, tokens.peek(Infinity).at));
  const [pattern, right] = [context.readPattern(left), lazy(() => readRight(text(), entry, context))];
  const straight = lazy(() => context.isTable && isStraight(pattern, right(), context.lexicon.signature.stack));
  return {
    pattern,
    right,
    straight,
    get at() {
      return between(entry, text());
    },
    get sides() {
      return [left, text()] as const;
    },
  };
}

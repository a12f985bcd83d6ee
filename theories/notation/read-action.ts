import { semanticSignature } from '../bundled';
import type { ValueSignature } from '../signature';
import type { Action } from '../terms/action';
import { whole, type Source, type Span } from '../text/source';
import { elaborate, type Elaboration } from './elaborate';
import type { Form } from './forms';
import { readForm } from './read';
import { Tokens } from './tokens';

export function readWholeForm(text: Span, signature: ValueSignature): Form {
  const tokens = new Tokens(text, signature);
  const form = readForm(tokens);
  tokens.take('end', '";", ">-" or the end of the action');
  return form;
}

/** Reads and sort-checks a text that is one action: a closed one of S with its extensions, unless told otherwise. */
export function readAction(source: Source, context: Partial<Elaboration> = {}): Action {
  const { signature = semanticSignature } = context;
  return elaborate(readWholeForm(whole(source), signature), { assignment: {}, ...context, signature });
}

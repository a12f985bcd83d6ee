// `action name(A1, Id, V) = …`, in a definition or a theory.
import { lazy } from '../collections';
import { inhabitation } from '../laws/coverage';
import { schemaOf } from '../laws/templates';
import { elaborate } from '../notation/elaborate';
import { expand, type Lexicon, type NamedAction } from '../notation/expand';
import type { Form } from '../notation/forms';
import { letterOf, parameterKindOf } from '../notation/metavariable';
import { readForm } from '../notation/read';
import { readHead } from '../notation/read-argument';
import { Tokens } from '../notation/tokens';
import type { Signature } from '../signature';
import { hole } from '../terms/build';
import { valueHole, type Value } from '../terms/value';
import { attemptEach, Failure, reject, rejectAll } from '../text/diagnostic';
import { between, showPosition, type Span } from '../text/source';
import { suggestion } from '../text/wording';
import { operandForm } from './operator';

/** A right side that had a metavariable of its own would mean something different at each use. */
export function rejectStrangers(text: Span, parameters: readonly string[], owner: string): void {
  for (const tokens = new Tokens(text); tokens.peek().kind !== 'end';) {
    const { kind, text: word, at } = tokens.next();
    if (kind === 'word' && letterOf(word) !== undefined && !parameters.includes(word))
      reject(`${word} is not a parameter of ${owner}${suggestion(word, parameters)}`, at);
  }
}

/** A run reads only those of the bundled bodies that its program needs. */
function readNamedAction(entry: Span, home: Lexicon, trusted: boolean): NamedAction {
  const bodyStart = trusted ? entry.source.text.indexOf('=', entry.start) + 1 : entry.end;
  const tokens = new Tokens({ ...entry, end: bodyStart }, home.signature);
  tokens.expect('action');
  const { name, parameters } = readHead(tokens, 'a named action', ['A', 'V', 'Id', 'X', 'Y', 'n']);
  if (tokens.sees(':')) tokens.fail('"="', 'The sort of a named action is inferred.');
  tokens.expect('=');
  const read = lazy(() => {
    const rest = trusted ? new Tokens({ ...entry, start: bodyStart }, home.signature) : tokens;
    const body = readForm(rest);
    return { body, at: between(entry, rest.take('end', '";", ">-" or the end of the action').at) };
  });
  if (!trusted) read();
  return {
    name: name.text,
    parameters,
    home,
    get body() {
      return read().body;
    },
    get at() {
      return read().at;
    },
  };
}

/** Some arguments must make its body a well-sorted action without free variables. */
function check(action: NamedAction): void {
  const { name, parameters, home, at } = action;
  const { signature } = home;
  rejectStrangers(at, parameters, name);
  const { forms, own } = expand([action.body], at, home, { declaring: action });
  // Among heap values, a body may take its domains from what it is given, so it is sorted only where it is used.
  if (signature.heap) return;
  // A parameter may stand only in a sort, as in [-> target A], and must be given one all the same.
  const body = parameters
    .filter((parameter) => letterOf(parameter) === 'A' || letterOf(parameter) === 'V')
    .reduce(
      (form, parameter): Form => ({ kind: 'sequence', operands: [form, operandForm(parameter, at)], at: form.at }),
      forms[0],
    );
  const schema = schemaOf({ left: body, right: body, conditions: [], own }, signature);
  const count = [...schema.counts].find((word) => parameterKindOf(word) === 'n' && !parameters.includes(word));
  if (count !== undefined) reject(`${count} is not a parameter of ${name}`, body.at);

  const found = inhabitation(schema);
  if (found.kind === 'ill-sorted') throw new Failure({ at: body.at, ...found.diagnostic });
  if (found.kind === 'unknown') return;
  const { template } = found;
  const actions = new Map([...template.actions].map(([word, sort]) => [word, hole(word, sort)]));
  const values = new Map<string, Value>(
    [...template.values].map(([word, { domain }]) => [word, valueHole(word, domain)]),
  );
  elaborate(body, {
    signature,
    assignment: { ...template, actions, values: new Map([...values, ...template.variables]) },
  });
}

/**
 * The named actions of one file, which may use each other in any order, and hide those that the file inherits.
 * Those of a `trusted` file are not checked.
 */
export function withNamedActions(
  entries: readonly Span[],
  signature: Signature,
  inherited: Iterable<[string, NamedAction]>,
  trusted = false,
): { lexicon: Lexicon; actions: NamedAction[] } {
  const actions = new Map(inherited);
  const lexicon = { signature: { ...signature, named: actions }, actions };
  const own = new Map<string, NamedAction>();
  const [errors] = attemptEach(entries, (entry) => {
    const action = readNamedAction(entry, lexicon, trusted);
    const earlier = own.get(action.name);
    if (earlier !== undefined)
      reject(`the action ${action.name} is declared twice`, entry, `The first is at ${showPosition(earlier.at)}.`);
    own.set(action.name, action);
    lexicon.actions.set(action.name, action);
  });
  rejectAll(errors);
  if (!trusted) own.forEach(check);
  return { lexicon, actions: [...own.values()] };
}

import { present } from '../collections';
import { domainNamedBy, rowNamedBy } from '../signature';
import type { Domains } from '../terms/sort';
import { reject } from '../text/diagnostic';
import { alternatives } from '../text/wording';
import type { Annotation, CountForm, DomainsForm } from './forms';
import { parameterKindOf } from './metavariable';
import type { Tokens } from './tokens';

const aspects = ['source', 'target', 'domain'] as const;

function number(tokens: Tokens): number {
  const { text, at } = tokens.take('number', 'a number');
  return text.length < 8 ? Number(text) : reject('this number is too large', at);
}

export function readCount(tokens: Tokens): CountForm {
  const { kind, text, at } = tokens.peek();
  if (kind !== 'word' || parameterKindOf(text) !== 'n') return { kind: 'count', offset: number(tokens), at };
  tokens.next();
  const offset = tokens.accept('+') ? number(tokens) : tokens.accept('-') ? -number(tokens) : 0;
  return { kind: 'count', name: text, offset, at };
}

export function seesRow(tokens: Tokens): boolean {
  return tokens.peek().kind === 'word' && rowNamedBy(tokens.peek().text, tokens.signature) !== undefined;
}

export function takeRow(tokens: Tokens): Domains {
  return present(rowNamedBy(tokens.next().text, tokens.signature));
}

/** What is expected where a domain could stand: `Z, T or ()`. */
export function domainsOr({ signature }: Tokens, other: string): string {
  return alternatives([...signature.domains.map(({ name }) => name), other]);
}

export function readDomains(tokens: Tokens): DomainsForm {
  const start = tokens.peek().at;
  const parts: DomainsForm['parts'][number][] = [];
  for (;;) {
    const reverse = tokens.accept('reverse');
    const of = aspects.find((aspect) => tokens.accept(aspect));
    if (of !== undefined) {
      const { text: name, at } = tokens.take('word', `a name after "${of}"`);
      parts.push({ of, name, named: domainNamedBy(name, tokens.signature), reverse, at });
    } else if (reverse) tokens.fail('"source" or "target"');
    else if (seesRow(tokens)) parts.push(takeRow(tokens));
    else if (tokens.accept('(')) {
      parts.push('');
      while (seesRow(tokens)) parts.push(takeRow(tokens));
      tokens.expect(')');
    } else break;
  }
  if (parts.length === 0) tokens.fail(domainsOr(tokens, '()'));
  return { kind: 'domains', parts, at: tokens.since(start) };
}

function readItem(tokens: Tokens): CountForm | DomainsForm {
  const { kind, text } = tokens.peek();
  return kind === 'number' || (kind === 'word' && parameterKindOf(text) === 'n')
    ? readCount(tokens)
    : readDomains(tokens);
}

export function readAnnotation(tokens: Tokens): Annotation | undefined {
  const { at } = tokens.peek();
  if (!tokens.accept('[')) return undefined;
  const first = tokens.sees('->') ? undefined : readItem(tokens);
  let annotation: Annotation;
  if (first?.kind !== 'count' && tokens.accept('->')) {
    annotation = { kind: 'sort', source: first, target: readDomains(tokens), at };
  } else {
    const items = first === undefined ? [] : [first];
    while (tokens.accept(',')) items.push(readItem(tokens));
    annotation = { kind: 'indices', items, at };
  }
  tokens.expect(']');
  return annotation;
}

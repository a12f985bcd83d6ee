import { present } from '../collections';
import { domainNamedBy, rowNamedBy, type DomainFormer } from '../signature';
import type { Letter } from '../terms/domain';
import type { Domains } from '../terms/sort';
import { blaming, reject } from '../text/diagnostic';
import { alternatives } from '../text/wording';
import type { Annotation, CountForm, DomainsForm } from './forms';
import { parameterKindOf } from './metavariable';
import type { Tokens } from './tokens';

const aspects = ['source', 'target', 'domain'] as const;

function number(tokens: Tokens): number {
  const { text, at } = tokens.take('number', 'a number');
  if (/\D/.test(text)) reject('expected a whole number', at);
  return text.length < 8 ? Number(text) : reject('this number is too large', at);
}

export function readCount(tokens: Tokens): CountForm {
  const { kind, text, at } = tokens.peek();
  if (kind !== 'word' || parameterKindOf(text) !== 'n') return { kind: 'count', offset: number(tokens), at };
  tokens.next();
  const offset = tokens.accept('+') ? number(tokens) : tokens.accept('-') ? -number(tokens) : 0;
  return { kind: 'count', name: text, offset, at };
}

function formerSeen(tokens: Tokens): DomainFormer | undefined {
  const named = rowNamedBy(tokens.peek().text, tokens.signature) !== undefined && !tokens.sees('[', 1);
  return named ? undefined : tokens.signature.formers?.find(({ name }) => tokens.sees(name));
}

export function seesRow(tokens: Tokens): boolean {
  const { kind, text } = tokens.peek();
  return kind === 'word' && (rowNamedBy(text, tokens.signature) ?? formerSeen(tokens)) !== undefined;
}

/** A row without aspects, in which `Z*` stands for any number of Z. */
export function readRow(tokens: Tokens): Domains {
  const bracketed = tokens.accept('(');
  let domains = '';
  while (seesRow(tokens)) domains += takeRow(tokens) + (tokens.accept('*') ? '*' : '');
  if (bracketed) tokens.expect(')');
  return bracketed || domains !== '' ? domains : tokens.fail(domainsOr(tokens, '()'));
}

export function takeRow(tokens: Tokens): Domains {
  const [former, { text, at }] = [formerSeen(tokens), tokens.next()];
  if (former === undefined) return present(rowNamedBy(text, tokens.signature));
  const misspelt = (): never => reject(`${text} is written as in ${former.example}`, at);
  if (!tokens.accept('[')) misspelt();
  const rows = [readRow(tokens)];
  const arrow = tokens.accept('->');
  if (arrow) rows.push(readRow(tokens));
  else while (tokens.accept(',')) rows.push(readRow(tokens));
  tokens.expect(']');
  return blaming(at, () => former.make(rows, arrow)) ?? misspelt();
}

export function readDomain(tokens: Tokens): Letter {
  const { at } = tokens.peek();
  const row = seesRow(tokens) ? takeRow(tokens) : tokens.fail(domainsOr(tokens));
  return row.length === 1 ? row : reject('expected one domain', at);
}

/** What is expected where a domain could stand: `Z, T or ()`. */
export function domainsOr({ signature: { domains, aliases = [], formers = [] } }: Tokens, ...others: string[]): string {
  const named = [...domains.map(({ name }) => name), ...aliases.map(([name]) => name)].filter(
    (name) => !name.includes('['),
  );
  return alternatives([...new Set(named), ...formers.map(({ name }) => `${name}[…]`), ...others]);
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

import { domainOf, elementOf, structureOf, type Datum, type Letter } from '../../theories/terms/domain';
import { reject } from '../../theories/text/diagnostic';
import type { HeapOperation, HeapText } from '../heap-code';
import { realConstant } from './reals';
import { textConstant } from './texts';

function textOf(domain: Letter, datum: Datum): HeapText {
  if (structureOf(domain, 'real')) return realConstant(elementOf(datum));
  return structureOf(domain, 'text')
    ? textConstant(elementOf(datum))
    : reject(`no program can spell ${domainOf(domain).show(datum)}`);
}

export function heapConstant(domain: Letter, datum: Datum): HeapOperation {
  const name = `push ${domainOf(domain).show(datum)}`;
  return { name, sort: { source: '', target: domain }, constant: datum, run: () => datum, ...textOf(domain, datum) };
}

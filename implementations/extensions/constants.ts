import { operatorsOf, type Constructed } from '../../theories/terms/constructors';
import {
  domainOf,
  elementOf,
  integers,
  structureOf,
  truths,
  type Datum,
  type Letter,
} from '../../theories/terms/domain';
import type { Sort } from '../../theories/terms/sort';
import { reject } from '../../theories/text/diagnostic';
import { overflow } from '../backends/c/runtime';
import { jsInteger } from '../backends/js/prelude';
import { fits } from '../backends/statement';
import type { HeapOperation, HeapText } from '../heap-code';
import { constructorCode } from './data';
import { realConstant } from './reals';
import { textConstant } from './texts';

function integerConstant(n: bigint): HeapText {
  return {
    js: (site) => jsInteger(site, n),
    c: ({ call }) => (!fits(n) ? `(${call(overflow, 'overflow')}, 0)` : fits(-n) ? `(${n}LL)` : 'LLONG_MIN'),
  };
}

function textOf(domain: Letter, datum: Datum): HeapText {
  if (domain === integers.letter) return integerConstant(BigInt(datum));
  if (domain === truths.letter) return { js: () => String(datum), c: () => String(Number(datum)) };
  if (structureOf(domain, 'real')) return realConstant(elementOf(datum));
  if (structureOf(domain, 'text')) return textConstant(elementOf(datum));
  const { maker, fields } = elementOf<Constructed>(datum);
  const [made, parts] = [
    constructorCode(operatorsOf(maker).make),
    fields.map((field, i) => textOf(maker.fields[i], field)),
  ];
  return {
    js: (site) => {
      // A constant object is made just once, so it is not counted as an allocation.
      const code = made.js({ ...site, need: () => undefined }, ...parts.map(({ js }) => js(site)));
      return code.startsWith('({') ? site.shared(code, 'constant', (name) => `const ${name} = ${code};`) : code;
    },
    c: (site) => made.c(site, ...parts.map(({ c }) => c(site))),
  };
}

function canSpell(domain: Letter, datum: Datum): boolean {
  if (!structureOf(domain, 'data'))
    return domain === integers.letter || domain === truths.letter || !!structureOf(domain, 'real', 'text');
  const { maker, fields } = elementOf<Constructed>(datum);
  return fields.every((field, i) => canSpell(maker.fields[i], field));
}

/** Most constants are folded into others at once, so nothing is spelled until it is asked for. */
class Constant implements HeapOperation {
  constructor(
    readonly sort: Sort,
    readonly constant: Datum,
  ) {}

  get name(): string {
    return `push ${domainOf(this.sort.target).show(this.constant)}`;
  }

  get run(): HeapOperation['run'] {
    return () => this.constant;
  }

  get js(): HeapText['js'] {
    return textOf(this.sort.target, this.constant).js;
  }

  get c(): HeapText['c'] {
    return textOf(this.sort.target, this.constant).c;
  }
}

export function heapConstant(domain: Letter, datum: Datum): HeapOperation {
  const operation = new Constant({ source: '', target: domain }, datum);
  return canSpell(domain, datum) ? operation : reject(`no program can spell ${domainOf(domain).show(datum)}`);
}

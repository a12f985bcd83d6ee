// Programs as text, grown from a stream of choices. Small choices give small programs, so fast-check can shrink them.
import fc from 'fast-check';
import { range } from '../../../theories/collections';
import { attempt } from '../../../theories/text/diagnostic';
import { planned } from './support';

type Style = 'subset' | 'formulas' | 'farah' | 'plucid';

interface Visible {
  /** Those that may be used anywhere; here, but not ahead of here; and only a step back from here. */
  later: string[];
  past: string[];
  earlier: string[];
  functions: string[];
}

function writer(choices: number[], style: Style) {
  let [position, serial] = [0, 0];
  const below = (n: number) => (choices[position++] ?? 0) % n;
  const pick = <Item>(items: Item[]) => items[below(items.length)];
  const any = (...makers: (false | (() => string))[]) => pick(makers.filter((maker) => maker !== false))();
  const [wild, plucid, farah] = [style === 'plucid' || style === 'farah', style === 'plucid', style === 'farah'];
  const stepped = (names: Visible) => ({ ...names, past: [...names.past, ...names.earlier], earlier: [] });
  const apart = (names: Visible) => (wild && below(4) === 3 ? names : { ...names, past: [], earlier: [] });

  function integer(depth: number, names: Visible): string {
    const leaf = () =>
      any(
        () => `${below(4)}`,
        names.later.length > 0 && (() => pick(names.later)),
        names.past.length > 0 && (() => pick(names.past)),
        names.past.length > 0 && (() => pick(names.past)),
        () =>
          pick([
            'index',
            'index',
            farah ? 'INPUT' : 'input',
            wild && below(4) === 3 ? pick([...names.earlier, 'eod']) : '2',
          ]),
      );
    if (depth === 0) return leaf();
    const [e, p] = [(n = names) => integer(depth - 1, n), (n = names) => truth(depth - 1, n)];
    return any(
      leaf,
      () => `(${e()} ${pick(['+', '-', '+', '*'])} ${e()})`,
      () => `(${e()} fby ${e(stepped(names))})`,
      () => `(${e()} fby ${e(stepped(names))})`,
      () => `(next ${e(apart(names))})`,
      () => `(${pick(['first', 'next next', '-', 'abs'])} ${e(apart(names))})`,
      () => `(${e()} ${pick([plucid ? 'div' : '/', 'mod'])} (${e()} ${pick(['+ 7', '+ 5', '- 2'])}))`,
      () => `(if ${p()} then ${e()} else ${e()} fi)`,
      style !== 'formulas' &&
        (() => `(${e(apart(names))} asa ${below(3) ? `index eq ${below(5)} or ${p(apart(names))}` : p(apart(names))})`),
      farah && (() => `(latest ${e()})`),
      farah && (() => `(latest^-1 (${e()} + latest ${e()} asa index eq latest index))`),
      plucid && (() => `(${e()} ${pick(['wvr', 'upon'])} (${p()} or index mod 3 eq 2))`),
      plucid && (() => `(${e()} attime ${e()} mod 4)`),
      plucid && names.functions.length > 0 && (() => `${pick(names.functions)}(${e()}, ${e()})`),
      plucid && (() => clause(depth - 1, names)),
      plucid && (() => clause(depth - 1, names)),
    );
  }

  function truth(depth: number, names: Visible): string {
    const comparison = () => `(${integer(depth, names)} ${pick(['lt', 'eq', 'ge', 'ne'])} ${integer(0, names)})`;
    if (depth === 0) return comparison();
    const p = (n = names) => truth(depth - 1, n);
    return any(
      comparison,
      () => `(${p()} ${pick(['and', 'or'])} ${p()})`,
      () => `(${p()} ${pick(['or', 'and'])} ${p()})`,
      () => `(not ${p()})`,
      () => `(${pick(['true', 'false'])} fby ${p(stepped(names))})`,
      style !== 'formulas' && (() => `(${p(apart(names))} asa ${pick(['false', p(apart(names))])})`),
      plucid && (() => `(iseod ${integer(depth - 1, names)})`),
    );
  }

  function definitions(count: number, depth: number, outer: Visible) {
    const own = range(count).map(() => `v${serial++}`);
    const text = own.map((name, i) => {
      const names = {
        ...outer,
        later: [...outer.later, ...own.slice(i + 1)],
        earlier: [...outer.earlier, ...own.slice(0, i + 1)],
      };
      return `${name} = ${below(2) ? `${integer(1, names)} fby ${integer(depth, stepped(names))}` : integer(depth, names)};`;
    });
    return { text: text.join('\n'), names: { ...outer, later: [...outer.later, ...own, own[0]] } };
  }

  function clause(depth: number, outer: Visible): string {
    const [frozen, f, a, b] = ['C', 'f', 'a', 'b'].map((stem) => `${stem}${serial++}`);
    const current = below(2) ? `${frozen} is current ${integer(depth, outer)};` : '';
    const around = { ...outer, later: [...outer.later, ...(current ? [frozen, frozen] : [])] };
    const { text, names } = definitions(1, depth, around);
    const inside = { ...names, later: [...names.later, a, b, a, b] };
    const body = any(
      () => integer(depth, inside),
      () => `${a} fby ${f}(${integer(depth, inside)}, next ${b})`,
      () => `if ${a} mod 4 le 0 then ${b} else ${f}(${a} mod 4 - 1, ${integer(depth, inside)}) fi`,
    );
    const subject = below(2)
      ? `${f}(${integer(depth, names)}, ${integer(0, names)})`
      : integer(depth + 1 - below(2), apart(names));
    return `(${subject} where ${current} ${text} ${f}(${a}, ${b}) = ${body}; end)`;
  }

  return { integer, truth, definitions };
}

export const choices = fc.array(fc.nat(5039), { minLength: 400, maxLength: 400 });
const nothing = { later: [], past: [], earlier: [], functions: [] };

export function programs(style: Style) {
  return choices.map((chosen) => {
    const { integer, truth, definitions } = writer(chosen, style);
    const { text, names } = definitions(1 + (chosen[399] % 4), 2, nothing);
    const output = style === 'formulas' ? `${integer(2, names)} asa ${truth(1, names)}` : `v0 + ${integer(2, names)}`;
    if (style === 'plucid') return `${output} where\n${text}\nend`;
    return style === 'farah'
      ? `${text}\nOUTPUT = ${output}; 0`
      : `compute output where\n${text}\nresult = ${output} end`;
  });
}

/** Most programs of these styles are in Hoffmann's subset; a few have a cycle that looks ahead. */
export function schedulable(style: 'subset' | 'formulas') {
  return programs(style).filter((text) => {
    const plan = attempt(() => planned(text));
    return plan._tag === 'Right' || !plan.left.message.includes('the cycle');
  });
}

/** Over the variables X and Y. */
export const expressions = choices.map((chosen) =>
  writer(chosen, 'subset').integer(3, { ...nothing, later: ['X', 'Y'] }),
);

export const inputs = fc
  .array(fc.integer({ min: -2, max: 5 }), { minLength: 3, maxLength: 14, size: 'max' })
  .map((items) => items.join(' '));

/** Unbiased choices give programs of the full size from the first run on. */
export const seeded = (numRuns: number) => ({
  seed: Number(process.env.SEED ?? 1978),
  numRuns: numRuns * Number(process.env.EFFORT ?? 1),
  unbiased: true,
});

// A compiler's certificate: each construct's derived code equals its semantic equation, whatever the operands are.
// Both are homomorphisms, so by induction on the phrase they agree on every program.
import { domainOfTokens, fitsSort, rightSide } from '../../semantics/equation';
import type { Construct, Language } from '../../semantics/language';
import { stackSignature } from '../../theories/bundled';
import { entry, present, product, range } from '../../theories/collections';
import type { Assignment } from '../../theories/notation/assignment';
import { admits, type Signature } from '../../theories/signature';
import type { Action, Index } from '../../theories/terms/action';
import { hole } from '../../theories/terms/build';
import { domainOf, Letter, structureOf } from '../../theories/terms/domain';
import { fill } from '../../theories/terms/fill';
import { sameSort, showSort, type Domains, type Sort } from '../../theories/terms/sort';
import { constant, type Value } from '../../theories/terms/value';
import { attempt, reject } from '../../theories/text/diagnostic';
import { ifPossible } from '../../theories/text/possible';
import { combine } from '../../theories/theory';
import { partsOf } from '../../theories/traverse';
import { settle, type Conjecture } from '../conjecture';
import { instantiate } from '../generators/assignments';
import { mentionsOf, type Draw } from '../generators/draw';
import { overAssignments } from '../laws/claim';
import type { Claim } from '../suite';
import { balanced } from './balanced';
import { procedureByProcedure } from './procedures';

/** Rejects an action that is not code for the stack machine. */
export function requireCode(code: Action, signature: Signature): Action {
  for (const action of partsOf(code)) {
    if (action.kind === 'bind') reject(`it still binds the variable ${action.variable}`);
    if (!admits(signature, action)) reject(`it has a ${action.kind} that is not of Tx' without variables`);
  }
  return code;
}

/** The rows that a declared one stands for, with each `Z*` at any length up to a bound. */
function rowsOf(declared: Domains, longest: number): Domains[] {
  const pieces = (declared.match(/.\*?/g) ?? []).map((piece) =>
    piece.length === 1 ? [piece] : range(longest + 1).map((length) => piece[0].repeat(length)),
  );
  return [...new Set([...product(pieces)].map((parts) => parts.join('')))];
}

/** The sorts of a list of phrases: none to `longest` of them, or just one if it is no list. */
function sortsOf(declared: Sort, longest: number, repeat?: '?' | '*' | '+'): Sort[] {
  const counts = repeat === undefined ? [1] : range(repeat === '?' ? 2 : longest + 1).slice(repeat === '+' ? 1 : 0);
  const joined = (row: Domains, count: number): Domains => row.repeat(count).replace(/(.\*)\1+/g, '$1');
  const sorts = counts.flatMap((count) => [
    ...product([declared.source, declared.target].map((row) => rowsOf(joined(row, count), longest))),
  ]);
  return [...new Map(sorts.map(([source, target]) => [`${source} ${target}`, { source, target }])).values()];
}

const mostVariants = 400;

interface Variant {
  readonly holes: Map<string, Action>;
  readonly meaning: Action;
}

/** The equation at each choice of sorts for its operands that a program could have. */
function variantsOf(construct: Construct, language: Language): { variants: Variant[]; covers?: string } {
  const choices = (longest: number): (Sort | undefined)[][] =>
    construct.operands.map(({ kind, of, group }) =>
      kind === 'token' ? [undefined] : sortsOf(present(language.sorts.get(of)), longest, group?.repeat),
    );
  const count = (longest: number): number => choices(longest).reduce((n, sorts) => n * sorts.length, 1);
  const longest = [8, 5, 4, 3, 2].find((length) => count(length) <= mostVariants) ?? 1;
  const variants = [...product(choices(longest))].flatMap((sorts) => {
    const meaning = ifPossible(() => rightSide(construct, language, sorts));
    if (meaning === undefined || !fitsSort(meaning, construct.sort)) return [];
    const holes = construct.operands.flatMap(({ name }, i) =>
      sorts[i] ? [[name, hole(name, sorts[i])] as const] : [],
    );
    return [{ holes: new Map(holes), meaning }];
  });
  const [these, longer] = [choices(longest), choices(longest + 1)];
  const varying = construct.operands.filter((_, i) => these[i].length < longer[i].length).map(({ name }) => name);
  const covers = varying.length === 0 ? undefined : `for ${varying.join(' and ')} of length up to ${longest}`;
  return { variants, covers };
}

interface EquationInstance {
  readonly variant: Variant;
  readonly assignment: Assignment;
}

function generateParts(construct: Construct, language: Language, variant: Variant, draw: Draw): EquationInstance {
  draw.mentions = mentionsOf([variant.meaning]);
  const tokens = construct.operands.filter(({ kind }) => kind === 'token');
  const domainOfClass = (of: string): Letter => domainOfTokens(present(language.tokens.get(of)));
  const isNumber = (of: string): boolean => !structureOf(domainOfClass(of), 'text');
  const spellings = [...new Set([...draw.names('cell'), ...draw.names('variable')])].filter(
    (name) => !tokens.some((token) => token.name === name),
  );
  const [names, values] = [new Map<string, Index>(), new Map<string, Value>()];
  for (const { name, of } of tokens)
    if (!isNumber(of)) names.set(name, { text: draw.choices.among(spellings), quoted: false });
  for (const { name, of } of tokens)
    if (isNumber(of)) values.set(name, constant(domainOfClass(of), draw.datum(domainOfClass(of), `value ${name}`)));
  for (const [name, domain] of construct.constants?.() ?? [])
    values.set(name, constant(domain, draw.datum(domain, `value ${name}`)));
  draw.mentions = mentionsOf([filled(variant.meaning, { names })]);
  const { actions } = instantiate({ actions: variant.holes }, language.signature, draw);
  return { variant, assignment: { actions, names, values } };
}

function filled(template: Action, { actions, names, values }: Assignment): Action {
  return fill(template, {
    action: (name) => actions?.get(name),
    constant: (name) => values?.get(name),
    token: (name) => {
      const value = values?.get(name);
      if (value?.kind !== 'constant') return names?.get(name);
      const { domain, datum } = value;
      return {
        text: domainOf(domain).print(datum),
        quoted: false,
        integer: typeof datum === 'bigint' ? datum : undefined,
      };
    },
  });
}

/** `derive` makes the right side of a derived equation from that of a semantic one. */
export function certificate(construct: Construct, language: Language, derive: (meaning: Action) => Action): Claim {
  const check: Claim['check'] = (settings) => {
    const { variants, covers } = variantsOf(construct, language);
    const { signature } = language;
    const variableFree = { ...combine(stackSignature.name, [stackSignature, signature]), variables: false };
    const codes = new Map<Variant, Action>();
    const codeOf = (variant: Variant): Action =>
      entry(codes, variant, () => balanced(requireCode(derive(variant.meaning), variableFree)));
    for (const variant of variants) {
      const code = attempt(() => codeOf(variant));
      if (code._tag === 'Right' && sameSort(code.right, variant.meaning)) continue;
      const why = code._tag === 'Left' ? code.left.message : `it has sort ${showSort(code.right)}`;
      return { verdict: 'refuted', detail: `the derived code is wrong: ${why}`, illSorted: construct.at };
    }
    const operands = (kind: string): string[] =>
      construct.operands.flatMap((operand) => (operand.kind === kind ? [operand.name] : []));
    const summaries = new Map(operands('phrase').map((name) => [name, { kind: 'declaring' } as const]));
    const open = (side: Action): Action =>
      fill(side, {
        action: () => undefined,
        token: (text) => (operands('token').includes(text) ? { text, quoted: false, unknown: true } : undefined),
      });
    const conjecture: Conjecture<EquationInstance> = {
      ...overAssignments(signature),
      integers: [],
      fewestRuns: variants.length,
      generate: (draw) =>
        variants.length === 0 ? undefined : generateParts(construct, language, draw.choices.among(variants), draw),
      sides: ({ variant, assignment }) => [filled(variant.meaning, assignment), filled(codeOf(variant), assignment)],
      plan: () => ({
        goals: variants.flatMap((variant) => {
          const goal = { left: open(variant.meaning), right: open(codeOf(variant)), summaries, heap: signature.heap };
          return signature.heap ? procedureByProcedure(goal) : [goal];
        }),
        covers,
      }),
    };
    return settle(conjecture, settings);
  };
  return { name: `${construct.sort.name} [[ ${construct.written} ]]`.replace('[[  ]]', '[[ ]]'), check };
}

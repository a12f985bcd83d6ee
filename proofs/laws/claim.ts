// A law over actions as a claim.
import type { Lowering } from '../../theories/abstract/lowering';
import { present } from '../../theories/collections';
import { coverage, inhabitation, Instances, reachOf, silence, type Inhabitation } from '../../theories/laws/coverage';
import type { Law } from '../../theories/laws/law';
import {
  distinctIn,
  keepsApart,
  naming,
  schemaOf,
  sidesOf,
  templatesOf,
  type LawTemplate,
  type Offers,
  type Schema,
} from '../../theories/laws/templates';
import type { Assignment } from '../../theories/notation/assignment';
import { showValue } from '../../theories/notation/print';
import type { Signature } from '../../theories/signature';
import type { Action } from '../../theories/terms/action';
import { showDomains } from '../../theories/terms/sort';
import { reject } from '../../theories/text/diagnostic';
import { ifPossible } from '../../theories/text/possible';
import { counted } from '../../theories/text/wording';
import { advice, type Conjecture, type ProofPlan } from '../conjecture';
import { closed } from '../generators/actions';
import { generateAction, instantiate } from '../generators/assignments';
import { mentionsOf, type Draw } from '../generators/draw';
import { joinsIn, meeting } from '../generators/joins';
import { settleUnder } from '../hiding/settle';
import { hiddenStateOf } from '../hiding/state';
import type { Goal } from '../prover/goal';
import type { Claim, Finding, Settings } from '../suite';
import type { Equation } from '../testing/equation';
import { smallerAssignments } from '../testing/shrink';
import { actionInLaw, nameInLaw } from '../testing/written';
import { breaksProviso, provisosFor, unnamedIn, type Proviso } from './provisos';

export interface LawOptions extends Pick<Equation<unknown>, 'ways'> {
  /** How deep generated actions may be. */
  readonly depth?: number;
  /** Set where a translation must see the whole of an action, so that a proof with holes would show nothing. */
  readonly testedOnly?: boolean;
  /** What a proof takes for granted. */
  readonly proviso?: string;
  /** For a law over a user's operators: their implementation, which keeps clear of the names in these sides. */
  readonly lowering?: (sides: readonly Action[]) => Lowering;
  /** The finding, for a law that is well formed but cannot be judged. */
  readonly instead?: Finding;
}

interface InhabitedCase extends Extract<Inhabitation, { kind: 'inhabited' }> {
  readonly schema: Schema;
  /** Those that have served so far. */
  readonly templates: LawTemplate[];
}

interface LawInstance {
  readonly schema: Schema;
  readonly assignment: Assignment;
}

function showAssignment({ actions, values, variables, recursions, names, counts }: Assignment): [string, string][] {
  const lines = <Item>(map: ReadonlyMap<string, Item> | undefined, show: (item: Item) => string): [string, string][] =>
    [...(map ?? [])].map(([name, item]) => [name, show(item)]);
  return [
    ...lines(actions, actionInLaw),
    ...lines(values, showValue),
    ...lines(variables, showValue),
    ...lines(recursions, ({ name }) => name),
    ...lines(names, ({ text }) => nameInLaw(text)),
    ...lines(counts, String),
  ];
}

/** What all equations share whose metavariables are filled by an assignment. */
export function overAssignments<Parts extends { readonly assignment: Assignment }>(
  signature: Signature,
): Pick<Equation<Parts>, 'signature' | 'callee' | 'smaller' | 'where'> {
  return {
    signature,
    callee: (sort, draw) => generateAction(sort, closed, signature, draw),
    *smaller(parts) {
      for (const assignment of smallerAssignments(parts.assignment, signature)) yield { ...parts, assignment };
    },
    where: ({ assignment }) => showAssignment(assignment),
  };
}

/** Sorts at random. Where a law leaves few, the search is cut short and sorts that have served before serve again. */
function chooseTemplate({ schema, shortest, templates }: InhabitedCase, { choices, size }: Draw): LawTemplate {
  const further = Math.max(1, Math.min(reachOf(schema), shortest + 8) - 3);
  const long = size === 3 && choices.rarely(4) ? 4 + choices.below(further) : size;
  const search = {
    longest: Math.max(shortest, long, choices.below(2)),
    mixed: true,
    spare: size > 1 ? schema.signature.domains.map(({ stem }) => `${stem}0`) : [],
  };
  let tries = templates.length < 20 ? 400 : 40;
  for (const template of templatesOf(schema, search, (options) => choices.below(options))) {
    if (template !== undefined && ifPossible(() => sidesOf(schema, template))) {
      if (templates.length < 200) templates.push(template);
      return template;
    }
    if ((tries -= template === undefined ? 1 : 10) <= 0) break;
  }
  return choices.among(templates);
}

function generateParts(
  lawCase: InhabitedCase,
  template: LawTemplate,
  draw: Draw,
  depth: number | undefined,
): LawInstance {
  const { schema } = lawCase;
  const { reserved } = mentionsOf(lawCase.sides);
  const written = [...schema.words, ...draw.favoured.names].filter((word) => word !== '' && !reserved.has(word));
  const offers = (_: string, used: readonly string[]): Offers => [[...'xywuv'], [...used, ...written]];
  const spelled = naming(schema, 'Id', (options) => draw.choices.below(options), offers);
  const allowed = (named: ReadonlyMap<string, string>): boolean =>
    keepsApart(distinctIn(schema), named) && ![...named.values()].some((name) => reserved.has(name));
  const met = meeting(joinsIn(lawCase.sides), spelled, draw.choices, allowed);
  const names = new Map([...met].map(([id, text]) => [id, { text, quoted: text.startsWith('#') }]));
  const holes = { ...template, names };
  const mentions = mentionsOf(sidesOf(schema, holes));
  draw.mentions = { ...mentions, catches: mentions.catches.filter(({ name }) => !reserved.has(name)) };
  return { schema, assignment: instantiate(holes, schema.signature, draw, depth) };
}

/** What each goal was made from. */
const origins = new WeakMap<Goal, readonly [InhabitedCase, LawTemplate]>();

/** `Ref[…]` and its like make domains without end, and a law is proved at those that its signature lists. */
function sampledDomains(covered: readonly (Instances & { readonly lawCase: InhabitedCase })[]): string | undefined {
  const open = covered.filter(({ lawCase }) => lawCase.schema.signature.formers?.length);
  const rows = open.flatMap(({ found }) =>
    found.flatMap(({ template: { actions, values, variables } }) => [
      ...[...actions.values()].map(({ source, target }) => source + target),
      ...[...values.values(), ...variables.values()].map(({ domain }) => domain),
    ]),
  );
  const names = [...new Set(rows.join(''))].map(showDomains);
  return names.length === 0 ? undefined : `at the domain${names.length === 1 ? '' : 's'} ${names.join(', ')}`;
}

function planFor(cases: readonly InhabitedCase[], { ways, proviso }: LawOptions, lowering?: Lowering): ProofPlan {
  const translated = ways !== undefined || lowering !== undefined;
  // A metavariable that does not name a cell may still use an operator whose implementation does.
  const reaches = lowering !== undefined && hiddenStateOf(lowering).shared.length > 0;
  const covered = cases.map((lawCase) => ({
    lawCase,
    // A translation is free to look at domains, so each choice of them is proved apart.
    ...coverage(lawCase.schema, lawCase.shortest, translated, translated ? 1000 : 7000),
  }));
  const goals = covered.flatMap(({ lawCase, found }) => {
    const { schema } = lawCase;
    const distinct = distinctIn(schema);
    return found.map(({ template, sides }) => {
      const [left, right] = sides.map((side, i) => ways?.[i]?.translate?.(side) ?? lowering?.lower(side) ?? side);
      const goal = {
        left,
        right,
        distinct,
        unnamed: reaches ? [] : unnamedIn(sides, schema),
        heap: schema.signature.heap,
      };
      origins.set(goal, [lawCase, template]);
      return goal;
    });
  });
  const lengths = covered.flatMap(({ found, longest }) =>
    found.some(({ template }) => template.schematic) ? [longest] : [],
  );
  const bounds =
    lengths.length === 0 ? [] : [`for sources and targets of up to ${counted(Math.min(...lengths), 'value')}`];
  return { goals, covers: [...bounds, sampledDomains(covered), proviso].filter(Boolean).join(', ') || undefined };
}

function conjectureOf(
  cases: readonly InhabitedCase[],
  signature: Signature,
  options: LawOptions,
  lowering?: Lowering,
): Conjecture<LawInstance> {
  let turn = 0;
  return {
    ...overAssignments(signature),
    ways: options.ways,
    integers: mentionsOf(cases.flatMap(({ sides }) => sides)).integers,
    testsReachFurther: cases.some(({ template }) => template.schematic),
    fewestRuns: 2 * cases.length,
    generate: (draw) => {
      const lawCase = cases[turn++ % cases.length];
      return generateParts(lawCase, chooseTemplate(lawCase, draw), draw, options.depth);
    },
    instanceOf: (goal, draw) => generateParts(...present(origins.get(goal)), draw, options.depth),
    sides: ({ schema, assignment }) =>
      breaksProviso(assignment, schema) ? reject('its conditions are not met') : sidesOf(schema, assignment),
    plan: options.testedOnly ? undefined : () => planFor(cases, options, lowering),
  };
}

function adviceFor(lawCase: InhabitedCase, settings: Settings, lowering?: Lowering): Promise<string | undefined> {
  const { schema, template, sides } = lawCase;
  const planWith = (provisos: readonly Proviso[]): ProofPlan =>
    planFor([{ ...lawCase, schema: { ...schema, conditions: [...schema.conditions, ...provisos] } }], {}, lowering);
  return advice(provisosFor(schema, template, sides), planWith, settings);
}

/** The finding for a law of which one case has no instance. */
function uninhabited(found: Exclude<Inhabitation, { kind: 'inhabited' }>, law: Law, { runs }: Settings): Finding {
  if (found.kind === 'unknown')
    return { verdict: 'undecided', detail: found.reason, counts: { agreed: 0, unfinished: 0, discarded: runs } };
  const { message, notes = [], at = law.at } = found.diagnostic;
  return { verdict: 'refuted', detail: [message, ...notes].join('\n'), illSorted: at };
}

/** A law that is not well formed is rejected here, before anything is checked. */
export function lawClaim(law: Law, signature: Signature, options: LawOptions = {}): Claim {
  const found = law.cases
    .map((lawCase) => schemaOf(lawCase, signature))
    .map((schema) => ({ schema, ...inhabitation(schema) }));
  const check = async (settings: Settings): Promise<Finding> => {
    const cases: InhabitedCase[] = [];
    for (const each of found) {
      if (each.kind !== 'inhabited') return uninhabited(each, law, settings);
      cases.push({ ...each, templates: [each.template] });
    }
    if (options.instead !== undefined) return options.instead;
    const lowering = options.lowering?.(cases.flatMap(({ sides }) => sides));
    const finding = await settleUnder(lowering, conjectureOf(cases, signature, options, lowering), settings);
    const holds = finding.verdict === 'proved' || finding.verdict === 'tested';
    const caveat = holds && options.ways === undefined && cases.length === 1 ? silence(cases[0].schema) : undefined;
    const unproved = settings.prove && finding.verdict !== 'proved' && options.ways === undefined;
    const hint = unproved && cases.length === 1 ? await adviceFor(cases[0], settings, lowering) : undefined;
    return { ...finding, detail: [finding.detail, caveat, hint].filter(Boolean).join('; ') || undefined };
  };
  return { name: law.name, check };
}

// That S is correctly implemented: Mosses's obligations on `imp`, `abs` and elimination, and ours on each machine.
import { semanticSignature, stackSignature, theories } from '../../theories/bundled';
import type { Law } from '../../theories/laws/law';
import { showAction } from '../../theories/notation/print';
import { S } from '../../theories/s';
import { admits, type Signature } from '../../theories/signature';
import type { Action } from '../../theories/terms/action';
import { hole, withOperands } from '../../theories/terms/build';
import { fill } from '../../theories/terms/fill';
import { valueOperators } from '../../theories/terms/value-operators';
import { reject } from '../../theories/text/diagnostic';
import { readLaws, type Theory } from '../../theories/theory';
import { partsOf } from '../../theories/traverse';
import { requireCode } from '../languages/certificate';
import { lawClaim } from '../laws/claim';
import type { Claim, Suite } from '../suite';
import type { Way } from '../testing/equation';
import type { Runner } from '../testing/observe';

type Translate = (action: Action) => Action;

const lawOf = (name: string, sides: readonly string[]): Law => ({
  ...readLaws(sides.map((side) => `law same: ${side} = ${side}`).join('\n'), { ...S, name })[0],
  name,
});

/** That a way of treating any action whatever keeps its meaning. Large actions are needed, and more of them. */
function keepsMeaning(name: string, signature: Signature, way: Way): Claim {
  const options = { ways: [undefined, way], testedOnly: true, depth: 6 } as const;
  const { check } = lawClaim(lawOf(name, ['A']), signature, options);
  return { name, check: (settings) => check({ ...settings, runs: 3 * settings.runs }) };
}

const operatorRows = Object.values(valueOperators).map(({ sign, source }) =>
  source.length === 1 ? `(${sign} V1)!` : `(V1 ${sign} V2)!`,
);

/** The rows of Table 7 that do not go straight over. */
const rows: readonly [string, readonly string[]][] = [
  ['>-', ['A1 >-[n] A2']],
  ['the value operators', operatorRows],
  ['the divisions', ['div', 'mod', 'quot', 'rem']],
];

function rowClaims(way: Way): Claim[] {
  return rows.map(([name, sides]) =>
    lawClaim(lawOf(`keeps the meaning of ${name}`, sides), S, { ways: [undefined, way] }),
  );
}

function respects(included: readonly Theory[], way: Way, signature?: Signature): Claim[] {
  const proviso = `if ${way.name} is a homomorphism`;
  const options = { ways: [way, way], testedOnly: way.run !== undefined, proviso } as const;
  const claimOf = (theory: Theory, law: Law): Claim =>
    lawClaim({ ...law, name: `respects ${theory.name} ${law.name}` }, signature ?? theory, options);
  return included.flatMap((theory) => theory.laws().map((law) => claimOf(theory, law)));
}

/** Checks, at each node, that the result is one pattern of the operands' results, and lies in the target theory. */
function homomorphic(translate: Translate, target: Signature): Translate {
  return (root) => {
    for (const action of partsOf(root)) {
      const holes = action.operands.map((operand, i) => hole(`${i}`, operand));
      const pattern = translate(withOperands(action, holes));
      const composed = fill(pattern, { action: (i) => translate(action.operands[Number(i)]), token: () => undefined });
      if (showAction(composed) !== showAction(translate(action)))
        reject(`it is no homomorphism at ${showAction(action)}`);
    }
    const result = translate(root);
    const stray = partsOf(result).find((action) => !admits(target, action));
    return stray === undefined ? result : reject(`${showAction(stray)} is not of ${target.name}`);
  };
}

const ofStack = (stack: boolean): Theory[] => theories.filter((theory) => theory.stack === stack);

export function impSuite(imp: Translate): Suite {
  const way = { name: 'imp', translate: imp };
  return {
    name: 'implementation',
    title: "imp, from S to Tx'",
    claims: () => [
      keepsMeaning('keeps meaning', semanticSignature, way),
      keepsMeaning('is a homomorphism', S, { ...way, translate: homomorphic(imp, stackSignature) }),
      ...rowClaims(way),
      ...respects(ofStack(false), way, semanticSignature),
    ],
  };
}

export function absSuite(abs: Translate, imp: Translate): Suite {
  const way = { name: 'abs', translate: abs };
  const roundTrip = { name: 'abs after imp', translate: (action: Action) => abs(imp(action)) };
  return {
    name: 'abstraction',
    title: "abs, from Tx' back to S",
    claims: () => [
      keepsMeaning('keeps meaning', stackSignature, way),
      keepsMeaning('is a homomorphism', stackSignature, { ...way, translate: homomorphic(abs, semanticSignature) }),
      keepsMeaning('after imp is the identity, so imp is injective', semanticSignature, roundTrip),
      ...rowClaims(roundTrip).map((claim) => ({ ...claim, name: `after imp ${claim.name}` })),
      ...respects(ofStack(true), way),
    ],
  };
}

export function eliminationSuite(eliminate: Translate, imp: Translate): Suite {
  const checked: Translate = (action) => {
    const code = requireCode(eliminate(action), stackSignature);
    const stray = [...code.free].find((name) => !action.free.has(name));
    return stray === undefined ? code : reject(`it leaves the variable ${stray}`);
  };
  const alone = { name: 'eliminate', translate: checked };
  const afterImp = { name: 'eliminate after imp', translate: (action: Action) => checked(imp(action)) };
  return {
    name: 'elimination',
    title: 'The elimination of variables',
    claims: () => [
      keepsMeaning("keeps the meaning of any action of Tx', and leaves no variable", stackSignature, alone),
      keepsMeaning('keeps the meaning of what imp gives, and leaves no variable', semanticSignature, afterImp),
    ],
  };
}

/** That a way to run closed actions agrees with the model. */
export function agreement(name: string, run: Runner, signature: Signature): Claim {
  return keepsMeaning(`${name} agrees with the model`, signature, { name, run });
}

/** Another implementation of S: it must agree with the model, and respect each equation. */
export function runnerSuite(name: string, run: Runner): Suite {
  return {
    name,
    title: `${name}, as an implementation of S`,
    claims: () => [agreement(name, run, S), ...respects([S], { name, run })],
  };
}

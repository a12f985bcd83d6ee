// The loop optimisations of section 5.1.
import { last, range } from '../../collections';
import { becomes, bodyOf, callees, loops, rule, type Rule, type RuleContext } from '../rule';
import {
  altered,
  binding,
  block,
  copies,
  instance,
  isVariable,
  variable,
  type Atom,
  type Block,
  type KidVariable,
  type Statement,
} from '../term';
import { isInline } from './functions';
import { circulated, loopRound, round } from './reduction';

type ByPosition = ReadonlyMap<number, Atom>;

/** The index of an FLoop circulates too, but its body does not give the next one. */
const indices = ({ form }: Statement): number => (form === 'FLoop' ? 1 : 0);

/** The bodies of a loop's functions, if they are all known. */
function bodiesOf(loop: Statement, context: RuleContext): Block[] | undefined {
  const n = loop.targets.length;
  const results = loop.form === 'WLoop' ? [1, n] : [n - 1];
  const bodies = callees(loop).map((callee, i) => bodyOf(callee, n, results[i], context));
  return bodies.every((body) => body !== undefined) ? bodies : undefined;
}

/** A new lambda for a loop, with the name and the annotations of the one that it replaces. */
function replacing(callee: Atom, body: Block, { at }: Statement, context: RuleContext): Statement {
  const name = variable(isVariable(callee) ? callee.name : 'f');
  return { ...binding([name], 'lambda', [], [body], at), annotations: context.definition(callee)?.annotations };
}

/** A loop in which the values at some positions stay as they are given, and so do not circulate. */
function without(loop: Statement, fixed: ByPosition, bodies: Block[], context: RuleContext): Statement[] {
  const moving = <Item>(items: readonly Item[], first = 0): Item[] => items.filter((_, i) => !fixed.has(first + i));
  const lambdas = callees(loop).map((callee, i) => {
    const copy = instance(bodies[i], (position) => fixed.get(position));
    const body = i === bodies.length - 1 ? { ...copy, results: moving(copy.results, indices(loop)) } : copy;
    return replacing(callee, body, loop, context);
  });
  const bounds = loop.form === 'FLoop' ? loop.atoms.slice(0, 2) : [];
  const atoms = [...bounds, ...lambdas.map(({ targets }) => targets[0]), ...moving(circulated(loop)), last(loop.atoms)];
  const kept = [...fixed].map(([position, atom]) => binding([loop.targets[position]], 'atoms', [atom]));
  return [...lambdas, altered(loop, { targets: moving(loop.targets), atoms }), ...kept];
}

/** Runs the first round apart, if there is one. `rest` may change the loop that follows it. */
function peeled(loop: Statement, rest: (loop: Statement) => Statement[]): Statement[] {
  const targets = copies(loop.targets);
  const statements = round(altered(loop, { targets }));
  const arm = block([...statements.slice(0, -1), ...rest(last(statements))], targets);
  return becomes(loop, 'Bool_case', [last(loop.atoms)], [arm, block([], circulated(loop))]);
}

/** The positions at which the next value passes a test, each with that value. */
function nextValues(loop: Statement, body: Block, test: (next: Atom, now: KidVariable) => boolean): ByPosition {
  const positioned = body.results.map((next, i) => [i + indices(loop), next] as const);
  return new Map(positioned.filter(([position, next]) => test(next, body.parameters[position])));
}

/** `Next x = x` */
const circulatingVariables = rule('circulating-variables', loops, (loop, context) => {
  const bodies = bodiesOf(loop, context);
  const same = bodies && nextValues(loop, last(bodies), (next, now) => next === now);
  if (!same?.size || bodies === undefined) return undefined;
  const first = circulated(loop);
  return without(loop, new Map([...same.keys()].map((position) => [position, first[position]])), bodies, context);
});

/** `Next x = t`, where t is free in the body. Only after the first round is x equal to t. */
const circulatingConstants = rule('circulating-constants', loops, (loop, context) => {
  const bodies = bodiesOf(loop, context);
  if (bodies === undefined || callees(loop).some(context.speculative)) return undefined;
  const body = last(bodies);
  const bound = new Set<Atom>([...body.parameters, ...body.statements.flatMap(({ targets }) => targets)]);
  const fixed = nextValues(loop, body, (next) => !bound.has(next));
  return fixed.size === 0 ? undefined : peeled(loop, (rest) => without(rest, fixed, bodies, context));
});

const peeling = rule('peel', loops, (loop) => {
  const { peel = 0, unroll } = loop.annotations ?? {};
  if (peel === 0) return undefined;
  return peeled(loop, (rest) => [altered(rest, { annotations: { peel: peel - 1, unroll } })]);
});

/** The new loop steps by k·D, where the paper keeps D. The rounds that do not make up a k are peeled first. */
const unrolling = rule('unroll', ['FLoop'], (loop, context) => {
  const k = loop.annotations?.unroll ?? 1;
  const [upper, step, body, first] = loop.atoms;
  if (k === 1 || typeof upper !== 'bigint' || typeof step !== 'bigint' || typeof first !== 'bigint') return undefined;
  if (step <= 0n || upper <= first) return undefined;
  const rounds = (upper - first + step - 1n) / step;
  if (rounds % BigInt(k) !== 0n) return peeled(loop, (rest) => [rest]);

  const states = range(k + 1).map(() => copies(loop.targets));
  const statements = range(k).flatMap((i) => [
    binding(states[i + 1].slice(1), 'Ap', [body, ...states[i]], [], loop.at),
    binding([states[i + 1][0]], '+', [states[i][0], step], [], loop.at),
  ]);
  const longer = replacing(body, block(statements, states[k].slice(1), states[0]), loop, context);
  return [longer, ...becomes(loop, 'FLoop', [upper, BigInt(k) * step, ...longer.targets, ...loop.atoms.slice(3)])];
});

/** A loop whose functions are all underlined runs at compile time, for as long as its test is known. */
const unfolding = rule('unfold', loops, (loop, context) => {
  const wanted = callees(loop).every((callee) => isInline(callee, context));
  return wanted ? loopRound.rewrite(loop, context) : undefined;
});

export const loopRules: readonly Rule[] = [peeling, unrolling, unfolding, circulatingVariables, circulatingConstants];

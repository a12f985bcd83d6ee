// Performs an instance of a static action. Operators have their one meaning, and the state is the model's. Only the
// forms of S are followed otherwise, by the code of `blocks.ts`, and the tests compare that with the model.
import { entry, present } from '../../theories/collections';
import type { ClosureDatum } from '../../theories/extensions/closures';
import { channelOf, uncaught } from '../../theories/extensions/escapes';
import { limitMessages, limits } from '../../theories/limits';
import { asEntered, calleeOf, noScope, openScope, type Place, type Scope } from '../../theories/model/scopes';
import { hasHole, subjectOf, type Action, type Operation, type Origin } from '../../theories/terms/action';
import { datumOf, elementOf, type Datum } from '../../theories/terms/domain';
import { fillOperation, tokenAs } from '../../theories/terms/fill';
import type { Continuation } from '../../theories/terms/meaning';
import { showData } from '../../theories/terms/sort';
import type { Value } from '../../theories/terms/value';
import type { ValueOperator } from '../../theories/terms/value-operators';
import { fault, stop } from '../../theories/text/diagnostic';
import type { Compound } from '../language';
import type { Constants } from '../sem';
import { tokensOf } from '../templates';
import type { Watcher } from '../watching';
import { blockOf, type CodeBlock, type Inner, type Instruction, type Site, type Slots } from './blocks';
import { CompileTime } from './compile-time';
import type { Instance } from './instances';

type StaticScope = Scope<Place<Datum>>;

/** A block with all that it needs but its inputs. */
interface Closure {
  readonly block: CodeBlock;
  readonly captured: readonly Datum[];
  readonly instance: Instance;
  readonly scope: StaticScope;
}

interface StaticFrame {
  readonly code: readonly Instruction[];
  readonly slots: Datum[];
  readonly instance: Instance;
  readonly scope: StaticScope;
  readonly below: StaticFrame | undefined;
  readonly depth: number;
  /** While it waits, the instruction before this one is what it waits at. */
  address: number;
  /** While it waits at a catch. */
  handler: { readonly channel: string; readonly closure: Closure; readonly setAside: readonly Datum[] } | undefined;
}

/** What a call has last led to, among these procedures. */
interface Callee {
  readonly procedures: StaticScope['procedures'];
  readonly closure: Closure;
  /** Present if it needs a scope of its own. */
  readonly body: Action | undefined;
  /** Whether it is one of the definition's own procedures, called from outside those. */
  readonly isFromPhrase: boolean;
}

const plainness = new WeakMap<Action, boolean>();

/** Whether a body declares nothing, and has no operand that might. */
const isPlain = (body: Action): boolean => entry(plainness, body, () => !body.declares && !hasHole(body));

const none: readonly Datum[] = [];

function valuesIn(slots: readonly Datum[], places: Slots): readonly Datum[] {
  if (places.length === 0) return none;
  if (places.length === 1) return [slots[places[0]]];
  return places.length === 2 ? [slots[places[0]], slots[places[1]]] : places.map((place) => slots[place]);
}

function put(slots: Datum[], places: Slots, values: readonly Datum[]): void {
  for (let i = 0; i < places.length; i++) slots[places[i]] = values[i];
}

function closureOf({ block, captures }: Inner, { slots, instance }: StaticFrame, scope: StaticScope): Closure {
  return { block, captured: valuesIn(slots, captures), instance, scope };
}

function bodyOf(body: Action, { shared: { bodies, template } }: Instance): CodeBlock {
  return bodies.get(body) ?? entry(bodies, body, () => blockOf(body, template?.places ?? new Map()));
}

function filled(action: Operation, { phrase, shared: { template, originOf } }: Instance): Operation {
  const { token, at } = tokensOf(phrase as Compound, present(template));
  return fillOperation(action, action.operands, { token, at, originOf });
}

function tokenIn(
  { phrase, shared }: Instance,
  { name, domain }: Extract<Value, { kind: 'hole' }>,
  handed?: Constants,
): Datum {
  const token = tokensOf(phrase as Compound, present(shared.template)).token(name);
  return (
    present(token ? tokenAs(domain, token) : handed?.get(phrase)?.get(name)) as Extract<Value, { kind: 'constant' }>
  ).datum;
}

export class StaticMachine extends CompileTime {
  /** For an instance of the dynamic side: the constants that the static side has handed to it. */
  handed?: Constants;
  private watcher?: Watcher;
  private frame!: StaticFrame;
  /** The operation in hand as its template has it, and the latest call from a phrase. Few need their origins. */
  private site?: Site;
  private siteInstance!: Instance;
  private call?: Site;
  private callInstance!: Instance;
  private readonly callees = new Map<Site, Callee>();
  /** The instance whose equation declared the procedures of a scope. */
  private readonly owners = new WeakMap<StaticScope, Instance>();

  override origin(): Origin | undefined {
    if (this.site === undefined) return undefined;
    const { at } = filled(this.site.action, this.siteInstance);
    return at?.inHelper ? this.call && filled(this.call.action, this.callInstance).at : at;
  }

  override fault(message: string): never {
    return fault(message, this.origin());
  }

  override apply({ compute }: ValueOperator, operands: readonly Datum[]): Datum {
    return operands.length === 1 ? compute(operands[0]) : compute(...operands);
  }

  perform(root: Instance, watcher?: Watcher): void {
    this.watcher = watcher;
    const scope = this.opened(root.shared.action, root, noScope, undefined);
    this.enter({ block: root.shared.block, captured: none, instance: root, scope }, none, undefined);
    while (this.advance(this.frame));
  }

  /** Runs one frame until another takes over, and tells whether any is left. */
  private advance(frame: StaticFrame): boolean {
    const { code, slots, instance, scope } = frame;
    for (;;) {
      const instruction = code[frame.address++];
      const { inputs, outputs } = instruction;
      const waiting = instruction.last ? frame.below : frame;
      switch (instruction.op) {
        case 'constant':
          slots[outputs[0]] = instruction.about;
          break;
        case 'token':
          slots[outputs[0]] = tokenIn(instance, instruction.about, this.handed);
          break;
        case 'apply':
          slots[outputs[0]] =
            inputs.length === 1
              ? instruction.about.compute(slots[inputs[0]])
              : instruction.about.compute(...valuesIn(slots, inputs));
          break;
        case 'require':
          if (slots[inputs[0]] === true) break;
          [this.site, this.siteInstance] = [instruction.about.site, instance];
          return this.fault(instruction.about.message);
        case 'move':
          for (let i = 0; i < inputs.length; i++) slots[outputs[i]] = slots[inputs[i]];
          break;
        case 'unless':
          if (slots[inputs[0]] !== true) frame.address = instruction.about.address;
          break;
        case 'jump':
          frame.address = instruction.about.address;
          break;
        case 'return': {
          const { below } = frame;
          if (below === undefined) return false;
          const waited = below.code[below.address - 1];
          if (waited.op === 'operand' && this.watcher) {
            const { phrase, target } = present(below.instance.operands[waited.about]);
            this.watcher(phrase, target, valuesIn(slots, inputs));
          }
          for (let i = 0; i < inputs.length; i++) below.slots[waited.outputs[i]] = slots[inputs[i]];
          below.handler = undefined;
          this.frame = below;
          return true;
        }
        case 'operand': {
          const operand = present(instance.operands[instruction.about]);
          const closure = { block: operand.shared.block, captured: none, instance: operand, scope };
          return this.enter(closure, valuesIn(slots, inputs), this.watcher ? frame : waiting);
        }
        case 'fix': {
          const captured = [...valuesIn(slots, instruction.about.captures)];
          slots[outputs[0]] = datumOf({ block: instruction.about.block, captured, instance, scope } satisfies Closure);
          captured.push(slots[outputs[0]]);
          break;
        }
        case 'recur':
          this.tick();
          return this.enter(elementOf<Closure>(slots[inputs[0]]), valuesIn(slots, inputs).slice(1), waiting);
        case 'operation': {
          const site = (this.site = instruction.about);
          this.siteInstance = instance;
          const action = site.varies ? filled(site.action, instance) : site.action;
          const state = this.stateFor(action, scope);
          const next = action.operator.meaning(state, valuesIn(slots, inputs), action.operands, action);
          if (next.kind === 'give') put(slots, outputs, next.values);
          else if (next.kind === 'close') slots[outputs[0]] = this.closed(site, next.values, frame);
          else if (next.kind !== 'claim') return this.transfer(next, site, frame, waiting);
        }
      }
    }
  }

  private enter(
    closure: Closure,
    inputs: readonly Datum[],
    below: StaticFrame | undefined,
    scope = closure.scope,
  ): true {
    const { block, captured, instance } = closure;
    const slots = new Array<Datum>(block.size);
    const depth = below === undefined ? 0 : below.depth + 1;
    if (depth > limits.recursionDepth) stop(limitMessages.recursion);
    for (let i = 0; i < captured.length; i++) slots[i] = captured[i];
    for (let i = 0; i < inputs.length; i++) slots[captured.length + i] = inputs[i];
    this.frame = { code: block.code, slots, instance, scope, below, depth, address: 0, handler: undefined };
    return true;
  }

  private opened(
    body: Action,
    instance: Instance,
    outer: StaticScope,
    newCell: typeof this.newCell | undefined,
  ): StaticScope {
    const scope = openScope(body, outer, newCell);
    if (scope.procedures !== outer.procedures) this.owners.set(scope, instance);
    return scope;
  }

  private closed({ action, operands: [inner] }: Site, captured: readonly Datum[], frame: StaticFrame): Datum {
    const [body] = action.operands;
    const environment = closureOf(inner, frame, { ...frame.scope });
    const arity = body.source.length - captured.length;
    return datumOf({ arity, body: () => body, captured, environment } satisfies ClosureDatum);
  }

  private calleeAt(site: Site, { instance, scope }: StaticFrame): Callee {
    const known = this.callees.get(site);
    if (known !== undefined && known.procedures === scope.procedures && !site.varies) return known;
    const { declaration, scope: home } = calleeOf(this.action, scope);
    const [[body], owner] = [declaration.operands, present(this.owners.get(home()))];
    const isHelper = filled(declaration, owner).at?.inHelper === true;
    const callee = {
      procedures: scope.procedures,
      closure: { block: bodyOf(body, owner), captured: none, instance: owner, scope: asEntered(home()) },
      body: isPlain(body) ? undefined : body,
      isFromPhrase: isHelper && !filled(site.action, instance).at?.inHelper,
    };
    return (this.callees.set(site, callee), callee);
  }

  private transfer(next: Continuation<Datum>, site: Site, frame: StaticFrame, waiting: StaticFrame | undefined): true {
    const { action } = this;
    const { instance, scope } = frame;
    const { values } = next;
    switch (next.kind) {
      case 'scope': {
        const inner = this.opened(action.operands[0], instance, scope, this.newCell);
        return this.enter(closureOf(site.operands[0], frame, inner), values, waiting);
      }
      case 'call': {
        const { closure, body, isFromPhrase } = this.calleeAt(site, frame);
        if (isFromPhrase) {
          this.call = site;
          this.callInstance = instance;
        }
        this.tick();
        const inner =
          body === undefined ? closure.scope : this.opened(body, closure.instance, closure.scope, this.newCell);
        return this.enter(closure, values, waiting, inner);
      }
      case 'enact': {
        this.tick();
        const { body, captured, environment } = elementOf<ClosureDatum>(values[0]);
        const closure =
          (environment as Closure | undefined) ??
          closureOf({ block: bodyOf(body(), instance), captures: [] }, frame, noScope);
        const inner = this.opened(body(), closure.instance, closure.scope, this.newCell);
        return this.enter(closure, [...(captured as Datum[]), ...values.slice(1)], waiting, inner);
      }
      case 'guard': {
        const [body, closure] = site.operands.map((inner) => closureOf(inner, frame, scope));
        frame.handler = { channel: channelOf(action), closure, setAside: next.setAside };
        return this.enter(body, values, frame);
      }
      case 'escape': {
        let catcher = frame.below;
        while (catcher !== undefined && catcher.handler?.channel !== channelOf(action)) catcher = catcher.below;
        if (catcher === undefined) return this.fault(uncaught(action));
        const { closure, setAside } = present(catcher.handler);
        catcher.handler = undefined;
        const isLast = catcher.code[catcher.address - 1].last;
        return this.enter(closure, [...values, ...setAside], isLast ? catcher.below : catcher);
      }
      default: {
        const text = ('text' in next ? next.text : undefined) ?? subjectOf(action);
        return this.fault(text + showData(action.source, values, 'print').join(' '));
      }
    }
  }
}

import { lookUp } from '../../theories/collections';
import { channelOf, Escapes, uncaught } from '../../theories/extensions/escapes';
import { concatenation, texts } from '../../theories/extensions/texts';
import { subjectOf } from '../../theories/terms/action';
import { bind, chain, revised } from '../../theories/terms/build';
import { datumOf, onHeap } from '../../theories/terms/domain';
import { reversed } from '../../theories/terms/sort';
import { beneath, fromBeneath } from '../binder-rules';
import { implement, type Control, type Expansion } from '../implementation';
import { exchange } from '../stack/code';
import { drop, inner } from '../stack/draft';

const catching: Control = {
  *flatten(action, position, drafting) {
    const [[body, handler], { code }] = [action.operands, position.draft];
    const [label, end] = [drafting.label(), drafting.label()];
    const setAside = handler.source.length - action.annotation.source.length;
    const item = { label, base: position.base + setAside };
    const handlers = { name: channelOf(action), item, outer: position.handlers };
    yield drafting.flatten(body, { ...inner(position, setAside), handlers });
    code.push(...drop(setAside, body.target.length), { op: 'jump', label: end }, { op: 'label', label });
    yield drafting.flatten(handler, position);
    code.push({ op: 'label', label: end });
  },
  binder: {
    law: 'a catch sets aside what its handler needs',
    inward: (x, action) => {
      const [body, handler] = action.operands;
      if (!handler.free.has(x.name)) return revised(action, { operands: [bind(x, body), handler] });
      const guarded = beneath(x, body);
      const operands = [guarded.action, fromBeneath(x, reversed(action.annotation.source), handler)];
      return chain([...guarded.before, revised(action, { operands })]);
    },
  },
};

/** Within one routine, an escape is a jump. */
const escaping: Expansion = {
  emit: (action, position, drafting) => {
    const [channel, carried, { at }] = [channelOf(action), action.source.length, action];
    const handler = lookUp(position.handlers, channel);
    const fault = { op: 'fault', message: uncaught(action), shown: '', at } as const;
    const { code } = position.draft;
    if (handler === undefined) code.push(...drafting.unwind(channel, fault, carried, position));
    else code.push(...drop(position.base - handler.base, carried), { op: 'jump', label: handler.label, at });
  },
};

export const escapes = implement(Escapes, {
  catching,
  throwTo: escaping,
  escapeTo: escaping,
  faulting: {
    emit: (action, position, drafting) => {
      const [{ source, at }, { code }] = [action, position.draft];
      // Only a text is ever printed from the heap. The first value is on top, so each joins those after it.
      if (onHeap(source)) {
        drafting.show(reversed(source), position);
        for (let i = 1; i < source.length; i++) {
          code.push(drafting.constant(texts.letter, datumOf(' ')));
          drafting.compute(concatenation, position);
          code.push(exchange);
          drafting.compute(concatenation, position);
        }
      }
      code.push({ op: 'fault', message: subjectOf(action), shown: onHeap(source) ? texts.letter : source, at });
    },
  },
});

import type { Action, Operator } from '../theories/terms/action';
import { operation, pass } from '../theories/terms/build';
import type { Datum } from '../theories/terms/domain';
import { give } from '../theories/terms/meaning';
import type { Domains } from '../theories/terms/sort';
import type { Phrase } from './language';

/** Is told what each phrase within a program gives, whenever its action ends. */
export type Watcher = (phrase: Phrase, target: Domains, results: readonly Datum[]) => void;

/** For a run in the model: follows a phrase's action by one that tells of its results, and gives them again. */
export function watchedBy(watcher: Watcher): (action: Action, phrase: Phrase) => Action {
  return (action, phrase) => {
    const { target } = action;
    if (target === '') return action;
    const probe: Operator<0> = {
      name: 'probe',
      arity: 0,
      sort: { source: target, target },
      meaning: (_, values) => (watcher(phrase, target, values as readonly Datum[]), give(...values)),
    };
    return pass(action, operation(probe));
  };
}

// A theory that has nothing to do with actions: queues, with a correct model and one that has a well-known slip.
//
//   npx ts-node examples/theories/queues.ts
import { isLeft } from 'fp-ts/Either';
import { showDiagnostic } from 'semimp';
import { check, defineAlgebra, modelSuite, showCheckReport, type Model } from 'semimp/proofs';

const operators = {
  zero: '-> Item',
  next: 'Item -> Item',
  empty: '-> Queue',
  add: 'Queue Item -> Queue',
  remove: 'Queue -> Queue',
  front: 'Queue -> Item',
} as const;

const laws = `
  law remove-empty: remove(empty) = empty
  law remove-only:  remove(add(empty, Item)) = empty
  law remove-later: remove(add(add(Queue, Item1), Item2)) = add(remove(add(Queue, Item1)), Item2)
  law front-only:   front(add(empty, Item)) = Item
  law front-later:  front(add(add(Queue, Item1), Item2)) = front(add(Queue, Item1))
`;

/** Items leave from the head of one list, and arrive at the head of the other. */
interface TwoLists {
  readonly leaving: readonly number[];
  readonly arriving: readonly number[];
}

/** `turn` makes the arrivals into the next items to leave. */
function twoLists(
  name: string,
  turn: (arriving: readonly number[]) => readonly number[],
): Model<typeof operators, { Item: number; Queue: TwoLists }> {
  const settled = (queue: TwoLists): TwoLists =>
    queue.leaving.length > 0 ? queue : { leaving: turn(queue.arriving), arriving: [] };
  return {
    name,
    carriers: { Queue: { show: ({ leaving, arriving }) => `[${[...leaving, ...arriving.toReversed()].join(', ')}]` } },
    operators: {
      zero: () => 0,
      next: (item) => item + 1,
      empty: () => ({ leaving: [], arriving: [] }),
      add: ({ leaving, arriving }, item) => settled({ leaving, arriving: [item, ...arriving] }),
      remove: ({ leaving, arriving }) => settled({ leaving: leaving.slice(1), arriving }),
      front: ({ leaving }) => leaving[0] ?? 0,
    },
  };
}

async function main(): Promise<void> {
  const queues = defineAlgebra({ name: 'Queues', operators, laws });
  if (isLeft(queues)) throw new Error(showDiagnostic(queues.left));
  const models = [
    twoLists('two lists', (arriving) => arriving.toReversed()),
    twoLists('two lists, never reversed', (arriving) => arriving),
  ];
  const report = await check(models.map((model) => modelSuite(queues.right, model)));
  console.log(isLeft(report) ? showDiagnostic(report.left) : showCheckReport(report.right));
}

void main();

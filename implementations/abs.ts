// The abstraction from Tx' to S: Mosses, Table 8. It undoes `imp`, which is therefore injective.
import type { Action } from '../theories/terms/action';
import { table8 } from './tables';

export function abs(root: Action): Action {
  return table8().of(root);
}

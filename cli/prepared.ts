import { existsSync, readFileSync } from 'node:fs';
import { preparationFrom } from '../compiler/prepared/equations';
import { usePreparation } from '../semantics/templates';
import { installed } from './installed';

/** For the commands that only compile. Those that check or show a definition work from its text. */
export function usePreparedEquations(): void {
  usePreparation(
    preparationFrom((name) => {
      const path = installed('prepared', `${name}.txt`);
      return existsSync(path) ? readFileSync(path) : undefined;
    }),
  );
}

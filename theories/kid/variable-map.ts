import { isVariable, type Atom, type KidVariable } from './term';

/** A map from variables, kept by serial. On a large term it is several times faster than a `Map`. */
export class VariableMap<Item> {
  private items: (Item | undefined)[] = [];

  /** No variable in it may have a serial below `first`. */
  constructor(private readonly first: number) {}

  get(atom: Atom | undefined): Item | undefined {
    if (atom === undefined || !isVariable(atom)) return undefined;
    const index = atom.serial - this.first;
    return index >= 0 && index < this.items.length ? this.items[index] : undefined;
  }

  has(atom: Atom | undefined): boolean {
    return this.get(atom) !== undefined;
  }

  set({ serial }: KidVariable, item: Item | undefined): void {
    const index = serial - this.first;
    if (index >= this.items.length) this.items = this.items.concat(new Array<undefined>(index + 16));
    this.items[index] = item;
  }
}

/** How a machine makes, tells and takes apart the values of one constructor. Each gives an expression. */
export interface ConstructorLayout {
  readonly make: (fields: readonly string[]) => string;
  readonly test: (value: string) => string;
  /** For a value that passes the test. */
  readonly field: (value: string, i: number) => string;
}

/** For a constructor of one field or none, in a type whose constructors are never told apart. */
export const untagged: ConstructorLayout = {
  make: ([field = '0']) => field,
  test: () => {
    throw new Error('a value without a tag is tested');
  },
  field: (value) => value,
};

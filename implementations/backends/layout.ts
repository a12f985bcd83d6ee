/** How a machine makes, tells and takes apart the values of one constructor. Each gives an expression. */
export interface ConstructorLayout {
  readonly make: (fields: readonly string[]) => string;
  readonly test: (value: string) => string;
  /** For a value that passes the test. */
  readonly field: (value: string, i: number) => string;
}

// The JSON form of a run, as `run --json` prints it. Integers are decimal strings, since JSON's numbers round.
import { flatMap, mapLeft, right, type Either } from 'fp-ts/Either';
import { pipe } from 'fp-ts/function';
import * as t from 'io-ts';
import type { Diagnostic } from '../theories/text/diagnostic';
import type { Results } from './execute';

export interface Report extends Results {
  /** What the program wrote, read as UTF-8. */
  readonly output: string;
}

const Integer = new t.Type<bigint, string>(
  'an integer in a string',
  (value) => typeof value === 'bigint',
  (json, context) =>
    typeof json === 'string' && /^-?\d+$/.test(json) ? t.success(BigInt(json)) : t.failure(json, context),
  String,
);

const Entries = t.array(t.tuple([t.string, Integer]));

/** By way of entries, so that a cell may be named `__proto__`. */
const Store = new t.Type<ReadonlyMap<string, bigint>, Record<string, string>>(
  'an object of integers',
  (value) => value instanceof Map,
  (json, context) => {
    const entries = t.UnknownRecord.is(json)
      ? Entries.validate(Object.entries(json), context)
      : t.failure<never>(json, context);
    return entries._tag === 'Left' ? entries : t.success(new Map(entries.right));
  },
  (store) => Object.fromEntries(Entries.encode([...store])),
);

const ReportJson = t.type({ output: t.string, values: t.readonlyArray(t.union([t.boolean, Integer])), store: Store });

const Printed = t.partial({ printed: t.readonlyArray(t.string) });

export function reportToJson(report: Report): t.OutputOf<typeof ReportJson> & t.OutputOf<typeof Printed> {
  const { output, values, store, printed } = report;
  return { ...ReportJson.encode({ output, values, store }), ...(printed && { printed }) };
}

export function reportFromJson(json: unknown): Either<Diagnostic, Report> {
  return pipe(
    Printed.is(json) || !t.UnknownRecord.is(json) ? right(json) : Printed.decode(json),
    flatMap(ReportJson.decode),
    mapLeft((errors): Diagnostic => {
      const { context, value } = errors[errors.length - 1];
      const [field, expected] = [context[1]?.key ?? 'the top', context[context.length - 1].type.name];
      return {
        kind: 'input',
        message: `not the report of a run: at ${field}, expected ${expected} but found ${JSON.stringify(value)}`,
      };
    }),
  );
}

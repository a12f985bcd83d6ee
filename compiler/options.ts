// The library's options need not come from TypeScript, so they are decoded. A codec's name says what it expects.
import * as E from 'fp-ts/Either';
import { pipe } from 'fp-ts/function';
import * as t from 'io-ts';
import { rejection, together, type Diagnostic } from '../theories/text/diagnostic';
import { alternatives, suggestion } from '../theories/text/wording';

function optional<Value>(
  name: string,
  test: (value: unknown) => boolean,
  hint?: (value: unknown) => string,
): t.Type<Value | undefined> {
  const fits = (value: unknown): value is Value | undefined => value === undefined || test(value);
  return new t.Type(
    name,
    fits,
    (value, context) => (fits(value) ? t.success(value) : t.failure(value, context, hint?.(value))),
    t.identity,
  );
}

export const Whole = optional<number>('a whole number', (value) => Number.isSafeInteger(value) && Number(value) >= 0);

export const Flag = optional<boolean>('true or false', t.boolean.is);

export const Seconds = optional<number>(
  'a number of seconds, above 0',
  (value) => Number(value) > 0 && Number(value) <= 1e6,
);

/** A number would be computed with in floating point. */
export const Integer = optional<bigint>('a bigint, such as 5n', t.bigint.is);

export const Input = optional<string | Uint8Array>(
  'a string or a Uint8Array',
  (value) => t.string.is(value) || ArrayBuffer.isView(value),
);

export function oneOf<Choice extends string>(choices: readonly Choice[]): t.Type<Choice | undefined> {
  return optional(
    alternatives(choices),
    (value) => choices.includes(value as Choice),
    (value) => suggestion(String(value), choices),
  );
}

/** Every option that does not fit its codec is reported, under its own name. */
export function decoded<Options>(codec: t.Decoder<unknown, unknown>, options: Options): E.Either<Diagnostic, Options> {
  const complaint = ({ context, message = '' }: t.ValidationError): Diagnostic => {
    const { key, type } = context[context.length - 1];
    return rejection(`${key || 'the options'} must be ${key ? type.name : 'an object'}${message}`);
  };
  return pipe(
    codec.decode(options),
    E.bimap(
      (errors) => together(errors.map(complaint)),
      () => options,
    ),
  );
}

// Data in C. A value is one word, whose top 16 bits and bottom 3 tell its constructor. Between them is its one field, if
// that is an address or a truth value, or else the address of its fields. One constructor of a single real has all the
// words from 7 << 48 up, which are enough for every real but some NaNs that no operation gives.
import { range } from '../../../theories/collections';
import { objectKinds } from '../../../theories/extensions/references';
import { constructorsOf } from '../../../theories/terms/constructors';
import { structureOf, truths, type Constructor } from '../../../theories/terms/domain';
import type { Emitting } from '../../heap-code';
import { untagged, type ConstructorLayout } from '../layout';
import { collector } from './collector';
import { piece } from './context';

const tags = piece(collector)`
static inline Z tagged(int tag, Z payload) { return (Z)((uint64_t)(tag >> 3) << 48 | (uint64_t)(tag & 7)) + payload; }
static inline int has_tag(Z word, int tag) { return (word & (Z)0xFFFF000000000007ULL) == tagged(tag, 0); }
static inline Z payload_of(Z word, int tag) { return word - tagged(tag, 0); }

static inline Z tagged_real(Z bits) { return (Z)((uint64_t)bits + (7ULL << 48)); }
static inline int is_real(Z word) { return (uint64_t)word >= 7ULL << 48; }
static inline Z real_in(Z word) { return (Z)((uint64_t)word - (7ULL << 48)); }`;

const mostBesideReals = 7 * 8;

/** The text of a function that allocates so many words, and fills them. */
export function fieldsMaker(count: number): (name: string) => string {
  const [parameters, stores] = [range(count).map((i) => `Z f${i}`), range(count).map((i) => `made[${i}] = f${i}`)];
  return (name) =>
    `static inline Z ${name}(${parameters.join(', ')}) {\n  Z *made = allocate(${count} * sizeof(Z), 0);\n  ${stores.join(', ')};\n  return (Z)made;\n}`;
}

export function cLayout({ call, need, shared, tested }: Emitting, maker: Constructor): ConstructorLayout {
  const [all, tag, { fields }] = [
    constructorsOf(maker.domain),
    String(tested.has(maker.domain) ? maker.tag : 0),
    maker,
  ];
  if (!tested.has(maker.domain) && fields.length < 2) return untagged;
  if (all.length <= mostBesideReals && maker === all.find((other) => structureOf(other.fields, 'real')))
    return {
      make: ([bits]) => call(tags, 'tagged_real', bits),
      test: (word) => call(tags, 'is_real', word),
      field: (word) => call(tags, 'real_in', word),
    };

  const test = (word: string): string => call(tags, 'has_tag', word, tag);
  const tagged = (payload: string): string => call(tags, 'tagged', tag, payload);
  const payload = (word: string): string => call(tags, 'payload_of', word, tag);
  if (fields === truths.letter)
    return { make: ([truth]) => tagged(`8 * (Z)(${truth})`), test, field: (word) => `(${payload(word)} >> 3)` };
  if (fields === '' || structureOf(fields, 'text', ...objectKinds, 'closure'))
    return { make: ([address = '0']) => tagged(address), test, field: payload };
  return {
    make: (words) => (
      need(tags),
      tagged(`${shared(words.length, 'make_fields', fieldsMaker(words.length))}(${words.join(', ')})`)
    ),
    test,
    field: (word, i) => `((Z *)${payload(word)})[${i}]`,
  };
}

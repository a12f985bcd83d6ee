import { inputFaults, IO } from '../../theories/extensions/io';
import { channelPieces } from '../backends/c/channels';
import { implement } from '../implementation';

export const io = implement(IO, {
  readInt: {
    run: ({ channels, fault }, { address }) => {
      const next = channels.takeInt();
      return typeof next === 'bigint' ? next : fault(inputFaults[next], address);
    },
    js: ({ address }) =>
      `typeof channels.peekInt() === "bigint" ? channels.takeInt() : fault(${JSON.stringify(inputFaults)}[channels.takeInt()], ${address})`,
    wasm: (context) => {
      context.stopIf(`(i32.eqz ${context.host('hasint')})`);
      return context.host('readint');
    },
    c: ({ call, position }, { address }) => call(channelPieces.readInt, 'read_int', position(address)),
  },
  readByte: {
    run: ({ channels }) => BigInt(channels.readByte()),
    js: () => 'BigInt(channels.readByte())',
    range: () => ({ low: -1n, high: 255n }),
    wasm: (context) => `(i64.extend_i32_s ${context.host('readbyte')})`,
    c: ({ call }) => call(channelPieces.readByte, 'read_byte'),
  },
  endOfInput: {
    run: ({ channels }) => BigInt(channels.ended()),
    js: () => 'BigInt(channels.ended())',
    wasm: (context) => `(i64.extend_i32_s ${context.host('eof')})`,
    c: ({ call }) => call(channelPieces.ended, 'input_ended'),
  },
  writeInt: {
    run: ({ channels }, _, value) => channels.writeInt(value),
    js: (_, value) => `channels.writeInt(${value})`,
    wasm: (context, _, { code }) =>
      context.host('writeint', `(i32.wrap_i64 (i64.shr_s ${code} (i64.const 32)))`, `(i32.wrap_i64 ${code})`),
    c: ({ call }, _, value) => call(channelPieces.writeInt, 'write_int', value),
  },
  writeByte: {
    run: ({ channels }, _, value) => channels.writeByte(Number(value & 255n)),
    js: (_, value) => `channels.writeByte(Number(${value} & 255n))`,
    wasm: (context, _, value) => context.host('writebyte', `(i32.and (i32.wrap_i64 ${value.code}) (i32.const 255))`),
    c: ({ call }, _, value) => call(channelPieces.writeByte, 'write_byte', value),
  },
  writeText: {
    run: ({ channels, texts }, { subject }) => channels.writeBytes(texts[subject]),
    js: ({ subject }) => `channels.writeBytes(texts[${subject}])`,
    wasm: (context, { subject }) => context.host('writetext', `(i32.const ${subject})`),
    c: ({ call, text }, { subject }) => call(channelPieces.writeText, 'write_text', text(subject)),
  },
});

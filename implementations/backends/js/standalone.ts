import { watchHeap } from '../../../theories/heap';
import { limitMessages, limits } from '../../../theories/limits';
import { showPosition } from '../../../theories/text/source';
import { distance, suggestion } from '../../../theories/text/wording';
import { representationOf } from '../../installed';
import { createArrays } from '../../runtime/arrays';
import { createChannels } from '../../runtime/channels';
import { createDepth } from '../../runtime/depth';
import { createTerminal, dieOf } from '../../runtime/terminal';
import { mayFault, type StackProgram } from '../../stack/code';
import type { Shown } from '../shown';
import { emitJs } from './emit';

/** A fault in one of the definition's own procedures has the position of its caller, and so none here. */
function faultPositions({ code }: StackProgram): Record<number, string> {
  const entries = code.flatMap(({ at }, address) =>
    mayFault(code[address]) && !at?.inHelper ? [[address, at ? `${showPosition(at)}: ` : '']] : [],
  );
  return Object.fromEntries(entries);
}

// It uses neither `require` nor `import`, so Node runs it whether it is named .js, .cjs or .mjs.
const driver = String.raw`/** Runs the program. A host has read(), which gives bytes or undefined at the end, and write(bytes). */
function run(store = {}, host = { read: () => undefined, write: () => {} }) {
  const fail = (message, status) => { throw Object.assign(new Error(message), { status }); };
  const limit = (which) => fail(program.limitMessages[which], 3);
  const channels = createChannels(host);
  const checkHeap = watchHeap(() => limit("memory"));
  const arrays = createArrays(program.arrays.length, program.limits, () => limit("arrays"), checkHeap);
  const depth = createDepth(program.limits.recursionDepth, () => limit("recursion"), checkHeap);
  const given = new Map(store instanceof Map ? store : Object.entries(store));
  const cells = program.cells.map((name) => BigInt(given.get(name) ?? 0));
  for (const [name, value] of given) {
    const [, array, index] = /^(.+)\[(-?\d+)\]$/.exec(name) ?? [];
    if (program.arrays.includes(array)) arrays.store(program.arrays.indexOf(array), BigInt(index), BigInt(value));
  }
  const state = { stack: [], cells, returns: [], saved: [] };
  const texts = program.texts.map((text) => new TextEncoder().encode(text));
  const fault = (message, address) => fail((program.positions[address] ?? program.positions[runtime.caller] ?? "") + message, 1);
  const runtime = { channels, arrays, texts, depth, fault, limit, checkHeap, now: () => performance.now() / 1000 };
  try {
    load(runtime)(state, 0, []);
  } finally {
    channels.flush();
  }
  const final = new Map([...given, ...program.cells.map((name, i) => [name, cells[i]])]);
  const elements = program.shown.arrays.filter((name) => program.arrays.includes(name)).flatMap((name) =>
    [...arrays.elements(program.arrays.indexOf(name))]
      .sort(([i], [j]) => (i < j ? -1 : 1))
      .map(([index, value]) => [name + "[" + index + "]", value]));
  return {
    values: state.stack.map((word, i) => decoders[program.shown.target[i]](word)),
    store: new Map([...program.shown.cells.map((name) => [name, BigInt(final.get(name) ?? 0)]), ...elements]),
  };
}

/** Cells are set by arguments of the form name=value. */
function main() {
  const fail = (message) => { throw Object.assign(new Error(message), { status: 2 }); };
  const terminal = createTerminal(fail, (signal) => { throw Object.assign(new Error(signal), { signal }); });
  const host = terminal.host();
  try {
    const settings = process.argv.slice(2).filter((word) => word !== "--set").map((word) => {
      const [, name, value] = /^(?:--set=)?(.+)=([-+]?\d+)$/.exec(word) ?? fail("expected name=integer, but found " + word);
      const [, array] = /^(.+)\[-?\d+\]$/.exec(name) ?? [];
      const [kind, own] = array === undefined ? ["cell", name] : ["array", array];
      if (!program.settable[kind].includes(own))
        terminal.printError("warning: the program has no " + kind + " " + own + " to set" + suggestion(own, program.settable[kind]) + "\n");
      return [name, value];
    });
    const { values, store } = host.interruptibly(() => run(new Map(settings), host));
    const lines = [...values, ...[...store].map(([name, value]) => name + " = " + value)];
    if (lines.length > 0) terminal.print((host.atLineStart() ? "" : "\n") + lines.join("\n") + "\n");
  } catch (error) {
    if (error.signal !== undefined) return dieOf(error.signal);
    if (error.status === undefined && !(error instanceof RangeError)) throw error;
    terminal.printError((error.status ? error.message : "a limit of the machine was reached: " + error.message.toLowerCase()) + "\n");
    process.exitCode = error.status ?? 3;
  }
}

if (typeof module === "object") module.exports = { run };
if (typeof module === "object" ? require.main === module : typeof process === "object") main();
`;

/** One module that runs without this package: as a command, or through the `run` that it exports to `require`. */
export function standaloneJs(program: StackProgram, shown: Shown): string {
  const { cells, arrays, texts } = program;
  const settable = { cell: shown.settable('cell'), array: shown.settable('array') };
  const decoders = [...new Set(shown.target)].map(
    (domain) => `${JSON.stringify(domain)}: (word) => ${representationOf(domain).js('word')}`,
  );
  const positions = faultPositions(program);
  const data = { cells, arrays, texts, shown, settable, positions, limits, limitMessages };
  return [
    '// Compiled by semimp. Run it with: node FILE [name=value ...]\n"use strict";',
    `function load(runtime) {\n  ${emitJs(program, { metered: false, pausing: false }).replaceAll('\n', '\n  ')}\n}`,
    `const program = ${JSON.stringify(data, null, 2)};`,
    `const decoders = { ${decoders.join(', ')} };`,
    ...[createChannels, createArrays, createDepth, watchHeap, createTerminal, dieOf, distance, suggestion].map(String),
    driver,
  ].join('\n\n');
}

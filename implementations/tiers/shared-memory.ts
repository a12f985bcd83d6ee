import { limitMessages } from '../../theories/limits';
import { stop } from '../../theories/text/diagnostic';
import { pageSize, type Layout } from '../backends/wasm/layout';
import type { ArraySpace, ArrayWindow, Elements, Width } from '../runtime/arrays';

const views = { 1: Uint8Array, 4: Int32Array, 8: BigInt64Array };

/** The memory of all the WebAssembly modules of one run. The exact tier keeps its arrays there too. */
export class SharedMemory implements ArraySpace {
  readonly narrowest = 1;
  readonly memory: WebAssembly.Memory;
  view: DataView;
  private top: number;

  constructor(readonly layout: Layout) {
    this.memory = new WebAssembly.Memory({ initial: layout.heap / pageSize });
    this.view = new DataView(this.memory.buffer);
    this.top = layout.heap;
  }

  allocate(length: number, width: Width, windows: readonly ArrayWindow[]): Elements {
    const start = this.top;
    this.top += 8 * Math.ceil((width * length) / 8);
    const missing = Math.ceil((this.top - this.memory.buffer.byteLength) / pageSize);
    if (missing > 0) {
      // Growing detaches every view of the memory, and a detached one forgets where it was.
      const places = windows.map(({ elements }) => [elements.byteOffset, elements.length]);
      try {
        this.memory.grow(missing);
      } catch {
        stop(limitMessages.arrays);
      }
      const { buffer } = this.memory;
      this.view = new DataView(buffer);
      windows.forEach((window, i) => (window.elements = new views[window.width](buffer, places[i][0], places[i][1])));
    }
    return new views[width](this.memory.buffer, start, length);
  }

  publish(windows: readonly ArrayWindow[]): void {
    windows.forEach(({ low, elements }, array) => {
      const at = this.layout.window(array);
      this.view.setBigInt64(at.low, low, true);
      this.view.setBigInt64(at.length, BigInt(elements.length), true);
      this.view.setUint32(at.base, elements.byteOffset, true);
    });
  }
}

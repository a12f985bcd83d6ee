// Stand-alone JavaScript carries the text of `watchHeap`, so it may refer to nothing outside itself.

/**
 * Gives a check that calls `full` when the heap is nearly spent, for Node would soon abort. The other limits count things,
 * and cannot foresee many large integers. It can be told to allow only a `share` of the usual amount. Outside Node, the
 * check does nothing.
 */
export function watchHeap(full: () => never): (share?: number) => void {
  const node = globalThis.process?.getBuiltinModule === undefined ? undefined : globalThis.process;
  let ceiling: number | undefined;

  /** What `ulimit -v` leaves, where Linux tells. */
  function addressesLeft(): number {
    const figure = (file: string, pattern: RegExp): number =>
      Number(pattern.exec(node?.getBuiltinModule('node:fs').readFileSync(`/proc/self/${file}`, 'utf8') ?? '')?.[1]);
    try {
      return figure('limits', /^Max address space +(\d+)/m) - 1024 * figure('status', /^VmSize:\s+(\d+)/m) || Infinity;
    } catch {
      return Infinity;
    }
  }

  return (share = 1) => {
    if (node === undefined) return;
    const { used_heap_size: used, heap_size_limit: most } = node.getBuiltinModule('node:v8').getHeapStatistics();
    ceiling ??= Math.min(0.65 * most, used + 0.6 * Math.min(addressesLeft(), node.constrainedMemory() || Infinity));
    if (used > share * ceiling) full();
  };
}

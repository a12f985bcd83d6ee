// Lays out a graph from left to right. Dagre chooses the columns, and the order within each.
import { Graph, layout } from '@dagrejs/dagre';
import { entry, last, present } from '../../theories/collections';
import { abridged } from '../../theories/text/wording';
import type { Range } from '../workspace';

export interface DrawnNode {
  readonly title: string;
  readonly detail: string;
  readonly isInput: boolean;
  /** For one that no edge enters: its column. */
  readonly column?: number;
  readonly source?: Range;
}

/** Edges are between places in `vertices`. `length` is the least number of columns that one must cross. */
export interface Flow {
  readonly caption: string;
  readonly vertices: readonly DrawnNode[];
  readonly edges: readonly { readonly from: number; readonly to: number; readonly length: number }[];
}

/** The room, about a centre, that a box has in its column; or that an arrow has as it passes through. */
interface Position {
  x: number;
  y: number;
  width: number;
  height: number;
}

export interface Drawing {
  readonly caption: string;
  readonly left: number;
  readonly width: number;
  readonly height: number;
  readonly boxes: readonly Readonly<DrawnNode & Position>[];
  /** As SVG paths. */
  readonly arrows: readonly string[];
}

/** Labels are set in 12-pixel monospace. */
const [letterWidth, longestLabel, padding, boxHeight, gap, margin] = [7.3, 36, 20, 42, 26, 26];

/** Dagre's own heights draw the chains of a loop as a long staircase, so each column is closed up. Gives the height. */
function closeUp(columns: readonly Position[][]): number {
  const room = ({ height }: Position): number => (height === 0 ? gap / 2 : height + gap);
  const heightOf = (column: readonly Position[]): number => column.reduce((sum, slot) => sum + room(slot), 0);
  const height = Math.max(0, ...columns.map(heightOf)) + margin;
  for (const column of columns) {
    const width = column.reduce((widest, slot) => Math.max(widest, slot.width), 0);
    let top = (height - heightOf(column)) / 2;
    for (const slot of column.sort((a, b) => a.y - b.y)) {
      [slot.y, slot.width] = [top + room(slot) / 2, width];
      top += room(slot);
    }
  }
  return height;
}

/** An arrow runs level through a column, and bends between two. One that goes backward runs a little lower. */
function pathThrough(slots: readonly Position[]): string {
  const [first, final] = [slots[0], last(slots)];
  if (first === final) return `M ${first.x + 10} ${first.y - first.height / 2} c 8 -26 -28 -26 -20 0`;
  const direction = Math.sign(final.x - first.x);
  const level = ({ y, height }: Position): number => (direction < 0 ? y + height / 4 : y);
  const bends = slots.slice(1).map((next, i) => {
    const [from, to] = [slots[i].x + (direction * slots[i].width) / 2, next.x - (direction * next.width) / 2];
    const [y, middle, end] = [level(slots[i]), (from + to) / 2, to - direction * 6];
    return `${i === 0 ? 'M' : 'L'} ${from} ${y} C ${middle} ${y} ${middle} ${level(next)} ${end} ${level(next)} H ${to}`;
  });
  return bends.join(' ');
}

export function drawingOf({ caption, vertices, edges }: Flow): Drawing {
  if (vertices.length === 0) return { caption, left: 0, width: 0, height: 0, boxes: [], arrows: [] };
  const graph = new Graph().setGraph({ rankdir: 'LR', ranksep: 52, marginx: margin / 2 });
  const labelled = vertices.map((vertex, place) => {
    const [title, detail] = [vertex.title, vertex.detail].map((label) => abridged(label, longestLabel));
    const size = { width: Math.ceil(Math.max(title.length, detail.length) * letterWidth) + padding, height: boxHeight };
    graph.setNode(String(place), { ...size });
    return { ...vertex, title, detail, ...size };
  });
  for (const { from, to, length } of edges)
    if (from !== to) graph.setEdge(String(from), String(to), { minlen: length });
  // Unconnected parts keep in step by hanging from one anchor, which is not drawn.
  vertices.forEach(({ column }, place) => {
    if (column !== undefined)
      graph.setNode('anchor', { width: 0, height: 0 }).setEdge('anchor', String(place), { minlen: column + 1 });
  });
  layout(graph);

  const boxes = labelled.map((box, place) => ({ ...box, x: graph.node(`${place}`).x, y: graph.node(`${place}`).y }));
  const columns = new Map<number, Position[]>();
  for (const box of boxes) entry(columns, box.x, () => []).push(box);
  const routes = edges.map(({ from, to }) => {
    const points: Position[] = from === to ? [] : graph.edge(String(from), String(to)).points.slice(1, -1);
    const passing = points.filter(({ x }) => columns.has(x)).map(({ x, y }) => ({ x, y, width: 0, height: 0 }));
    for (const slot of passing) present(columns.get(slot.x)).push(slot);
    return [boxes[from], ...passing, boxes[to]];
  });
  const height = closeUp([...columns.values()]);
  const left = Math.min(...boxes.map(({ x, width }) => x - width / 2)) - margin / 2;
  return { caption, left, width: (graph.graph().width ?? 0) - left, height, boxes, arrows: routes.map(pathThrough) };
}

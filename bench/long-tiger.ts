import { range } from '../theories/collections';

/** Ten lines: a record type, an array, a loop, and a function that calls the one before it. */
const part = (i: number): string => `  type point${i} = {x: int, y: int, name: string}
  type row${i} = array of point${i}
  var origin${i} := point${i} {x = ${i}, y = 0, name = "origin"}
  function total${i}(n: int): int =
    let var points := row${i} [n + 1] of origin${i}
        var sum := 0
    in for k := 0 to n do
         sum := sum + points[k].x * k - (if k > 2 & points[k].name <> "" then points[k].y else 1);
       if n > 0 then sum + total${Math.max(0, i - 1)}(n - 1) else sum
    end
`;

/** A program of so many lines, none of them blank or a comment, which prints what a call gives. */
export function longTiger(lines: number, call: string): string {
  return `let${range(lines / 10)
    .map(part)
    .join('')}in printi(${call}) end\n`;
}

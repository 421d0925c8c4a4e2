/** Values on an even grid, as coloured cells. */

export interface ColourMap {
  /** Of the scale. */
  title: string;
  range: [number, number];
  x: readonly number[];
  y: readonly number[];
  /** `values[j][i]` is at `x[i]` and `y[j]`. null leaves a blank. */
  values: readonly (readonly (number | null)[])[];
}

interface Cell {
  x: number;
  x2: number;
  y: number;
  y2: number;
  value: number;
}

/** Steps of colour. Neighbours in a row that share one are drawn as one cell, which keeps the file small. */
const STEPS = 32;

export function cellsOf({ x, y, values, range: [low, high] }: ColourMap): Cell[] {
  const step = (high - low) / STEPS || 1;
  const [halfX, halfY] = [(x[1] - x[0]) / 2, (y[1] - y[0]) / 2];
  return values.flatMap((row, j) => {
    const levels = row.map((value) => (value === null ? null : Math.round((value - low) / step)));
    const cells: Cell[] = [];
    for (const [i, level] of levels.entries()) {
      if (level === null) continue;
      if (level === levels[i - 1]) cells[cells.length - 1].x2 = x[i] + halfX;
      else
        cells.push({ x: x[i] - halfX, x2: x[i] + halfX, y: y[j] - halfY, y2: y[j] + halfY, value: low + level * step });
    }
    return cells;
  });
}

import type { FieldResult } from '../analyses/terms/field.js';

/** V along one axis, with null where the data do not fix it. */
export interface Cut {
  axis: string;
  x: number[];
  energy: (number | null)[];
  error: (number | null)[];
}

/** V along each axis, through the middle of the maps. */
export function cutsOf({ maps }: FieldResult): Cut[] {
  const cuts = maps.flatMap(({ axes, x, y, energy, error }): Cut[] => {
    const [row, column] = [y.length >> 1, x.length >> 1];
    const down = (grid: (number | null)[][]): (number | null)[] => grid.map((line) => line[column]);
    return [
      { axis: 'xyz'[axes[0]], x, energy: energy[row], error: error[row] },
      { axis: 'xyz'[axes[1]], x: y, energy: down(energy), error: down(error) },
    ];
  });
  return cuts.filter(
    ({ axis, energy }, n) => cuts.findIndex((cut) => cut.axis === axis) === n && energy.some((value) => value !== null),
  );
}

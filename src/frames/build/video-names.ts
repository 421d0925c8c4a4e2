import { InputError } from '../../base/errors.js';
import { naturalOrder } from '../../base/natural-order.js';

/** The most names in one column. Three digits in this base fit in a double. */
const BASE = 2 ** 17;

/** Numbers the videos of a table, which up to three of its columns name. A video's key is the sum of its names' terms. */
export class VideoNames {
  /** The names of those columns. */
  columns: string[] = [];
  /** Whether the user chose the column, so that no test is needed. */
  chosen = false;
  private readonly digits = [0, 1, 2].map(() => new Map<string, number>());

  term(column: number, name: string): number {
    const digits = this.digits[column];
    if (!digits.has(name) && digits.set(name, digits.size).size > BASE) {
      throw new InputError(
        `The column "${this.columns[column]}" has more than ${BASE} values, too many to name videos. Add --columns video=none.`,
      );
    }
    return (digits.get(name) as number) * BASE ** column;
  }

  /** Compares keys by their names, so that the order of the rows does not matter. */
  order(): (a: number, b: number) => number {
    const names = this.digits.map((digits) => [...digits.keys()]);
    const nameIn = (key: number, column: number) => names[column][Math.floor(key / BASE ** column) % BASE] ?? '';
    return (a, b) => names.reduce((order, _, column) => order || naturalOrder(nameIn(a, column), nameIn(b, column)), 0);
  }
}

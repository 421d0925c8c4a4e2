import type { Role } from '../../frames/build/collector.js';

/** What is known of a table's columns before its rows are read. */
export interface Heading {
  width: number;
  names?: string[];
  /** From a row of units below the names, or a column of them. */
  units?: string[];
  /** The columns that could fill each role, where the format has names of its own. */
  known?: Partial<Record<Role, number[]>>;
  /** The first rows of a column, as numbers. Asked for only where the names leave a doubt. */
  sample?(column: number): Promise<number[]>;
  /** The same rows as text. */
  cells?(column: number): Promise<string[]>;
}

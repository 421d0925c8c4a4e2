import { InputError, type Warning } from '../base/errors.js';
import type { LengthUnit } from '../base/units.js';
import { SkippedRows } from '../frames/add-columns.js';
import { Collector } from '../frames/collector.js';
import type { ChosenColumns } from './tables/columns-option.js';
import { type Assignment, unitOf } from './tables/names.js';

/** What the readers share while they go through the files: where rows go, and what has been learnt of them. */
export class Reading {
  readonly collector = new Collector();
  readonly skipped = new SkippedRows();
  readonly notes = new Set<string>();
  readonly warnings: Warning[] = [];
  /** The file in hand. */
  name = '';
  /** Its format, which a reader may make more exact. */
  format = '';
  columns: Record<string, string> | undefined;
  lengthUnit: LengthUnit = 'file';
  micrometres: number[] | undefined;
  /** Whether the format itself divides the rows into frames. */
  framed = false;
  guessed: { width: number; assignment: Assignment } | undefined;
  private first: { name: string; kind: string } | undefined;

  constructor(readonly options: { columns?: ChosenColumns; dataset?: string }) {}

  warn(warning: Warning): void {
    if (!this.warnings.some(({ message }) => message === warning.message)) this.warnings.push(warning);
  }

  /** Records the columns in use, and the units stated for x, y and z. All files must agree on the unit and on z. */
  describe(columns: Record<string, string>, stated: string[] = []): void {
    const units = stated.map(unitOf);
    const known = units.find(Boolean);
    const each = [0, 1, 2].map((axis) => units[axis] ?? known);
    if (each.includes('px') && each.some((unit) => unit !== 'px')) {
      throw new InputError(`${this.name} has some coordinates in pixels and some not. Choose others with --columns.`);
    }
    const unknown = stated.find((text, axis) => text && !units[axis]);
    if (unknown) this.notes.add(`The unit "${unknown}" is not converted.`);
    if (typeof known === 'number' && known !== 1)
      this.notes.add(`Lengths were converted from ${stated.find(unitOf)} to µm.`);
    const spelt = new Set(
      each.map((unit) => (unit === 'px' ? 'pixels' : unit ? `units of ${unit} µm` : 'no stated unit')),
    );
    const kind = `${columns.z ? 'x, y and z' : 'x and y'} in ${[...spelt].join(' and ')}`;
    this.first ??= { name: this.name, kind };
    if (kind !== this.first.kind) {
      throw new InputError(`${this.name} has ${kind}, but ${this.first.name} has ${this.first.kind}. Read them apart.`);
    }
    this.columns ??= columns;
    this.lengthUnit = known === 'px' ? 'px' : known ? 'um' : 'file';
    this.micrometres = typeof known === 'number' ? (each as number[]) : undefined;
  }

  /** Drops the frame in hand, which the file ends in. `where` is a line or an offset. */
  dropTruncated(where: string): void {
    this.collector.dropCurrentFrame();
    const message = `${this.name} ends in the middle of a frame, at ${where}, as if still being written. That frame was dropped.`;
    this.warn({ code: 'truncated-frame', message });
  }
}

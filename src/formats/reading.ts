import { InputError, type Warning } from '../base/errors.js';
import type { Resolved } from '../base/options.js';
import { SkippedRows } from '../frames/build/add-columns.js';
import type { StatedUnit } from '../frames/build/calibrate.js';
import { Collector } from '../frames/build/collector.js';
import type { SizeColumn } from '../frames/build/radii.js';
import type { READ_OPTIONS } from './read-options.js';
import { chosenSize } from './tables/columns-option.js';
import { type Assignment, unitOf } from './tables/names.js';

/** What `--columns` and `--dataset` can choose from, in the first file that has a choice. */
export interface Offer {
  /** The name of each column, or '' where it has none. */
  columns?: string[];
  datasets?: string[];
}

/** What the readers share while they go through the files: where rows go, and what has been learnt of them. */
export class Reading {
  readonly collector = new Collector();
  readonly skipped = new SkippedRows();
  /** How the text is spelt, which changes nothing of its meaning. */
  readonly dialect = new Set<string>();
  /** What was chosen or assumed, with the option that overrides it. Every command prints these. */
  readonly notes = new Set<string>();
  readonly warnings: Warning[] = [];
  /** The columns chosen for each heading, so that the files or tables of a series are read alike. */
  readonly assignments = new Map<string, Assignment>();
  /** The file in hand. */
  name = '';
  /** Its format, which a reader may make more exact. */
  format = '';
  columns: Record<string, string> | undefined;
  /** Of x, y and z. */
  units: StatedUnit[] = [];
  sizes: SizeColumn | undefined;
  /** LAMMPS states its unit once, in the first file of a series. */
  carriedUnit = '';
  /** What the axes of an array were taken to count. */
  axes: string[] | undefined;
  /** Whether the format itself divides the rows into frames. */
  framed = false;
  /** How many tables were read as the walk of one particle. */
  walks = 0;
  /** Looks in the first table for a column that tells piled videos apart. That takes time, so it waits for a cause. */
  findPiling: (() => Promise<Warning | undefined>) | undefined;
  private first: { name: string; kind: string } | undefined;

  constructor(
    readonly options: Resolved<typeof READ_OPTIONS>,
    readonly offer: Offer = {},
  ) {}

  offerColumns(width: number, names: readonly string[] = []): void {
    this.offer.columns ??= Array.from({ length: width }, (_, column) => names[column] ?? '');
  }

  warn(warning: Warning): void {
    if (!this.warnings.some(({ message }) => message === warning.message)) this.warnings.push(warning);
  }

  /** Records the columns in use, and the units stated for x, y and z. All files must agree on the unit and on z. */
  describe(columns: Record<string, string>, stated: string[] = []): void {
    const { fileUnit } = this.options;
    // x and y come from one image, so a unit on either holds for both. That cannot be said of z.
    const [x, y, z] = fileUnit ? [fileUnit, fileUnit, fileUnit] : stated;
    const texts = [x || y, y || x, z].slice(0, columns.z ? 3 : 2).map((text = '') => text.replace(/^[([]|[)\]]$/g, ''));
    const units = texts.map(unitOf);
    for (const [axis, text] of fileUnit ? [] : texts.entries()) {
      if (text) this.doubtUnit(text, units[axis]);
      if (typeof units[axis] === 'number' && units[axis] !== 1) {
        this.notes.add(
          `Lengths were converted from ${text} to µm, which is also the unit of options; --file-unit overrides that.`,
        );
      }
    }
    const spelt = new Set(
      units.map((unit) => (unit === 'px' ? 'pixels' : unit ? `units of ${unit} µm` : 'no stated unit')),
    );
    const kind = `${columns.z ? 'x, y and z' : 'x and y'} in ${[...spelt].join(' and ')}`;
    this.first ??= { name: this.name, kind };
    if (kind !== this.first.kind) {
      throw new InputError(`${this.name} has ${kind}, but ${this.first.name} has ${this.first.kind}. Read them apart.`);
    }
    this.columns ??= columns;
    this.units = units;
  }

  /** ImageJ turns a picture's resolution for printing into a unit of inches or centimetres, and trackers use that. */
  private doubtUnit(text: string, unit: StatedUnit): void {
    const { pixelSize } = this.options;
    const printed = /^(in|inch(es)?)$/i.test(text) || (unit === 1e4 && !/^(LAMMPS|H5MD)/.test(this.format));
    if (printed) {
      const message =
        `${this.name} has the unit "${text}", which ImageJ makes up from a picture's resolution for printing. To get pixels back, ` +
        'remove the scale (Analyze > Set Scale) and locate the particles again. Or add --file-unit px, and multiply ' +
        `--pixel-size by the picture's pixels per ${text}, which Set Scale shows.`;
      if (pixelSize && !unit) throw new InputError(`--pixel-size needs pixels, but ${message}`);
      if (!this.first) this.warn({ code: 'doubtful-unit', message });
    } else if (!unit && pixelSize) {
      const message = `The unit "${text}" is not known, and --pixel-size took it for the pixel. Confirm that with --file-unit px, or name the true unit there.`;
      this.warn({ code: 'doubtful-unit', message });
    } else if (!unit)
      this.notes.add(`The unit "${text}" is not known, and is not converted; --file-unit names one that is.`);
  }

  /** Records the column of radii or diameters, with the units stated for it and for x. */
  describeSizes(name: string, stated = '', statedForX = ''): void {
    const unit = unitOf(stated) === unitOf(statedForX) ? undefined : unitOf(stated);
    this.sizes ??= { name, unit, named: Boolean(chosenSize(this.options.columns)) };
    if (this.sizes.unit !== unit) this.sizes.unit = 'mixed';
  }

  /** For a format that has a box, but no word on its edges. */
  assumePeriodic(): void {
    if (this.options.periodic === undefined)
      this.notes.add('The box was taken to be periodic; --no-periodic opens it.');
  }

  /** For a format whose unit is a custom, which colloid simulations seldom follow. */
  leaveUnit(usual: string): void {
    if (this.options.fileUnit) return;
    this.notes.add(
      `Lengths were left as they are. If they are in ${usual}, as is usual in this format, add --file-unit ${usual}.`,
    );
  }

  /** Drops the frame in hand, which the file ends in. `where` is a line or an offset. */
  dropTruncated(where: string): void {
    this.collector.dropCurrentFrame();
    const message = `${this.name} ends in the middle of a frame, at ${where}, as if still being written. That frame was dropped.`;
    this.warn({ code: 'truncated-frame', message });
  }
}

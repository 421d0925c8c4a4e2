import { existsSync } from 'node:fs';
import { access, constants, stat } from 'node:fs/promises';
import { dirname, join, sep } from 'node:path';
import type { Command } from 'commander';
import { InputError, type Warning } from '../base/errors.js';
import { jsonOf } from '../formats/saved-result.js';
import type { Source } from '../frames/frames.js';
import { placeOf } from '../node/places.js';
import { type Content, writeWhole } from '../node/write-whole.js';
import { plain } from '../present/plain.js';
import { describeWarnings, wrap } from '../present/rows.js';
import { quoted } from '../present/shell.js';
import { type Inputs, protectFromFolder, refuseReplacing } from './protect-inputs.js';
import { SMALLEST_PICTURE, widthOf } from './terminal.js';

export interface OutputOptions {
  json?: boolean;
  out?: string;
}

/** How a command shows its result. Each part is called only if it is wanted, so it can import what it needs. */
interface Presenter {
  /** The summary, wrapped at `width` columns, without the warnings. */
  describe(width: number): string | Promise<string>;
  /** Whether the summary already has the notes on how the data were read. */
  showsNotes?: boolean;
  /** The dashboard's last picture, sized to share the screen with `linesBelow` lines of text. */
  picture?(linesBelow: number): string;
  /** The files of `--out` besides result.json, by name. */
  files?(): Promise<Record<string, Content>>;
}

/** Adds `--json`, and `--out` if `files` names what the command saves besides result.json. */
export function addOutput(command: Command, files?: string): Command {
  command.optionsGroup('Output:').option('--json', 'print the result as JSON, and nothing else on stdout');
  return files ? command.option('--out <folder>', `save result.json, ${files}`) : command;
}

/** What every `--out` may hold. */
const COMMON_FILES = ['result.json', 'report.html', '*.svg'];

/**
 * Refuses, before the work begins, an `--out` that cannot be written or that would harm one of the `inputs`. `outputs`
 * names the command's own files, and may hold wildcards.
 */
export async function checkOutput({ out }: OutputOptions, outputs: readonly string[], inputs: Inputs): Promise<void> {
  if (out === undefined) return;
  if (out === '') throw new InputError('--out needs the name of a folder.');
  let nearest = placeOf(out);
  while (!existsSync(nearest) && nearest !== dirname(nearest)) nearest = dirname(nearest);
  if (!(await stat(nearest)).isDirectory()) {
    throw new InputError(`--out ${out}: ${nearest} is a file. Name a folder, new or existing.`);
  }
  await access(nearest, constants.W_OK).catch(({ code }) => {
    throw new InputError(`--out ${out}: cannot write in ${nearest} (${code}). Choose a folder that you can write to.`);
  });
  await protectFromFolder(out, [...COMMON_FILES, ...outputs], inputs);
}

/**
 * Saves a result in `--out`, whole or not at all, and prints it on stdout with its notes and warnings on stderr. An unfinished
 * result never replaces earlier files, and sets the exit status of an interrupted command.
 */
export async function deliver(
  result: { warnings?: readonly Warning[]; finished?: boolean; data?: { source?: Source; dimension: number } },
  { json, out }: OutputOptions,
  presenter: Presenter,
): Promise<void> {
  const text = json ? jsonOf(result) : `${plain(await presenter.describe(widthOf(process.stdout))).trimEnd()}\n`;
  const { warnings = [] } = result;
  let saved = '';
  try {
    // Saving comes first because a reader that closes stdout ends the process; a failure to save still shows the result.
    if (out !== undefined) {
      saved = await save(
        out,
        { 'result.json': jsonOf(result), ...(await presenter.files?.()) },
        result.finished !== false,
      );
    }
  } finally {
    const { picture } = presenter;
    if (json || !presenter.showsNotes) printNotes(result.data?.source?.choices ?? []);
    if (picture) {
      printUnderPicture(picture, text, warnings, saved);
    } else {
      process.stdout.write(text);
      if (!json && warnings.length > 0 && process.stdout.isTTY) process.stdout.write('\n');
      printWarnings(warnings);
    }
  }
  if (saved) process.stderr.write(`${plain(saved)}\n`);
  if (result.finished === false) process.exitCode = 130;
}

/** Warnings that would push the picture and the answer off the screen go above them, and are named below. */
function printUnderPicture(
  picture: (linesBelow: number) => string,
  summary: string,
  warnings: readonly Warning[],
  saved: string,
): void {
  const { stdout, stderr } = process;
  const linesOf = (...texts: string[]): number => texts.filter(Boolean).join('\n').trimEnd().split('\n').length;
  let notes = describeWarnings(warnings, widthOf(stderr));
  if (notes && stderr.isTTY && SMALLEST_PICTURE + linesOf(summary, notes, saved) >= stdout.rows) {
    stderr.write(`${notes}\n\n`);
    const codes = warnings.map(({ code }) => code).join(', ');
    notes = wrap(plain(`Scroll up for the warnings: ${codes}.`), widthOf(stderr)).join('\n');
  }
  stdout.write(`${picture(linesOf(summary, notes, saved))}\n${summary}${notes && '\n'}`);
  if (notes) stderr.write(`${notes}\n`);
}

export function printNotes(notes: readonly string[]): void {
  const lines = notes.map((note) => `${wrap(plain(`Note: ${note}`), widthOf(process.stderr) - 2).join('\n  ')}\n`);
  if (lines.length > 0) process.stderr.write(lines.join(''));
}

export function printWarnings(warnings: readonly Warning[]): void {
  if (warnings.length > 0) process.stderr.write(`${describeWarnings(warnings, widthOf(process.stderr))}\n`);
}

/** `join` would drop a link before a `..`, and so name another folder than the one that was checked. */
const within = (folder: string, name: string): string => (folder.endsWith(sep) ? folder : folder + sep) + name;

async function save(out: string, files: Record<string, Content>, finished: boolean): Promise<string> {
  const names = Object.keys(files);
  const isTaken = (place: string): boolean => names.some((name) => existsSync(join(placeOf(place), name)));
  let folder = out;
  for (let n = 1; !finished && isTaken(folder); n++) folder = within(out, n === 1 ? 'unfinished' : `unfinished-${n}`);
  refuseReplacing(folder, names);
  await writeWhole(Object.fromEntries(names.map((name) => [within(folder, name), files[name]])));
  const figures = names.filter((name) => name.endsWith('.svg')).length;
  const listed = names.filter((name) => !name.endsWith('.svg')).join(', ');
  return `Saved in ${folder}: ${listed}${figures ? ` and ${figures} SVG figure${figures > 1 ? 's' : ''}` : ''}.`;
}

/** The command line that repeats this run. */
export function commandLine(): string {
  return ['pairfit', ...process.argv.slice(2).map(quoted)].join(' ');
}

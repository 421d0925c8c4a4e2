import { once } from 'node:events';
import { statSync } from 'node:fs';
import type { Command } from 'commander';
import { SCHEMA_VERSION } from '../../analyses/result.js';
import { MICROSCOPE_OPTIONS, type MicroscopeOptions, microscopeOf } from '../../analyses/simulate/film.js';
import { resolveSimulation } from '../../analyses/simulate/options.js';
import { planSimulation } from '../../analyses/simulate/plan.js';
import { simulationOf } from '../../analyses/simulate/simulate.js';
import { InputError } from '../../base/errors.js';
import { definedOptions, flagOf } from '../../base/options.js';
import { VERSION } from '../../base/version.js';
import { CSV, trajectoryText, writerFor } from '../../formats/trajectory-writers.js';
import { writeTrajectory } from '../../node/write-trajectory.js';
import { plain } from '../../present/plain.js';
import { layOut } from '../../present/rows.js';
import { quoted } from '../../present/shell.js';
import { fitOptionsFor, microscopeRows, simulationRows } from '../../present/simulation-summary.js';
import { trajectoryOf } from '../../present/trajectory.js';
import { addOptions, leadHelpWith } from '../command.js';
import { addOutput, printWarnings } from '../output.js';
import { withPotentialFile } from '../potential-file.js';
import { withProgressBar } from '../progress-bar.js';
import { protectFromFile } from '../protect-inputs.js';
import { isFilmName, writeFilm } from '../simulated-film.js';
import { addSimulation, type SimulationFlags } from '../simulation.js';
import { interruptible } from '../stop-requests.js';
import { widthOf } from '../terminal.js';

const FIRST_SCREEN = `With no option but --output, it simulates charged spheres in a monolayer:
  pairfit simulate --output tracks.csv

The options that most people need:
  --output <file>      .tif for a film; .csv, .xyz or .lammpstrj for positions
  --frames <n>         how many frames to record
  --frame-rate <n>     record a video, instead of nearly independent frames
  --potential <file>   simulate a saved fit, or a table of r and u in kT
  --model, --parameters, --density
                       instead: a model, its values, and the number density
  --noise <length>     add localisation noise: 30nm
  --seed <n>           another seed gives another sample`;

type Flags = SimulationFlags & { output?: string; json?: boolean } & MicroscopeOptions;

export function define(command: Command): void {
  leadHelpWith(command, FIRST_SCREEN);
  addOutput(addOptions(addSimulation(command), MICROSCOPE_OPTIONS, 'A film:'))
    .option(
      '--output <file>',
      '.tif for a film; .csv, .xyz or .lammpstrj, perhaps with .gz (default: CSV on stdout, if that is a pipe)',
    )
    .action(run);
}

async function run({ output, json, optics, photons, opticalResolution, ...flags }: Flags): Promise<void> {
  const path = output === '-' ? undefined : output;
  await checkDestination(path, { output, json, ...flags });
  const filming = { optics, photons, opticalResolution };
  const writer = path === undefined ? CSV : isFilmName(path) ? undefined : writerFor(path);
  const [unused] = Object.keys(definedOptions(filming));
  if (writer && unused)
    throw new InputError(`${flagOf(unused)} is for a film. Leave it out, or give --output film.tif.`);
  const settings = await resolveSimulation(await withPotentialFile(flags));
  const plan = planSimulation(settings);
  if (plan.recording && writer?.extensions.includes('.dump'))
    throw new InputError(
      "A LAMMPS dump is taken for a simulator's own, so no fault of a recording is sought in it. Write .csv or .xyz.",
    );
  const simulation = simulationOf(settings, plan);
  const microscope = writer ? undefined : microscopeOf(settings, plan, filming);
  const tell = (text: string): boolean => process.stderr.write(`${plain(text)}\n`);
  tell(layOut([[...simulationRows(simulation), ...microscopeRows(microscope, simulation)]], widthOf(process.stderr)));
  printWarnings(plan.warnings);

  await withProgressBar({ json }, (onProgress) =>
    interruptible((signal) => {
      if (path !== undefined && microscope)
        return writeFilm(path, simulation, plan, microscope, { onProgress, signal });
      const trajectory = trajectoryOf(simulation, plan, { onProgress, signal });
      return path === undefined ? print(trajectoryText(CSV, trajectory)) : writeTrajectory(path, trajectory);
    }),
  );
  // A film holds its pixel size, unless that is in no known unit or is exactly 1 µm, which readers take for none.
  const isCalibrated = simulation.lengthUnit === 'um' && !microscope?.pixelSize.includes(1);
  const pixelSize = microscope ? (isCalibrated ? undefined : microscope.pixelSize) : simulation.pixelSize;
  const advice = fitOptionsFor({ ...simulation, pixelSize }, { ...settings, holdsBox: writer?.holdsBox ?? true });
  const fitting = ['pairfit fit', quoted(path ?? 'FILE'), ...advice].join(' ');
  tell(`${path === undefined ? '' : `Saved ${path}. `}To fit it:\n  ${fitting}`);
  if (json) {
    const result = {
      schemaVersion: SCHEMA_VERSION,
      version: VERSION,
      analysis: 'simulate',
      simulation,
      microscope,
      warnings: plan.warnings,
    };
    process.stdout.write(`${JSON.stringify(result, null, 2)}\n`);
  }
}

async function checkDestination(path: string | undefined, { output, json, potential }: Flags): Promise<void> {
  if (path === undefined) {
    if (json || (output === undefined && process.stdout.isTTY)) {
      throw new InputError('Name the file to write, as in --output sample.csv.');
    }
  } else if (isFolder(path)) {
    throw new InputError(`--output ${path} is a folder. Name a file.`);
  } else {
    await protectFromFile(path, { others: [potential] });
  }
}

/** Any other trouble with the path is reported when the file is opened. */
function isFolder(path: string): boolean {
  try {
    return statSync(path).isDirectory();
  } catch {
    return false;
  }
}

async function print(text: AsyncIterable<string>): Promise<void> {
  for await (const piece of text) {
    if (!process.stdout.write(piece)) await once(process.stdout, 'drain');
  }
}

/** What was read, and what is wrong with it. */
import { summarise } from '../../analyses/result.js';
import type { Warning } from '../../base/errors.js';
import type { Frames } from '../../frames/frames.js';
import { readingRows } from '../../present/data-summary.js';
import { plain } from '../../present/plain.js';
import { byId, element } from '../dom.js';
import { keptText } from '../settings.js';
import { readingsNeeded, type Situation } from '../situation.js';
import { explain, setNote, warningNote, worded } from './messages.js';

/** Rows that hold nothing but the file's own words. */
const VERBATIM = ['File', 'Files', 'Columns'];

const shown: { frames?: Frames; warnings?: readonly Warning[] } = {};

function showFacts(frames: Frames | undefined): void {
  if (shown.frames === frames) return;
  shown.frames = frames;
  const rows = (frames ? readingRows(summarise(frames)) : []).flatMap(([label, text]) => [
    ...(label ? [element('dt', {}, label)] : []),
    element('dd', {}, ...(VERBATIM.includes(label) ? [plain(text)] : worded(text))),
  ]);
  byId('facts').replaceChildren(...rows);
}

function showWarnings({ reading, inspection }: Situation): void {
  const warnings = inspection?.result?.warnings ?? reading?.frames?.warnings;
  if (shown.warnings !== warnings) byId('warnings').replaceChildren(...(warnings ?? []).map(warningNote));
  shown.warnings = warnings;
  let remark = inspection && 'Looking for defects in the data…';
  if (inspection?.fault) remark = `Defects were not looked for. ${explain(inspection.fault)}`;
  if (inspection?.result) remark = warnings?.length ? undefined : 'No defects were found.';
  setNote(byId('diagnosis'), remark);
}

export function showReading(now: Situation, isReading: boolean): void {
  const { source, settings, kept = {}, reading, described } = now;
  byId('look').hidden = !source;
  byId('simulated').hidden = !source?.madeBy;
  setNote(byId('kept'), keptText(kept, settings));
  showFacts(described?.frames);
  showWarnings(now);
  setNote(byId('refusal'), reading?.refusal && explain(reading.refusal));

  const wasStopped = !reading && !isReading && readingsNeeded(settings).length > 0;
  const cause = isReading ? 'The data are being read again.' : wasStopped ? 'The reading was stopped.' : '';
  const isOutdated = described !== undefined && described !== reading;
  setNote(byId('stale'), isOutdated ? `Outdated: this is from earlier settings. ${cause}` : wasStopped ? cause : '');
  byId('facts').classList.toggle('outdated', isOutdated);
  if (!wasStopped && document.activeElement === byId('read-again')) byId('stop').focus();
  byId('read-again').hidden = !wasStopped;
}

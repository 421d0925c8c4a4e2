import type { InspectResult } from '../analyses/inspect.js';
import { rounded } from '../base/numbers.js';
import type { Estimate } from '../base/progress.js';
import { estimateText, unitText } from './numbers.js';
import { labelled, type Row } from './rows.js';

/** What the tracks show of the motion and the camera. */
export function cameraRows({ camera, data }: Pick<InspectResult, 'camera' | 'data'>): Row[] {
  if (!camera) return [];
  if ('reason' in camera) return [['Tracks', camera.reason]];
  const { linked, steps, interval, diffusion, drift, netVariance, doubt } = camera;
  const unit = unitText(data) || 'units';
  const lateral = ([x, , z]: Estimate[]): string =>
    z ? `${estimateText(x)} in x and y, ${estimateText(z)} in z,` : estimateText(x);
  const time = interval === 1 ? '' : `, ${rounded(interval, 4)} apart in the file's times`;
  return [
    ['Tracks', `${linked ? 'linked here' : 'from the file'}; ${steps} steps measured${time}`],
    ['Diffusion', `${lateral(diffusion)} ${unit}² a frame`],
    ['Drift', `${drift.map((each, axis) => `${'xyz'[axis]} ${estimateText(each)}`).join(', ')} ${unit} a frame`],
    ...labelled('Camera', [`noise² − blur² = ${lateral(netVariance)} ${unit}²`, doubt && `Not used. ${doubt}`]),
  ];
}

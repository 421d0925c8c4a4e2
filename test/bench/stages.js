// Fits a file, and prints the wall seconds of each stage as JSON: `node test/bench/stages.js FILE`.
// A stage lasts from its first progress event to that of another, so it includes the algebra that follows its passes.
import { fit, readFrames } from '../../dist/src/index.js';

const seconds = {};
let [current, since] = ['Starting', 0];

function enter(stage) {
  const now = performance.now();
  seconds[current] = (seconds[current] ?? 0) + (now - since) / 1000;
  [current, since] = [stage, now];
}

const onProgress = (event) => event.type === 'stage' && enter(event.stage);
await fit(await readFrames(process.argv[2], { onProgress }), { onProgress });
enter('Done');
console.log(JSON.stringify(seconds));

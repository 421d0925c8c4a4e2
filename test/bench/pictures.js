// Megapixels decoded for each second of CPU time, ffmpeg's excepted: node test/bench/pictures.js FILM...
import { openFilm } from '../../dist/src/formats/pictures/index.js';
import { fileSource } from '../../dist/src/node/file-source.js';
import { listFiles } from '../../dist/src/node/list-files.js';

for (const name of process.argv.slice(2)) {
  const start = process.cpuUsage();
  const film = await openFilm((await listFiles([name], [])).map(({ path }) => fileSource(path)));
  let count = 0;
  for await (const { pixels } of film.pictures()) count += pixels.length;
  const { user, system } = process.cpuUsage(start);
  const peak = Math.round(process.resourceUsage().maxRSS / 1024);
  console.log(
    `${name}: ${film.format}, ${film.count} pictures, ${Math.round(count / (user + system))} Mpx/s, peak ${peak} MB`,
  );
  for (const line of [...film.notes, ...film.warnings.map(({ message }) => message)]) console.log(`  ${line}`);
}

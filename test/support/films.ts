import { blobSource } from '../../src/browser/blob-source.js';
import { openFilm } from '../../src/formats/pictures/index.js';
import { fileSource } from '../../src/node/file-source.js';

/** A film with all its pictures, from paths or, as in a browser, from bytes. */
export async function readFilm(files, options = {}) {
  const sources = [files]
    .flat()
    .map((file, i) =>
      typeof file === 'string' ? fileSource(file) : blobSource(new Blob([file]), file.name ?? `film${i}`),
    );
  const film = await openFilm(sources, options);
  const pictures = [];
  for await (const picture of film.pictures()) pictures.push(picture);
  await film.close();
  return { ...film, pictures, codes: film.warnings.map(({ code }) => code) };
}

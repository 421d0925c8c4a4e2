/** One file of a film. It is open only while it is held, since a film may have many thousands. */
import { InputError } from '../../base/errors.js';
import type { ByteSource, RandomAccess } from '../input.js';
import type { FilmSettings } from './options.js';
import type { Stack } from './stack.js';

const MAX_PIXELS = 2 ** 26;
/** The most that one picture may take, packed or unpacked. */
const MAX_PICTURE_BYTES = 2 ** 28;
export const MAX_PLANES = 2 ** 21;

/** Headers are read in blocks of this size, since one field tends to follow another. */
const BLOCK_BYTES = 2 ** 12;

export type OpenStack = (file: PictureFile, settings: FilmSettings) => Promise<Stack>;

/** What a platform can add to the portable decoders. */
export interface NativeDecoders {
  /** Unpacks a zlib stream of at most `size` bytes, or throws. */
  inflate?(packed: Uint8Array, size: number): Uint8Array;
  openVideo?: OpenStack;
}

export type PictureSource = ByteSource & { decoders?(): Promise<NativeDecoders> };

export class Damaged extends InputError {
  constructor(
    readonly file: string,
    readonly fault: string,
    remedy = 'Copy or save it again.',
  ) {
    super(`${file} is damaged: ${fault}. ${remedy}`);
  }
}

export class PictureFile {
  readonly name: string;
  size = 0;
  private access?: Promise<RandomAccess>;
  private closed?: Promise<void>;
  private holders = 0;
  private block?: { offset: number; bytes: Uint8Array };

  constructor(private readonly source: PictureSource) {
    this.name = source.name;
  }

  /** Opens the file. Call `release` afterwards, even if this fails. */
  async hold(): Promise<void> {
    if (this.holders++ === 0) this.access = this.open();
    await this.access;
  }

  async release(): Promise<void> {
    if (--this.holders > 0) return;
    this.block = undefined;
    this.closed = this.source.close?.();
    await this.closed;
  }

  private async open(): Promise<RandomAccess> {
    await this.closed;
    const access = await this.source.randomAccess?.().catch((error: Error) => {
      throw new InputError(`Cannot read ${this.name}: ${error.message}.`);
    });
    if (!access) throw new InputError(`A film is read more than once, and ${this.name} cannot be. Save it as a file.`);
    this.size = access.size;
    return access;
  }

  checkRange(offset: number, length: number): void {
    if (!Number.isSafeInteger(offset + length) || offset < 0 || length < 0)
      throw this.damaged('an offset is impossible');
    const missing = offset + length - this.size;
    if (missing > 0) throw this.damaged(`it is cut short, by at least ${missing} ${missing > 1 ? 'bytes' : 'byte'}`);
  }

  /** Bytes that the caller may change. */
  async read(offset: number, length: number): Promise<Uint8Array> {
    this.checkRange(offset, length);
    if (length > MAX_PICTURE_BYTES) throw this.tooLarge(`a part of ${length} bytes`);
    const bytes = await (await (this.access as Promise<RandomAccess>)).read(offset, length);
    return new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  /** Bytes of a header, which the caller must not change. */
  async peek(offset: number, length: number): Promise<Uint8Array> {
    this.checkRange(offset, length);
    let { block } = this;
    if (!block || offset < block.offset || offset + length > block.offset + block.bytes.length) {
      block = { offset, bytes: await this.read(offset, Math.max(length, Math.min(BLOCK_BYTES, this.size - offset))) };
      this.block = block;
    }
    return block.bytes.subarray(offset - block.offset, offset - block.offset + length);
  }

  /** Refuses a picture by its header, before any memory is taken for it. */
  checkPicture(width: number, height: number, bytesPerPixel: number): void {
    if (![width, height].every((side) => Number.isInteger(side) && side > 0))
      throw this.damaged(`it gives a picture ${width} × ${height} pixels`);
    if (width * height > MAX_PIXELS || width * height * bytesPerPixel > MAX_PICTURE_BYTES)
      throw this.tooLarge(`a picture of ${width} × ${height} pixels`);
  }

  checkPlaneCount(count: number): void {
    if (count > MAX_PLANES)
      throw new InputError(`${this.name} claims more than ${MAX_PLANES} pictures, which is the limit. Split the film.`);
  }

  private tooLarge(what: string): InputError {
    return new InputError(
      `${this.name} claims ${what}, which is too large: the limits are 8192 × 8192 pixels and 256 MB a picture. If it is sound, crop or bin it.`,
      { code: 'too-large' },
    );
  }

  damaged(fault: string): Damaged {
    return new Damaged(this.name, fault);
  }

  /** For a sound file of a variety that is not read. */
  unsupported(what: string): InputError {
    return new InputError(`${this.name} ${what}, which is not read. Open it in Fiji, and save it as TIFF.`);
  }

  /** Unpacks a zlib stream of at most `size` bytes. */
  async inflate(packed: Uint8Array, size: number): Promise<Uint8Array> {
    const inflate = (await this.source.decoders?.())?.inflate ?? (await import('./zlib.js')).inflate;
    try {
      return inflate(packed, size);
    } catch {
      throw this.damaged('its compressed pixels do not unpack to the size of the picture, or fail their checksum');
    }
  }

  async openVideo(settings: FilmSettings): Promise<Stack> {
    const open = (await this.source.decoders?.())?.openVideo;
    if (open) return open(this, settings);
    throw new InputError(
      `${this.name} is compressed video, which only the pairfit command reads. Convert it to pictures: ffmpeg -i FILE -fps_mode passthrough frame%06d.png`,
    );
  }
}

import type { DecodedText } from './encoding.js';
import { NoteFile } from './note-file.js';

/** Keeping smaller files saves little time, and a pass over a whole vault would leave their parses for the collector. */
const LARGE_BYTES = 256 * 1024;
/** The file used last is kept even if it is larger. */
const KEPT_BYTES = 4 * 1024 * 1024;

/** The latest version of the large files that were used last, so that an edit to one costs about what it changes. */
export class LargeFiles {
  private readonly kept = new Map<string, NoteFile>();

  constructor(private readonly limits: { nesting: number }) {}

  /** The file with these bytes. It is never out of date: a kept version is returned only if its bytes are the same. */
  of(path: string, bytes: Uint8Array, decoded?: DecodedText): NoteFile {
    if (bytes.length < LARGE_BYTES) return new NoteFile(path, bytes, this.limits, { decoded });
    const earlier = this.kept.get(path);
    const isSame = earlier !== undefined && Buffer.compare(earlier.bytes, bytes) === 0;
    const file = isSame ? earlier : new NoteFile(path, bytes, this.limits, { decoded, earlier });
    this.kept.delete(path);
    this.kept.set(path, file);
    let size = 0;
    for (const [other, { bytes: held }] of [...this.kept].reverse())
      if ((size += held.length) > KEPT_BYTES && other !== path) this.kept.delete(other);
    return file;
  }
}

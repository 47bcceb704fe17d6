import { existsSync, readFileSync, readdirSync } from 'node:fs';
import type { Limits } from '../../config/schema.js';
import { PalaceError } from '../../core/errors.js';
import { type DecodedText, decodeText } from '../../core/markdown/encoding.js';
import { LargeFiles } from '../../core/markdown/large-files.js';
import { NoteFile } from '../../core/markdown/note-file.js';
import { type Masks, masked } from '../../core/masks.js';
import { fileName, folderOf, isMarkdownPath, joinPath } from '../../core/paths.js';
import { diskError, retryWhileInUse, tooLarge } from '../system/index.js';
import type { VaultPaths } from './paths.js';

export { NoteFile, diskError };

export function missing(path: string): PalaceError {
  return new PalaceError('not_found', `There is no file at ${path}. Find it with palace_recall or palace_list.`, {
    path,
  });
}

export function notEditable(path: string): PalaceError {
  const way = 'Edit it in its own program, or write a note that links to it.';
  return new PalaceError('unsupported', `${path} is a document, which Palace reads and never changes. ${way}`, {
    path,
  });
}

/** Reads a vault's files from the disk, as far as its settings let them be seen. */
export class VaultFiles {
  private readonly large: LargeFiles;

  constructor(
    private readonly paths: VaultPaths,
    private readonly limits: Limits,
    readonly ignoreKey: string,
    private readonly masks: () => Masks = () => ({}),
  ) {
    this.large = new LargeFiles(limits);
  }

  /** `path` is spelt as on the disk, as `vault.find` and the index give it. */
  read(path: string): NoteFile {
    const file = this.tryRead(path);
    if (!file) throw missing(path);
    return file;
  }

  /** Undefined for a file that is absent or out of sight. */
  tryRead(path: string): NoteFile | undefined {
    const stats = this.paths.stat(path);
    if (!stats?.isFile() || this.paths.onDisk(path) !== path || !this.paths.isVisible(path)) return undefined;
    this.assertSize(path, stats.size);
    const file = this.shown(path);
    return file.hidesItself(this.ignoreKey) ? undefined : file;
  }

  /** A file with no check of rights. Only a read-only one is masked, so a mask is never written back. */
  shown(path: string): NoteFile {
    return this.wrap(path, masked(this.bytes(path), this.paths.isReadOnly(path) ? this.masks()[path] : undefined));
  }

  /** Whether some version of a note asks to be left out, by this vault's key or by that of a vault inside it. */
  hides(file: NoteFile): boolean {
    return [this.ignoreKey, ...this.paths.nestedIgnoreKeys(file.path)].some((key) => file.hidesItself(key));
  }

  /** Whether a tool may show this path or what it once held. An absent file counts as visible. */
  isVisible(path: string): boolean {
    if (!this.paths.isVisible(path)) return false;
    const stats = isMarkdownPath(path) ? this.paths.stat(path) : undefined;
    if (!stats?.isFile() || stats.size > this.limits.note_bytes) return true;
    return !this.wrap(path, this.bytes(path)).hidesItself(this.ignoreKey);
  }

  /** The names of the folders in a folder, with the empty ones that the index does not know. */
  foldersIn(folder: string): string[] {
    return readdirSync(this.paths.absolute(folder), { withFileTypes: true })
      .filter((entry) => !entry.isFile())
      .map((entry) => joinPath(folder, entry.name))
      .filter((path) => this.paths.isFolder(path) && this.paths.isVisible(path))
      .sort();
  }

  /** Whether iCloud has put a placeholder where the file was. */
  isInCloud(path: string): boolean {
    return this.paths.stat(joinPath(folderOf(path), `.${fileName(path)}.icloud`)) !== undefined;
  }

  /** A JSON file of Obsidian's, such as `app.json`; undefined if it is absent or invalid. */
  obsidianConfig(name: string): unknown {
    try {
      const file = this.paths.absolute(`.obsidian/${name}`);
      // Each recall asks, and an error takes long to make.
      return existsSync(file) ? JSON.parse(decodeText(readFileSync(file)).text) : undefined;
    } catch {
      return undefined;
    }
  }

  /** A file's bytes with no check of rights: for the indexer and the writer only. */
  bytes(path: string): Buffer {
    try {
      return retryWhileInUse(() => readFileSync(this.paths.absolute(path)), /EBUSY/);
    } catch (error) {
      throw diskError(`read ${path}`, error);
    }
  }

  wrap(path: string, bytes: Uint8Array, decoded?: DecodedText): NoteFile {
    return this.large.of(path, bytes, decoded);
  }

  assertSize(path: string, size: number): void {
    if (size > this.limits.note_bytes) throw tooLarge(path, size, this.limits.note_bytes);
  }
}

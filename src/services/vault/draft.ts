import { PalaceError } from '../../core/errors.js';
import { type DecodedText, encodeEdit, encodeText } from '../../core/markdown/encoding.js';
import { fileName, fold, folderOf, joinPath } from '../../core/paths.js';
import { type Splice, appendBlock, applySplices } from '../../core/splice.js';
import { Job } from '../system/index.js';
import { type Address, type FileView, findAddress } from './address.js';
import { type NoteFile, missing, notEditable } from './files.js';
import { numbered, usable } from './new-names.js';
import { Stage } from './stage.js';
import { changedMeanwhile, sameBytes } from './steps.js';
import type { ReadableVault } from './readable-vault.js';
import { formatOf } from '../../core/documents.js';

export const TRASH = '.trash';
export const ATTRIBUTES = '.gitattributes';

/**
 * A change set in the making. Reads see what has been staged so far; nothing reaches the disk until the writer
 * commits the whole. Paths may be written in any case or Unicode form.
 */
export class Draft implements FileView {
  readonly stage: Stage;
  /** The hash of each file as it was first read, for `if_match`. */
  readonly seen = new Map<string, string>();
  /** The change that this one undoes. */
  undoes?: string;
  /** Kept in the journal for an undo, as JSON. Put paths here, and no text of notes. */
  readonly details: Record<string, unknown> = {};
  private readonly versions = new Map<string, NoteFile>();

  constructor(
    readonly vault: ReadableVault,
    /** A plan that goes through many files takes each as a step of this. */
    readonly job = new Job(),
  ) {
    this.stage = new Stage(vault);
  }

  /** Files that this draft has created, edited or moved, which the index does not know as they now are. */
  added(): string[] {
    return this.stage.added().filter((path) => !path.startsWith(`${TRASH}/`) && !path.endsWith(ATTRIBUTES));
  }

  fileAt(given: string): string | undefined {
    const path = this.spell(given);
    if (!this.stage.isFile(path)) return undefined;
    const source = this.stage.sourceOf(path);
    return source === undefined || this.versions.has(path) || this.vault.files.isVisible(source) ? path : undefined;
  }

  /** Whether anything, even out of sight, has this path. */
  isTaken(given: string): boolean {
    const path = this.spell(given);
    return this.stage.isFile(path) || this.stage.isFolder(path) || this.vault.files.isInCloud(path);
  }

  /** `path`, or else `Name 2.md`, `Name 3.md` and so on. */
  freePath(given: string): string {
    return numbered(this.spell(given), (path) => this.isTaken(path));
  }

  find(address: string): Address {
    return findAddress(this.vault, this, address);
  }

  read(path: string): NoteFile {
    const file = this.tryRead(path);
    if (!file) throw missing(path);
    return file;
  }

  tryRead(given: string): NoteFile | undefined {
    const path = this.spell(given);
    if (!this.stage.isFile(path)) return undefined;
    const known = this.versions.get(path);
    if (known) return known;
    const source = this.stage.sourceOf(path);
    const onDisk = source === undefined ? undefined : this.vault.files.tryRead(source);
    if (onDisk && !this.seen.has(onDisk.path)) this.seen.set(onDisk.path, onDisk.hash);
    const bytes = source === undefined ? this.stage.bytes(path) : onDisk?.bytes;
    return bytes ? this.remember(onDisk?.path === path ? onDisk : this.vault.files.wrap(path, bytes)) : undefined;
  }

  /** Never overwrites. Missing folders are made. */
  create(given: string, content: string | Uint8Array): NoteFile {
    const path = this.claim(this.spell(given));
    return this.put(path, null, typeof content === 'string' ? encodeText(content, 'utf-8') : content);
  }

  /** Edits `file`, which must be the latest version that this draft returned, and returns the next. */
  splice(file: NoteFile, splices: readonly Splice[]): NoteFile {
    const text = applySplices(file.text, splices);
    if (text === file.text) return file;
    const { path } = file;
    this.vault.paths.assertWritable(path);
    if (formatOf(path)) throw notEditable(path);
    if (!sameBytes(this.read(path).bytes, file.bytes)) throw changedMeanwhile(path);
    if (!file.exact) {
      throw new PalaceError(
        'unsupported',
        `${path} holds bytes that are not valid text, and an edit would lose them. Save it as UTF-8 first.`,
        { path },
      );
    }
    const from = splices.reduce((first, { start }) => Math.min(first, start), Infinity);
    const bytes = encodeEdit(file, text, from);
    // Only plain UTF-8 is sure to be read back as it was written.
    const isPlain = file.encoding === 'utf-8' && !text.startsWith('\ufeff') && !bytes.includes(0);
    return this.put(path, file.bytes, bytes, isPlain ? { text, encoding: file.encoding, exact: true } : undefined);
  }

  /** Adds a block at the end of a note, in its own line endings. */
  append(file: NoteFile, block: string): NoteFile {
    return this.splice(file, [appendBlock(file.text, block)]);
  }

  /** Gives a file these bytes, or with null removes it. It checks no rights. */
  putBack(path: string, now: Uint8Array | null, bytes: Uint8Array | null): void {
    if (now && !path.endsWith(ATTRIBUTES) && this.stage.sourceOf(path) === path) this.tryRead(path);
    this.stage.write(path, now, bytes);
    this.versions.delete(path);
  }

  /** Moves one file, and rewrites no links. Returns the new path. */
  move(from: string, to: string): string {
    const path = this.release(from);
    const target = this.spell(to);
    const respelt = joinPath(folderOf(target), fileName(this.vault.paths.clean(to)));
    if (respelt === path) return path;
    // A change of case alone finds the file itself at the target.
    const destination = target === path && fold(respelt) === fold(path) ? respelt : this.claim(target);
    this.stage.rename(path, destination);
    this.versions.delete(destination);
    return destination;
  }

  /** Moves one file to the vault's trash, under the folders it was in. Returns its path there. */
  trash(given: string): string {
    const path = this.release(given);
    if (this.vault.paths.stat(TRASH)?.isDirectory() === false) {
      throw new PalaceError(
        'forbidden_path',
        `${TRASH} is not a plain folder, so nothing can be put there. Rename or remove it.`,
      );
    }
    const target = numbered(
      `${TRASH}/${path}`,
      (other) => this.stage.isFile(other) || this.vault.paths.stat(other) !== undefined,
    );
    this.stage.rename(path, target);
    return target;
  }

  makeFolder(given: string): void {
    const path = this.spell(given);
    this.vault.paths.assertWritable(path);
    this.stage.makeFolder(usable(path, this.vault.host.platform, this.stage));
  }

  /** Removes a folder if the change leaves it empty. */
  removeFolder(given: string): void {
    const path = this.spell(given);
    this.vault.paths.assertWritable(path);
    this.stage.removeFolder(path);
  }

  private spell(given: string): string {
    return this.stage.spell(this.vault.paths.clean(given));
  }

  private claim(path: string): string {
    this.vault.paths.assertWritable(path);
    if (this.isTaken(path))
      throw new PalaceError('already_exists', `${path} already exists. Edit it, or choose another path.`, { path });
    return usable(path, this.vault.host.platform, this.stage);
  }

  private release(given: string): string {
    const path = this.fileAt(given);
    if (path === undefined) throw missing(given);
    this.vault.paths.assertWritable(path);
    if (/\.(md|canvas|base)$/i.test(path) && (this.vault.paths.stat(path)?.size ?? 0) <= this.vault.limits.note_bytes)
      this.tryRead(path);
    this.versions.delete(path);
    return path;
  }

  private put(path: string, before: Uint8Array | null, after: Uint8Array, decoded?: DecodedText): NoteFile {
    this.vault.files.assertSize(path, after.length);
    this.stage.write(path, before, after);
    return this.remember(this.vault.files.wrap(path, after, decoded));
  }

  private remember(file: NoteFile): NoteFile {
    // A change to thousands of notes reads each once. What is kept for long is also slow to be collected.
    if (this.versions.size > (this.seen.size > 1000 ? 5 : 200)) this.versions.clear();
    this.versions.set(file.path, file);
    return file;
  }
}

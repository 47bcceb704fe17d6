import { isUtf8 } from 'node:buffer';
import { createRequire } from 'node:module';
import type Iconv from 'iconv-lite';
import type * as Detector from 'jschardet';
import { PalaceError } from '../errors.js';
import { cut } from '../tokens.js';

export type Encoding = `utf-${'8' | '16le' | '16be'}${'' | '-bom'}` | 'windows-1252';

/** By the detector's names. The byte order is left to iconv-lite. */
const DETECTED: Record<string, Encoding> = {
  'utf-8': 'utf-8',
  'utf-8-sig': 'utf-8-bom',
  'utf-16': 'utf-16le-bom',
  'utf-16-le': 'utf-16le',
  'utf-16-be': 'utf-16le',
  cp1252: 'windows-1252',
};

export interface DecodedText {
  /** Without a BOM. */
  text: string;
  encoding: Encoding;
  /** Whether encoding `text` gives the same bytes back. If not, an edit would damage the file. */
  exact: boolean;
}

/** Both libraries are loaded for the first file that is not plain UTF-8. */
const load = createRequire(import.meta.url);
const iconv = (): typeof Iconv => load('iconv-lite') as typeof Iconv;
const charset = (encoding: Encoding): Iconv.Encoding => encoding.replace('-bom', '');
const bytesOf = (text: string, encoding: Encoding): Buffer =>
  iconv().encode(text, charset(encoding), { addBOM: encoding.endsWith('-bom') });

export function decodeText(bytes: Uint8Array): DecodedText {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  const encoding = encodingOf(buffer);
  if (encoding === 'utf-8') return { text: buffer.toString(), encoding, exact: isUtf8(buffer) };
  const text = iconv().decode(buffer, charset(encoding));
  return { text, encoding, exact: buffer.equals(bytesOf(text, encoding)) };
}

export function encodeText(text: string, encoding: Encoding): Uint8Array {
  if (encoding.startsWith('utf-8') && !text.isWellFormed()) {
    const problem = 'The text holds half of a surrogate pair, such as a cut emoji, which UTF-8 cannot store.';
    throw new PalaceError('invalid_argument', `${problem} Remove it and try again.`);
  }
  if (encoding === 'utf-8') return Buffer.from(text);
  const bytes = bytesOf(text, encoding);
  const back = iconv().decode(bytes, charset(encoding));
  if (back === text) return bytes;
  const lost = [...text].find((char) => !back.includes(char));
  const problem = `The file is not UTF-8, and its encoding (read as Windows-1252) cannot hold "${lost}".`;
  throw new PalaceError('unsupported', `${problem} Save it as UTF-8, or leave that character out.`);
}

/** The same for the next version of a file, which has its text up to `from`. Those bytes are not encoded again. */
export function encodeEdit(file: DecodedText & { bytes: Uint8Array }, text: string, from: number): Uint8Array {
  if (file.encoding !== 'utf-8' || !file.exact || from < text.length / 2) return encodeText(text, file.encoding);
  const start = cut(file.text, 0, from).length;
  const kept = file.bytes.subarray(0, file.bytes.length - Buffer.byteLength(file.text.slice(start)));
  return Buffer.concat([kept, encodeText(text.slice(start), 'utf-8')]);
}

function encodingOf(bytes: Buffer): Encoding {
  // Nearly every note is plain UTF-8, and needs no detector.
  if (isUtf8(bytes) && !bytes.includes(0)) return bytes.toString('utf8', 0, 3) === '\ufeff' ? 'utf-8-bom' : 'utf-8';
  const { encoding } = (load('jschardet') as typeof Detector).chardet.detect(bytes, {
    includeEncodings: Object.keys(DETECTED),
    noMatchEncoding: 'utf-8',
    compatNames: false,
    maxBytes: bytes.length,
  });
  const found = DETECTED[encoding ?? 'utf-8'] ?? 'utf-8';
  // The detector has one name for both byte orders after a BOM, and mistakes the order of a short text without one.
  const isBigEndian = found.includes('16') && iconv().decode(bytes, 'utf-16') !== iconv().decode(bytes, 'utf-16le');
  return isBigEndian ? (found.replace('le', 'be') as Encoding) : found;
}

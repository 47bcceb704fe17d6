import { readSync } from 'node:fs';

interface Entry {
  dtype: string;
  shape: number[];
  data_offsets: [number, number];
}

const MAX_HEADER_BYTES = 16 * 1024 * 1024;
/** The bytes of one number. */
const WIDTHS: Record<string, number | undefined> = { F32: 4, BF16: 2 };

/** Reads weights by name from an open file: 8 bytes of header length, a JSON header, then the numbers. */
export class Safetensors {
  private readonly entries: Record<string, Entry>;
  private readonly start: number;

  constructor(private readonly descriptor: number) {
    const length = Number(this.read(0, 8).readBigUInt64LE());
    if (length > MAX_HEADER_BYTES) throw new Error('it is not a safetensors file');
    this.entries = JSON.parse(this.read(8, length).toString()) as Record<string, Entry>;
    this.start = 8 + length;
  }

  shape(name: string): number[] {
    return this.entry(name).shape;
  }

  /** All of a tensor, or `count` numbers from `offset`. */
  floats(name: string, offset = 0, count?: number): Float32Array {
    const {
      dtype,
      data_offsets: [from, to],
    } = this.entry(name);
    const width = WIDTHS[dtype];
    if (!width) throw new Error(`${name} is stored as ${dtype}, and only F32 and BF16 are supported`);
    const { buffer } = this.read(this.start + from + offset * width, count === undefined ? to - from : count * width);
    if (dtype === 'F32') return new Float32Array(buffer);
    // A BF16 is the upper half of an F32.
    return new Float32Array(new Uint32Array(new Uint16Array(buffer)).map((half) => half << 16).buffer);
  }

  // A model with a head keeps its encoder under a prefix.
  private find(name: string): Entry | undefined {
    return this.entries[name] ?? this.entries[`bert.${name}`] ?? this.entries[`roberta.${name}`];
  }

  private entry(name: string): Entry {
    const entry = this.find(name);
    if (!entry) throw new Error(`it lacks the weights ${name}`);
    return entry;
  }

  private read(position: number, length: number): Buffer {
    const bytes = Buffer.alloc(length);
    if (readSync(this.descriptor, bytes, 0, length, position) < length) throw new Error('the file is cut short');
    return bytes;
  }
}

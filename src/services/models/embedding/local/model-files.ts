import { once } from 'node:events';
import { existsSync, readFileSync, rmSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { isAbsolute, join } from 'node:path';
import { Worker } from 'node:worker_threads';
import { PalaceError, messageOf } from '../../../../core/errors.js';
import { contentHash } from '../../../../core/hash.js';
import { type BertConfig, isPlainBert } from '../convert/bert.js';
import { download } from './download.js';
import { PINNED } from './pinned.js';

const DEFAULT_MIRROR = 'https://huggingface.co';

export interface ModelSource {
  /** `owner/name` on the hub, or the absolute path of a folder with the same layout. */
  model: string;
  /** Where downloads are kept. */
  cache: string;
  mirror?: string;
  /** Whether to prefer 8-bit weights. Default true. */
  quantized?: boolean;
  onProgress?(progress: DownloadProgress): void;
}

export interface DownloadProgress {
  file: string;
  received: number;
  total?: number;
}

export interface ModelFiles {
  weights: string;
  tokenizer: string;
}

const TOKENIZER = 'tokenizer.json';
const CONFIG = 'config.json';
const QUANTIZED = 'onnx/model_quantized.onnx';
const FULL = 'onnx/model.onnx';
const BARE = 'model.safetensors';

const folderOf = ({ model, cache }: ModelSource) => (isAbsolute(model) ? model : join(cache, model));
const weightNames = ({ quantized = true }: ModelSource) => (quantized ? [QUANTIZED, BARE, FULL] : [FULL, BARE]);

/** Where bare weights go once converted. A user's folder is never written to, and may change. */
function convertedFile({ model, cache, quantized = true }: ModelSource): string {
  const name = `palace-${quantized ? 'q8' : 'f32'}.onnx`;
  if (!isAbsolute(model)) return join(cache, model, name);
  if (existsSync(join(model, name))) return join(model, name);
  const bare = statSync(join(model, BARE), { throwIfNoEntry: false });
  return join(cache, 'converted', contentHash(`${model} ${bare?.size} ${bare?.mtimeMs}`), name);
}

function isConvertible(folder: string): boolean {
  try {
    return isPlainBert(JSON.parse(readFileSync(join(folder, CONFIG), 'utf8')) as BertConfig);
  } catch {
    return false;
  }
}

/** The model's files, if they are on this machine and ready to run. */
export function findModel(source: ModelSource): ModelFiles | undefined {
  const folder = folderOf(source);
  const tokenizer = join(folder, TOKENIZER);
  if (!existsSync(tokenizer)) return undefined;
  for (const name of weightNames(source)) {
    const places =
      name === BARE ? [convertedFile(source)] : [join(folder, name), join(folder, name.replace('onnx/', ''))];
    const weights = places.find(existsSync);
    if (weights) return { weights, tokenizer };
    if (name === BARE && existsSync(join(folder, BARE)) && isConvertible(folder)) break;
  }
  return undefined;
}

export async function obtainModel(source: ModelSource, signal: AbortSignal): Promise<ModelFiles> {
  const { model, mirror = DEFAULT_MIRROR } = source;
  if (!findModel(source) && !isAbsolute(model)) await downloadModel(source, signal);
  if (!findModel(source) && existsSync(join(folderOf(source), BARE))) await convert(source);
  const files = findModel(source);
  if (files) return files;
  const place = isAbsolute(model)
    ? `The folder ${model} holds no model`
    : `${new URL(mirror).host} has no usable model ${model}`;
  const needed = `${TOKENIZER} with ${FULL}, or with the ${CONFIG} and ${BARE} of a BERT or RoBERTa`;
  throw new PalaceError(
    'unavailable',
    `${place}: it takes ${needed}. Check PALACE_EMBED_MODEL and PALACE_EMBED_MIRROR.`,
  );
}

async function downloadModel(source: ModelSource, signal: AbortSignal): Promise<void> {
  const { model, mirror = DEFAULT_MIRROR } = source;
  const folder = folderOf(source);
  const pinned = PINNED[model];
  const from = (revision: string, file: string) =>
    download({
      url: `${mirror.replace(/\/+$/, '')}/${model}/resolve/${revision}/${file}`,
      file: join(folder, file),
      sha256: pinned?.sha256[file],
      signal,
      onProgress: (received, total) => source.onProgress?.({ file, received, total }),
    });
  // A mirror may hold the main branch only. The checksums still apply.
  const get = async (file: string) => (pinned && (await from(pinned.revision, file))) || from('main', file);
  try {
    if (!(await get(TOKENIZER))) return;
    for (const name of weightNames(source).filter((name) => !pinned || name in pinned.sha256)) {
      if (name === BARE && !((await get(CONFIG)) && isConvertible(folder))) continue;
      if (findModel(source) || (await get(name))) return;
    }
  } catch (error) {
    const cause = messageOf(error instanceof Error && error.cause ? error.cause : error);
    throw new PalaceError(
      'unavailable',
      `The model ${model} could not be downloaded from ${new URL(mirror).host} (${cause}). Go online once, ` +
        'set PALACE_EMBED_MIRROR to a mirror, or set PALACE_EMBED_MODEL to a folder that holds the model.',
    );
  }
}

async function convert(source: ModelSource): Promise<void> {
  const workerData = {
    source: join(folderOf(source), BARE),
    target: convertedFile(source),
    quantized: source.quantized ?? true,
  };
  try {
    await once(
      new Worker(createRequire(import.meta.url).resolve('#workers/convert'), { workerData, execArgv: [] }),
      'exit',
    );
    if (!isAbsolute(source.model)) rmSync(workerData.source, { force: true });
  } catch (error) {
    // Another process may have converted it first, and removed the download.
    if (findModel(source)) return;
    const remedy = 'Delete the file to fetch it again, or set PALACE_EMBED_MODEL to a model published as ONNX.';
    throw new PalaceError('unavailable', `${workerData.source} could not be converted: ${messageOf(error)}. ${remedy}`);
  }
}

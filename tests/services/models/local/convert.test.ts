import { expect, test } from 'vitest';
import { LocalEmbedder } from '../../../../src/services/models/embedding/local/local-embedder.js';
import { temporaryFolder } from '../../../support/folders.js';

const SIZE = 8;
const WORDS = ['[UNK]', '[PAD]', 'tide', 'pier', 'rope'];
const TOKENIZER = {
  added_tokens: [],
  normalizer: null,
  pre_tokenizer: { type: 'Whitespace' },
  post_processor: null,
  decoder: null,
  model: { type: 'WordPiece', unk_token: '[UNK]', vocab: Object.fromEntries(WORDS.map((word, id) => [word, id])) },
};

/** Sixteenths, which BF16 holds exactly. They depend on the name alone. */
function numbers(name: string, count: number) {
  let seed = [...name].reduce((sum, letter) => (sum * 31 + letter.charCodeAt(0)) % 65_521, 1);
  return Array.from({ length: count }, () => (((seed = (seed * 75 + 74) % 65_537) % 31) - 15) / 16);
}

/** An encoder of one layer, whose table of positions begins with `unused` rows of other numbers. */
function modelFolder(type: string, dtype: 'F32' | 'BF16', unused: number) {
  const layers = ['attention.self.query', 'attention.self.key', 'attention.self.value', 'attention.output.dense'];
  const shapes = [
    ...['word', 'position', 'token_type'].map((kind) => [`embeddings.${kind}_embeddings.weight`, 16, SIZE] as const),
    ...[...layers, 'intermediate.dense', 'output.dense'].flatMap((layer) => [
      [`encoder.layer.0.${layer}.weight`, SIZE, SIZE] as const,
      [`encoder.layer.0.${layer}.bias`, SIZE] as const,
    ]),
    ...['embeddings', 'encoder.layer.0.attention.output', 'encoder.layer.0.output'].flatMap((part) =>
      ['weight', 'bias'].map((kind) => [`${part}.LayerNorm.${kind}`, SIZE] as const),
    ),
  ];
  const [header, data] = [{}, [] as Buffer[]];
  let offset = 0;
  for (const [name, rows, columns] of shapes) {
    const extra = name.includes('position') ? unused : 0;
    const floats = Float32Array.from([...numbers('unused', extra * SIZE), ...numbers(name, rows * (columns ?? 1))]);
    const stored = dtype === 'F32' ? floats : Uint16Array.from(new Uint32Array(floats.buffer), (bits) => bits >>> 16);
    data.push(Buffer.from(stored.buffer));
    const shape = columns ? [rows + extra, columns] : [rows];
    header[name] = { dtype, shape, data_offsets: [offset, (offset += stored.byteLength)] };
  }
  const json = Buffer.from(JSON.stringify(header));
  const config = { model_type: type, num_hidden_layers: 1, num_attention_heads: 2, layer_norm_eps: 1e-12 };
  return temporaryFolder({
    'tokenizer.json': JSON.stringify(TOKENIZER),
    'config.json': JSON.stringify({ ...config, pad_token_id: 1 }),
    'model.safetensors': Buffer.concat([Buffer.from(BigUint64Array.of(BigInt(json.length)).buffer), json, ...data]),
  });
}

async function vectorBy(model: string) {
  const embedder = new LocalEmbedder({ model, cache: temporaryFolder(), quantized: false });
  try {
    return await embedder.query('tide pier rope');
  } finally {
    await embedder.close();
  }
}

test('a RoBERTa in BF16 is the BERT whose positions begin after the padding token', async () => {
  const bert = await vectorBy(modelFolder('bert', 'F32', 0));
  expect(await vectorBy(modelFolder('xlm-roberta', 'BF16', 2))).toEqual(bert);
  expect(await vectorBy(modelFolder('bert', 'BF16', 2))).not.toEqual(bert);
});

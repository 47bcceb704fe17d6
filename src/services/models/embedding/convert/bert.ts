// Most sentence models are BERT encoders, published as bare weights. This lays the encoder's graph over them.
import { ELEMENT, OnnxGraph } from './onnx-graph.js';
import type { Safetensors } from './safetensors.js';

/** From the model's config.json. */
export interface BertConfig {
  model_type?: string;
  hidden_act?: string;
  position_embedding_type?: string;
  pad_token_id?: number;
  num_hidden_layers: number;
  num_attention_heads: number;
  layer_norm_eps: number;
}

// Seven bits: on x86 without VNNI, ONNX Runtime adds pairs of products in 16 bits, which eight would overflow.
const WEIGHT_RANGE = 63;
const BYTE_RANGE = 127;
/** The same encoder, but its positions count on from the id of the padding token. */
const ROBERTA = ['roberta', 'xlm-roberta'];

export function isPlainBert({
  model_type = '',
  hidden_act = 'gelu',
  position_embedding_type = 'absolute',
}: BertConfig): boolean {
  return ['bert', ...ROBERTA].includes(model_type) && hidden_act === 'gelu' && position_embedding_type === 'absolute';
}

export function bertGraph(config: BertConfig, weights: Safetensors, quantized: boolean): Uint8Array[] {
  if (!isPlainBert(config))
    throw new Error(`it is of type ${config.model_type}, and only plain BERT and RoBERTa are supported`);
  return new Bert(config, weights, quantized).build();
}

class Bert {
  private readonly graph = new OnnxGraph();
  private readonly bytes = new Map<string, { input: string; peak: string }>();

  constructor(
    private readonly config: BertConfig,
    private readonly weights: Safetensors,
    private readonly quantized: boolean,
  ) {}

  build(): Uint8Array[] {
    const { graph, config } = this;
    const mask = graph.op('Cast', [graph.input('attention_mask')], { to: ELEMENT.int32 });
    let state = this.embeddings(graph.input('input_ids'), graph.input('token_type_ids'));
    for (let i = 0; i < config.num_hidden_layers; i++) state = this.layer(`encoder.layer.${i}`, state, mask);
    return graph.finish(state, 'last_hidden_state');
  }

  private embeddings(ids: string, types: string): string {
    const { graph } = this;
    const length = graph.op('Shape', [ids], { start: 1 });
    const name = 'embeddings.position_embeddings.weight';
    const [rows, size] = this.weights.shape(name) as [number, number];
    const { model_type = '', pad_token_id = 1 } = this.config;
    const first = ROBERTA.includes(model_type) ? pad_token_id + 1 : 0;
    const positions = graph.op('Slice', [
      graph.constant(this.weights.floats(name).subarray(first * size), [rows - first, size]),
      graph.constant(BigInt64Array.of(0n)),
      length,
    ]);
    const segments = graph.op('Gather', [this.tensor('embeddings.token_type_embeddings.weight'), types]);
    return this.addAndNormalise('embeddings', graph.op('Add', [this.words(ids), positions]), segments);
  }

  private words(ids: string): string {
    const { graph } = this;
    const name = 'embeddings.word_embeddings.weight';
    if (!this.quantized) return graph.op('Gather', [this.tensor(name), ids]);
    const { values, scales } = this.quantise(name, BYTE_RANGE);
    const rows = graph.op('Gather', [graph.constant(values, this.weights.shape(name)), ids]);
    const scale = graph.op('Gather', [graph.constant(scales, [scales.length, 1]), ids]);
    return graph.op('Mul', [graph.op('Cast', [rows], { to: ELEMENT.float }), scale]);
  }

  private layer(name: string, input: string, mask: string): string {
    const { graph } = this;
    const projections = ['query', 'key', 'value'].map((part) => `${name}.attention.self.${part}`);
    const biases = graph.constant(
      Float32Array.from(projections.flatMap((part) => [...this.weights.floats(`${part}.bias`)])),
    );
    const heads = { num_heads: this.config.num_attention_heads };
    const context = graph.op(
      'ms.MultiHeadAttention',
      [...projections.map((part) => this.multiply(part, input)), biases, mask],
      heads,
    );
    const attended = this.output(`${name}.attention.output`, context, input);
    const wide = `${name}.intermediate.dense`;
    return this.output(
      `${name}.output`,
      graph.op('ms.BiasGelu', [this.multiply(wide, attended), this.tensor(`${wide}.bias`)]),
      attended,
    );
  }

  private output(name: string, input: string, skip: string): string {
    return this.addAndNormalise(name, this.multiply(`${name}.dense`, input), skip, this.tensor(`${name}.dense.bias`));
  }

  private addAndNormalise(name: string, input: string, skip: string, ...bias: string[]): string {
    const norm = [this.tensor(`${name}.LayerNorm.weight`), this.tensor(`${name}.LayerNorm.bias`)];
    return this.graph.op('ms.SkipLayerNormalization', [input, skip, ...norm, ...bias], {
      epsilon: this.config.layer_norm_eps,
    });
  }

  /** A linear layer without its bias. */
  private multiply(layer: string, x: string): string {
    const { graph } = this;
    const name = `${layer}.weight`;
    if (!this.quantized) return graph.op('MatMul', [x, graph.op('Transpose', [this.tensor(name)])]);
    const [rows, columns] = this.weights.shape(name) as [number, number];
    const { values, scales } = this.quantise(name, WEIGHT_RANGE);
    const matrix = graph.constant(
      values.map((_, at) => values[(at % rows) * columns + Math.floor(at / rows)]!),
      [columns, rows],
    );
    const { input, peak } = this.inBytes(x);
    const product = graph.op('ms.MatMulIntegerToFloat', [
      input,
      matrix,
      this.step(),
      graph.constant(scales),
      this.zero(),
    ]);
    return graph.op('Mul', [product, peak]);
  }

  /**
   * Scales each token by its own peak. The usual single scale for a whole batch would make a passage's vector depend
   * on the passages beside it.
   */
  private inBytes(x: string): { input: string; peak: string } {
    const { graph } = this;
    if (!this.bytes.has(x)) {
      const peak = graph.op('ReduceMax', [graph.op('Abs', [x]), graph.constant(BigInt64Array.of(-1n))]);
      const unit = graph.op('Mul', [x, graph.op('Reciprocal', [peak])]);
      this.bytes.set(x, { input: graph.op('QuantizeLinear', [unit, this.step(), this.zero()]), peak });
    }
    return this.bytes.get(x)!;
  }

  /** Whole numbers within `range`, with a scale for each row. */
  private quantise(name: string, range: number): { values: Int8Array; scales: Float32Array } {
    const [rows, columns] = this.weights.shape(name) as [number, number];
    const values = new Int8Array(rows * columns);
    const scales = new Float32Array(rows);
    for (let r = 0; r < rows; r++) {
      const row = this.weights.floats(name, r * columns, columns);
      const scale = (scales[r] = row.reduce((peak, value) => Math.max(peak, Math.abs(value)), 0) / range || 1);
      for (let c = 0; c < columns; c++) values[r * columns + c] = Math.round(row[c]! / scale);
    }
    return { values, scales };
  }

  private tensor(name: string): string {
    return this.graph.constant(this.weights.floats(name), this.weights.shape(name));
  }

  private step(): string {
    return this.graph.constant(Float32Array.of(1 / BYTE_RANGE), []);
  }

  private zero(): string {
    return this.graph.constant(Uint8Array.of(128), []);
  }
}

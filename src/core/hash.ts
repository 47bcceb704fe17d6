import crypto from 'node:crypto';

/** The hash that callers see and pass back as `if_match`: the first 64 bits of SHA-256, short to save tokens. */
export function contentHash(content: string | Uint8Array): string {
  return sha256(content).slice(0, 16);
}

/** `crypto.hash` is three times as fast on short texts, but Node has it only from 20.12. */
export function sha256(content: string | Uint8Array): string {
  return crypto.hash?.('sha256', content) ?? crypto.createHash('sha256').update(content).digest('hex');
}

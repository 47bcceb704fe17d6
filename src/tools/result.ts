import { type ErrorCode, PalaceError, codeOf, messageOf } from '../core/errors.js';
import { shortenJson } from '../core/shorten-json.js';
import { redactSecrets } from '../core/text/secrets/secrets.js';
import { countTokens, cutToTokens } from '../core/tokens.js';
import { jsonWithin } from './json-budget.js';
import type { OpenPalace } from './open-vault.js';
import { type Receipt, diskError } from '../services/vault/index.js';
import type { Tool } from './tool.js';
import type { Image } from '../services/documents/index.js';

export interface Failure {
  error: { code: ErrorCode; message: string; details: Record<string, unknown> };
}

/** `id` is the address of the file or the page. */
export type ShownImage = Image & { id: string };

export type Data = Record<string, unknown> & Partial<Receipt> & { notices?: string[]; images?: ShownImage[] };

/**
 * `data` is whole, for code. What is sent out keeps to the budget: `json()`, and `text`, which is Markdown or JSON as the
 * settings say. A failure's text is always JSON.
 */
export type CallResult =
  { isError: false; data: Data; json: () => Data; text: string } | { isError: true; data: Failure; text: string };

/** Halves of surrogate pairs are replaced, because some clients reject them even when escaped. */
export function toJson(data: unknown, indent?: number): string {
  const json = JSON.stringify(data, undefined, indent);
  // Only such a half is written as this escape, and a replacer makes all of the writing slow.
  if (!json.includes('\\ud')) return json;
  return JSON.stringify(
    data,
    (_key, value: unknown) => (typeof value === 'string' ? value.toWellFormed() : value),
    indent,
  );
}

export function success(palace: OpenPalace, tool: Tool, input: Record<string, unknown>, whole: Data): CallResult {
  const previews = whole.dry_run && whole.diff !== undefined;
  const data = previews
    ? {
        ...whole,
        diff: within(whole.diff ?? '', palace.settings.limits.result_tokens, 'Narrow the call to see the rest.'),
      }
    : whole;
  const json = (): Data =>
    'max_tokens' in tool.input.shape
      ? data
      : jsonWithin(
          data,
          typeof input.offset === 'number' ? input.offset : undefined,
          palace.settings.limits.result_tokens,
        );
  const text =
    palace.settings.settings.output === 'json' ? toJson(withoutImageData(json())) : markdown(palace, tool, input, data);
  return { isError: false, data, json, text };
}

/** MCP sends images beside the text. */
function withoutImageData(data: Data): object {
  return data.images ? { ...data, images: data.images.map((image) => ({ ...image, data: undefined })) } : data;
}

export function failure(palace: OpenPalace, cause: unknown): CallResult {
  const { code, message, details } = explain(palace, cause);
  const data = { error: { code, message, details: shortenJson(details, palace.settings.limits.result_tokens).value } };
  return { isError: true, data, text: toJson(data) };
}

export function explain(palace: OpenPalace, cause: unknown): PalaceError {
  if (cause instanceof PalaceError) return cause;
  if (cause instanceof Error && cause.name === 'AbortError')
    return new PalaceError('cancelled', 'The call was cancelled.');
  if (/^(E[A-Z]+$|SQLITE_(FULL|IOERR|CANTOPEN|READONLY))/.test(codeOf(cause)))
    return diskError('finish the call', cause);
  if (codeOf(cause).startsWith('SQLITE_BUSY')) {
    return new PalaceError(
      'unavailable',
      'Another program has held the index for a minute. Close it, or try again shortly.',
    );
  }
  palace.log.error(cause instanceof Error ? (cause.stack ?? cause.message) : String(cause));
  const advice = 'This is a fault in Palace: please report it. `palace doctor` checks the installation.';
  return new PalaceError('internal', `${redactSecrets(messageOf(cause))}. ${advice}`);
}

function markdown(palace: OpenPalace, tool: Tool, input: Record<string, unknown>, data: Data): string {
  // A tool that takes `max_tokens` keeps to it by itself; the margin is for the others' headings.
  const budget = palace.settings.limits.result_tokens;
  const body = tool.render(data, input);
  const parts = [
    'max_tokens' in tool.input.shape ? body : within(body, budget * 1.1, 'Narrow the call, or use limit and offset.'),
  ];
  if (data.dry_run) {
    parts.unshift('Dry run: nothing was written.');
    parts.push(data.diff ? `\`\`\`\`diff\n${data.diff.trimEnd()}\n\`\`\`\`` : 'It would change nothing.');
  } else if (data.change_id) parts.push(`change_id: ${data.change_id}`);
  return [...parts, ...(data.notices ?? [])].filter(Boolean).join('\n\n').toWellFormed();
}

function within(text: string, tokens: number, advice: string): string {
  const total = countTokens(text);
  if (total <= tokens) return text;
  const kept = cutToTokens(text, tokens).replace(/\n[^\n]{0,400}$/, '');
  return `${kept}\n… about ${total - countTokens(kept)} more tokens left out. ${advice}`;
}

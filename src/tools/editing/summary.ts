import { counted } from '../../core/text/counted.js';

const NAMED = 10;

/** `3 files: a, b, c`, naming only the first few of many. */
export function listed(paths: readonly string[], noun = 'file'): string {
  const more = paths.length > NAMED ? `, and ${paths.length - NAMED} more` : '';
  return `${counted(paths.length, noun)}${paths.length > 0 ? `: ${paths.slice(0, NAMED).join(', ')}${more}` : ''}`;
}

export function lines(...parts: (string | false | undefined | string[])[]): string {
  return parts.flat().filter(Boolean).join('\n');
}

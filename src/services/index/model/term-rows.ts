/** A passage's id is its file's id times this, plus its position in the note. Position 0 holds the note's names. */
export const POSITIONS = 2 ** 16;
/** The position of a note's folder and properties. */
export const PROPERTIES = POSITIONS - 1;

/**
 * `IndexedNote.terms`, or its lines from `first` on, as the rows of an inverted index, in rising order. White space
 * separates their terms.
 */
export function termRows(terms: string, first = 0): [position: number, terms: string][] {
  if (first > 0) return terms.split('\n').map((line, at) => [first + at, line]);
  const [head = '', ...passages] = terms.split('\n');
  const split = head.lastIndexOf('\t');
  return [
    [0, head.slice(0, split)],
    ...passages.map((line, at): [number, string] => [at + 1, line]),
    [PROPERTIES, head.slice(split + 1)],
  ];
}

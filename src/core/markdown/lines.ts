/** Where each line of a text starts and ends. Indexes count from 0; an end excludes the line ending. */
export class Lines {
  readonly starts: number[];
  readonly ends: number[];

  /** The first `count` of the `known` lines are those of this text too, and more follow them. */
  constructor(text: string, known?: Lines, count = 0) {
    this.starts = known ? known.starts.slice(0, count) : [];
    this.ends = known ? known.ends.slice(0, count) : [];
    // Not indexOf: V8's optimiser moves a search from before the loop into it, which is quadratic on a long note.
    const ending = /\r\n?|\n/g;
    ending.lastIndex = known?.starts[count] ?? 0;
    for (let start = ending.lastIndex; start < text.length;) {
      const next = ending.test(text) ? ending.lastIndex : undefined;
      this.starts.push(start);
      this.ends.push(
        next === undefined
          ? text.length
          : next - (text.charCodeAt(next - 1) === 10 && text.charCodeAt(next - 2) === 13 ? 2 : 1),
      );
      start = next ?? text.length;
    }
  }

  /** The line, counted from 1, that holds `offset`. */
  at(offset: number): number {
    let low = 1;
    let high = this.starts.length;
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (this.starts[middle]! <= offset) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}

/** Finding the name that a misspelt one was meant to be. */

/** Edits between two words, where swapping neighbours is one edit. Infinite if there are more than `most`. */
export function distance(a: string, b: string, most: number): number {
  let before: number[] = [];
  let previous: number[] = [];
  for (let j = 0; j <= b.length; j++) previous.push(j);
  for (let i = 1; i <= a.length; i++) {
    // A cell further than `most` from the diagonal is over it anyway.
    const row = new Array<number>(b.length + 1).fill(Math.floor(most) + 1);
    let least = (row[0] = i);
    for (let j = Math.max(1, Math.ceil(i - most)); j <= b.length && j <= i + most; j++) {
      row[j] = Math.min(previous[j] + 1, row[j - 1] + 1, previous[j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1));
      if (i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1])
        row[j] = Math.min(row[j], before[j - 2] + 1);
      if (row[j] < least) least = row[j];
    }
    if (least > most) return Infinity;
    before = previous;
    previous = row;
  }
  return previous[b.length] > most ? Infinity : previous[b.length];
}

/** The candidate that is nearest to the word, if one is near. For `name/arity`, the name counts most. */
export function nearest(word: string, candidates: Iterable<string>): string | undefined {
  const split = (text: string): string[] => text.toLowerCase().split(/\/(?=\d+$)/);
  const [name, arity] = split(word);
  if (name.length > 200) return undefined;
  let best: string | undefined;
  let least = Math.min(3, Math.floor(name.length / 3)) + 1;
  for (const candidate of candidates) {
    const [otherName, otherArity] = split(candidate);
    if (candidate === word || Math.abs(otherName.length - name.length) > least) continue;
    const cost = distance(name, otherName, least) + (otherArity === arity ? 0 : 0.5);
    if (cost < least) [best, least] = [candidate, cost];
  }
  return best;
}

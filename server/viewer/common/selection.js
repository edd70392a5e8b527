// Lists of tree indices and ranges, such as [12, "40-80"], and their text form "12,40-80".

/** @typedef {(number | string)[]} Indices */

/**
 * What is neither an index nor a range is kept, for the daemon to name in its refusal.
 * @param {string | null} text
 * @returns {Indices}
 */
export function parseIndices(text) {
  const items = (text ?? '').replace(/\s*-\s*/g, '-').split(/[\s,]+/);
  return items.filter(Boolean).map((item) => (/^\d+$/.test(item) ? Number(item) : item));
}

/**
 * The first and last index of an item.
 * @param {number | string} item
 */
export function rangeOf(item) {
  const [first, last = first] = String(item).split('-').map(Number);
  return [first, last];
}

/** @type {(range: number[]) => number | string} */
const itemOf = ([first, last]) => (first < last ? `${first}-${last}` : first);

/**
 * @param {number[]} ascending
 * @returns {Indices} with each run of neighbours as one range
 */
export function joinRuns(ascending) {
  /** @type {number[][]} */
  const runs = [];
  for (const index of ascending) {
    const run = runs.at(-1);
    if (run?.[1] === index - 1) run[1] = index;
    else runs.push([index, index]);
  }
  return runs.map(itemOf);
}

/** @type {(indices: Indices, index: number) => boolean} */
export function listsIndex(indices, index) {
  return indices.some((item) => {
    if (typeof item === 'number') return item === index;
    const [first, last] = rangeOf(item);
    return first <= index && index <= last;
  });
}

/**
 * Adds an index that is not listed, or takes out one that is, splitting its range if need be.
 * @type {(indices: Indices, index: number) => Indices}
 */
export function toggleIndex(indices, index) {
  if (!listsIndex(indices, index)) return [...indices, index];
  return indices.flatMap((item) => {
    if (!listsIndex([item], index)) return [item];
    const [first, last] = rangeOf(item);
    const sides = [
      [first, index - 1],
      [index + 1, last],
    ];
    return sides.filter(([low, high]) => low <= high).map(itemOf);
  });
}

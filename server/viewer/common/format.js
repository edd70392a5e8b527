// Numbers and names as people read them.

/** @type {(options: Intl.NumberFormatOptions) => (value: number) => string} */
const formatter = (options) => new Intl.NumberFormat(undefined, options).format;

export const formatCount = formatter({});
export const formatCompact = formatter({ notation: 'compact' });
export const formatLength = formatter({ maximumSignificantDigits: 4 });
/** Keeps millimetres however far out a model lies. */
export const formatCoordinate = formatter({
  maximumFractionDigits: 3,
  useGrouping: false,
  signDisplay: 'negative',
});

/** @type {(milliseconds: number) => string} */
export const formatDuration = (milliseconds) => `${milliseconds.toFixed(milliseconds < 100 ? 1 : 0)} ms`;

/** @type {(node: {name: string, treeIndex: number}) => string} */
export const nameOf = (node) => node.name || `Part ${node.treeIndex}`;

// What is known of the selected part, or else of the scene, and what the last frame cost.

import { build, byId } from '../common/dom.js';
import {
  formatCompact,
  formatCoordinate,
  formatCount,
  formatDuration,
  formatLength,
  nameOf,
} from '../common/format.js';
import { rangeOf } from '../common/selection.js';

/** @import { Box, Scene, SceneNode, Stats } from '../common/client.js' */
/** @import { Outline } from './outline.js' */
/** @import { Store } from './state.js' */
/** @typedef {[string, ...(string | Node)[]]} Fact  a label, and what it says */

/** @type {Record<string, string>} by X-Cache */
const CACHE_LABELS = { miss: 'New view', view: 'View reused', image: 'Image reused' };

/** @param {Fact[]} facts */
function buildFacts(facts) {
  const rows = facts.map(([label, ...value]) =>
    build('div', {}, build('dt', {}, label), build('dd', {}, ...value)),
  );
  return build('dl', { class: 'facts' }, ...rows);
}

/** @type {(box: Box | null) => Fact[]} */
function boundsFacts(box) {
  if (!box) return [];
  const { min, max } = box;
  return [
    ['Size', min.map((low, axis) => formatLength(max[axis] - low)).join(' × ')],
    ['Centre', min.map((low, axis) => formatCoordinate((max[axis] + low) / 2)).join(', ')],
  ];
}

/**
 * Nested objects, such as property sets, become dotted labels.
 * @type {(properties: object, prefix?: string) => Fact[]}
 */
function propertyFacts(properties, prefix = '') {
  return Object.entries(properties).flatMap(([key, value]) => {
    if (value && typeof value === 'object' && !Array.isArray(value))
      return propertyFacts(value, `${prefix}${key}.`);
    return [/** @type {Fact} */ ([prefix + key, typeof value === 'string' ? value : JSON.stringify(value)])];
  });
}

/** @param {Scene} scene */
function describeScene(scene) {
  const facts = buildFacts([
    ['Nodes', formatCount(scene.nodes)],
    ['Triangles', formatCount(scene.triangles)],
    ['Sectors', formatCount(scene.sectors)],
    ...boundsFacts(scene.bounds),
    ['Up', scene.up.toUpperCase()],
    ['Revision', build('span', { title: scene.revision }, scene.revision.slice(0, 12))],
  ]);
  const warnings = scene.warnings.map((warning) => build('p', { class: 'warning' }, warning));
  return [
    build('h2', {}, 'Scene'),
    build('h3', {}, scene.id),
    facts,
    ...(warnings.length > 0 ? [build('h2', {}, 'Warnings'), ...warnings] : []),
    build('p', {}, 'Select a part to see its properties.'),
  ];
}

/** @type {(lineage: SceneNode[], store: Store) => Node[]} */
function describePart(lineage, store) {
  const node = lineage[lineage.length - 1];
  const crumbs = lineage.slice(1, -1).flatMap((ancestor) => {
    const link = build('button', { type: 'button', class: 'link' }, nameOf(ancestor));
    link.onclick = () => store.set({ highlight: [ancestor.treeIndex] });
    return [' / ', link];
  });
  const count = store.state.highlight.map(rangeOf).reduce((sum, [first, last]) => sum + last - first + 1, 0);
  /** @type {Fact[]} */
  const below = node.subtreeSize > 1 ? [['Nodes below', formatCount(node.subtreeSize - 1)]] : [];
  const properties = propertyFacts(node.properties ?? {});
  return [
    build('h2', {}, count > 1 ? `One of ${formatCount(count)} selected` : 'Selected part'),
    build('h3', {}, nameOf(node)),
    build('div', { class: 'crumbs' }, ...crumbs.slice(1)),
    buildFacts([['Tree index', String(node.treeIndex)], ...below, ...boundsFacts(node.bounds)]),
    ...(properties.length > 0 ? [build('h2', {}, 'Properties'), buildFacts(properties)] : []),
  ];
}

/**
 * Each stage's time, over a bar for its share of the round trip.
 * @param {Stats} stats
 */
function buildStages({ timings, milliseconds }) {
  const stages = Object.entries(timings).filter(([stage]) => stage !== 'total');
  const list = buildFacts(
    stages.map(([stage, time]) => [stage[0].toUpperCase() + stage.slice(1), formatDuration(time)]),
  );
  list.classList.add('stages');
  list.querySelectorAll('div').forEach((row, i) => {
    row.style.setProperty('--share', `${(100 * stages[i][1]) / milliseconds}%`);
  });
  return list;
}

export class DetailsPanel {
  #store;
  /** @type {{scene: Scene, outline: Outline} | null} */
  #opened = null;

  /** @param {Store} store */
  constructor(store) {
    this.#store = store;
    store.watch(['highlight'], () => this.#draw());
  }

  /** @param {{scene: Scene, outline: Outline} | null} opened */
  open(opened) {
    this.#opened = opened;
    if (!opened) byId('figures').replaceChildren();
    this.#draw();
  }

  /** @param {Stats} stats */
  showStats(stats) {
    const { milliseconds, sectorsDrawn, sectorsHighlighted, sectorsTotal } = stats;
    /** @type {(label: string, count: number) => Fact} */
    const sectors = (label, count) => [label, `${formatCount(count)} of ${formatCount(sectorsTotal)}`];
    byId('figures').replaceChildren(
      build('h2', {}, 'Last frame'),
      buildFacts([
        sectors('Sectors drawn', sectorsDrawn),
        sectors('Sectors highlighted', sectorsHighlighted),
        ['Triangles drawn', formatCompact(stats.trianglesDrawn)],
        ['Cache', CACHE_LABELS[stats.cache] ?? stats.cache],
        ['Round trip', `${formatDuration(milliseconds)}, ${formatCount(Math.ceil(stats.bytes / 1000))} kB`],
      ]),
      buildStages(stats),
    );
  }

  async #draw() {
    const opened = this.#opened;
    const item = this.#store.state.highlight.at(-1);
    const lineage = item !== undefined && (await opened?.outline.lineage(rangeOf(item)[0]).catch(() => null));
    if (opened !== this.#opened || item !== this.#store.state.highlight.at(-1)) return;
    const panel = byId('details');
    if (!opened) panel.replaceChildren();
    else if (lineage) panel.replaceChildren(...describePart(lineage, this.#store));
    else panel.replaceChildren(...describeScene(opened.scene));
  }
}

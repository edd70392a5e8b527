// The part of a scene's node tree that has been looked at. Children are fetched a page at a time, from
// wherever in their list they are needed, so the size of the scene does not matter.

/** @import { Client, SceneNode } from '../common/client.js' */
/**
 * A line of the tree: a node, or the place where more of a listing can be fetched. A search result has
 * a `place`: the names of its nearest ancestors.
 * @typedef {{key: string, depth: number, listing: Listing, place?: string} &
 *   ({node: SceneNode, expanded?: boolean} | {node?: undefined, cursor: number, last: boolean})} Row
 */

const ROOT = 0;
const PAGE_SIZE = 200;
const EXPAND_AT_FIRST = 8; // levels at most

/** The nodes that answer one query, in tree-index order, with gaps where none has been fetched. */
export class Listing {
  /** @type {SceneNode[]} */
  nodes = [];
  /** @type {number[][]} the ranges of tree indices that are known, as [start, end), in order */
  #known = [];
  /** @type {Map<number, Promise<void>>} */
  #loads = new Map();
  #fetchPage;

  /**
   * @param {Client} client
   * @param {string} scene
   * @param {Record<string, string | number>} query
   */
  constructor(client, scene, query) {
    this.#fetchPage = (/** @type {number} */ cursor, limit = PAGE_SIZE) =>
      client.nodes(scene, { ...query, limit, ...(cursor > 0 && { cursor }) });
  }

  get complete() {
    return this.#known[0]?.[1] === Infinity;
  }

  /** @param {number} cursor  the tree index to start from */
  async load(cursor) {
    if (this.#known.some(([start, end]) => start <= cursor && cursor < end)) return;
    if (!this.#loads.has(cursor)) {
      this.#loads.set(
        cursor,
        this.#fetchPage(cursor)
          .then(({ nodes, next }) => this.#add(nodes, cursor, next === null ? Infinity : Number(next)))
          .finally(() => this.#loads.delete(cursor)),
      );
    }
    await this.#loads.get(cursor);
  }

  /**
   * The first nodes, and whether they are all. They are not kept.
   * @param {number} limit
   */
  async take(limit) {
    const { nodes, next } = await this.#fetchPage(0, limit);
    return { nodes, complete: next === null };
  }

  /** @type {(nodes: SceneNode[], start: number, end: number) => void} */
  #add(nodes, start, end) {
    const others = this.nodes.filter(({ treeIndex }) => treeIndex < start || treeIndex >= end);
    this.nodes = [...others, ...nodes].sort((a, b) => a.treeIndex - b.treeIndex);
    const ranges = [...this.#known, [start, end]].sort((a, b) => a[0] - b[0]);
    this.#known = [];
    for (const range of ranges) {
      const last = this.#known.at(-1);
      if (last && range[0] <= last[1]) last[1] = Math.max(last[1], range[1]);
      else this.#known.push(range);
    }
  }

  /**
   * @param {number} depth
   * @returns {Generator<Row>}
   */
  *rows(depth) {
    let position = 0;
    for (const [, end] of this.#known) {
      for (; this.nodes[position]?.treeIndex < end; position++) {
        const node = this.nodes[position];
        yield { key: `node-${node.treeIndex}`, depth, listing: this, node };
      }
      const last = position === this.nodes.length;
      if (end < Infinity) yield { key: `more-${end}`, depth, listing: this, cursor: end, last };
    }
  }
}

export class Outline {
  #client;
  #scene;
  /** @type {Map<number, Listing>} by the parent's tree index */
  #children = new Map();
  /** @type {Set<number>} */
  #expanded = new Set();
  /** @type {Map<number, Promise<SceneNode>>} */
  #nodes = new Map();

  /**
   * @param {Client} client
   * @param {string} scene
   */
  constructor(client, scene) {
    this.#client = client;
    this.#scene = scene;
  }

  /** Opens the top of the tree, down to the first level that offers a choice. */
  async open() {
    let parent = ROOT;
    for (let level = 0; level < EXPAND_AT_FIRST; level++) {
      await this.expand(parent);
      const groups = this.#childrenOf(parent).nodes.filter((node) => node.subtreeSize > 1);
      if (groups.length !== 1) break;
      parent = groups[0].treeIndex;
    }
  }

  /** @param {number} treeIndex */
  async expand(treeIndex) {
    this.#expanded.add(treeIndex);
    await this.#childrenOf(treeIndex).load(0);
  }

  /** @param {number} treeIndex */
  collapse(treeIndex) {
    this.#expanded.delete(treeIndex);
  }

  /**
   * A node and its ancestors, the root first.
   * @param {number} treeIndex
   */
  async lineage(treeIndex) {
    const line = [await this.node(treeIndex)];
    while (line[0].parent !== null) line.unshift(await this.node(line[0].parent));
    return line;
  }

  /** @param {number} treeIndex */
  node(treeIndex) {
    const node = this.#nodes.get(treeIndex) ?? this.#client.node(this.#scene, treeIndex);
    this.#nodes.set(treeIndex, node);
    node.catch(() => this.#nodes.delete(treeIndex));
    return node;
  }

  /**
   * Makes a node one of the rows.
   * @param {number} treeIndex
   */
  async reveal(treeIndex) {
    const steps = (await this.lineage(treeIndex)).map(async (node) => {
      if (node.parent === null) return;
      await this.expand(node.parent);
      await this.#childrenOf(node.parent).load(node.treeIndex);
    });
    await Promise.all(steps);
  }

  /** @param {string} text */
  search(text) {
    return new Listing(this.#client, this.#scene, { search: text });
  }

  /** The root stands for the scene, and has no row. */
  rows() {
    /** @type {Row[]} */
    const rows = [];
    /** @type {(parent: number, depth: number) => void} */
    const visit = (parent, depth) => {
      for (const row of this.#childrenOf(parent).rows(depth)) {
        rows.push(row);
        if (!row.node || row.node.subtreeSize === 1) continue;
        row.expanded = this.#expanded.has(row.node.treeIndex);
        if (row.expanded) visit(row.node.treeIndex, depth + 1);
      }
    };
    visit(ROOT, 0);
    return rows;
  }

  /** @param {number} parent */
  #childrenOf(parent) {
    const listing = this.#children.get(parent) ?? new Listing(this.#client, this.#scene, { parent });
    this.#children.set(parent, listing);
    return listing;
  }
}

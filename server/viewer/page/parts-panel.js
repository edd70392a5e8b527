// The part tree and its search. The tree follows the selection.

import { byId } from '../common/dom.js';
import { formatCount } from '../common/format.js';
import { joinRuns, rangeOf, toggleIndex } from '../common/selection.js';
import { Tree } from './tree.js';

/** @import { SceneNode } from '../common/client.js' */
/** @import { Listing, Outline, Row } from './outline.js' */
/** @import { App } from './viewer.js' */

const TYPING_PAUSE_MS = 120;
const MAX_HIGHLIGHTED_MATCHES = 10000; // they are spelt out in the address

/** @type {(node: SceneNode) => string} */
function placeOf({ path = '', name }) {
  const ancestors = path.slice(0, path.length - name.length).split(' / ');
  return ancestors.filter(Boolean).slice(-2).reverse().join(' · ');
}

export class PartsPanel {
  #app;
  #tree;
  #field = byId('search', HTMLInputElement);
  /** @type {Outline | null} */
  #outline = null;
  /** @type {{listing: Listing, numbered?: SceneNode} | null} */
  #search = null;
  #typingTimer = 0;

  /** @param {App} app */
  constructor(app) {
    const { store, view } = app;
    this.#app = app;
    this.#tree = new Tree(byId('tree'), store, {
      select: (index, additive) =>
        store.set({ highlight: toggleIndex(additive ? store.state.highlight : [], index) }),
      expand: (index, expanded) =>
        this.#drawAfter(expanded ? this.#outline?.expand(index) : this.#outline?.collapse(index)),
      toggleHidden: (index) => this.#toggleHidden(index),
      loadMore: (row) => this.#drawAfter(row.listing.load(row.cursor)),
      fit: () => view.flyTo({ fit: 'highlight' }),
    });
    this.#field.oninput = () => {
      clearTimeout(this.#typingTimer);
      this.#typingTimer = window.setTimeout(() => this.#find().catch(app.report), TYPING_PAUSE_MS);
    };
    this.#field.onkeydown = (event) => {
      if (event.key !== 'ArrowDown' && event.key !== 'Enter') return;
      event.preventDefault();
      byId('tree').focus();
    };
    byId('highlight-matches').onclick = () => this.#highlightMatches().catch(app.report);
    store.watch(['highlight'], () => this.follow());
  }

  /** @param {Outline | null} outline */
  async open(outline) {
    this.#outline = outline;
    this.#search = null;
    this.#field.value = '';
    this.#field.disabled = !outline;
    this.#draw();
    await this.#drawAfter(outline?.open());
    await this.follow();
  }

  /** Shows the part that was selected last. */
  async follow() {
    const { store } = this.#app;
    const item = store.state.highlight.at(-1);
    if (item === undefined || !this.#outline) return;
    const [index] = rangeOf(item);
    // An index that the scene lacks is reported by the picture.
    await this.#drawAfter(this.#outline.reveal(index).catch(() => undefined));
    if (item === store.state.highlight.at(-1)) this.#tree.scrollTo(index);
  }

  /** @param {number} index */
  #toggleHidden(index) {
    const { store } = this.#app;
    const { hide, highlight } = store.state;
    // A highlighted part is always drawn.
    store.set({ hide: toggleIndex(hide, index), highlight: highlight.filter((item) => item !== index) });
  }

  async #highlightMatches() {
    if (!this.#search) return;
    const { nodes, complete } = await this.#search.listing.take(MAX_HIGHLIGHTED_MATCHES);
    // The last one selected is the one that the tree and the details show.
    this.#app.store.set({ highlight: joinRuns(nodes.map((node) => node.treeIndex)).reverse() });
    if (!complete) this.#app.report(`Only the first ${formatCount(nodes.length)} matches are highlighted.`);
  }

  async #find() {
    const outline = this.#outline;
    const text = this.#field.value.trim();
    if (!outline || !text) {
      this.#search = null;
      this.#draw();
      await this.follow();
      return;
    }
    const listing = outline.search(text);
    const lookUp = /^\d+$/.test(text) ? outline.node(Number(text)).catch(() => undefined) : undefined;
    const [numbered] = await Promise.all([lookUp, listing.load(0)]);
    if (outline !== this.#outline || text !== this.#field.value.trim()) return;
    this.#search = { listing, numbered };
    byId('tree').scrollTop = 0;
    this.#draw();
  }

  /** @param {Promise<void> | void} change */
  async #drawAfter(change) {
    const outline = this.#outline;
    try {
      await change;
      this.#draw();
    } catch (error) {
      // The picture reports a scene that is gone.
      if (outline === this.#outline && Object(error).code !== 'scene_not_found') this.#app.report(error);
    }
  }

  #draw() {
    byId('matches').hidden = !this.#search;
    if (!this.#search) {
      this.#tree.show(this.#outline?.rows() ?? []);
      return;
    }
    const { listing, numbered } = this.#search;
    /** @type {Row[]} */
    const rows = [...listing.rows(0)].filter(
      (row) => !numbered || row.node?.treeIndex !== numbered.treeIndex,
    );
    if (numbered) rows.unshift({ key: `node-${numbered.treeIndex}`, depth: 0, listing, node: numbered });
    for (const row of rows) row.place = row.node && placeOf(row.node);

    const count = rows.filter((row) => row.node).length;
    const counted = `${formatCount(count)}${listing.complete ? '' : '+'} ${count === 1 ? 'match' : 'matches'}`;
    byId('match-count').textContent = count > 0 ? counted : 'No part has such a name';
    byId('highlight-matches').hidden = listing.nodes.length === 0;
    this.#tree.show(rows);
  }
}

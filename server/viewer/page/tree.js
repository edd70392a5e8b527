// Shows rows as an ARIA tree. Only those in sight are in the document.

import { build, icon } from '../common/dom.js';
import { formatCompact, nameOf } from '../common/format.js';
import { listsIndex } from '../common/selection.js';

/** @import { Row } from './outline.js' */
/** @import { Store } from './state.js' */
/**
 * @typedef {object} TreeActions
 * @property {(treeIndex: number, additive: boolean) => void} select
 * @property {(treeIndex: number, expanded: boolean) => void} expand
 * @property {(treeIndex: number) => void} toggleHidden
 * @property {(row: Row & {cursor: number}) => void} loadMore
 * @property {() => void} fit
 */

const SPARE_ROWS = 8;

export class Tree {
  /** @type {Row[]} */
  #rows = [];
  /** The row that the keyboard is on. */
  #activeKey = '';
  #extent = build('div', { role: 'none' });
  /** @type {Map<string, {element: HTMLElement, look: string}>} */
  #drawn = new Map();
  #element;
  #store;
  #actions;

  /**
   * @param {HTMLElement} element  which scrolls
   * @param {Store} store
   * @param {TreeActions} actions
   */
  constructor(element, store, actions) {
    this.#element = element;
    this.#store = store;
    this.#actions = actions;
    element.append(this.#extent);
    element.addEventListener('scroll', () => this.#draw());
    element.addEventListener('click', (event) => this.#click(event));
    element.addEventListener('focus', () => {
      if (this.#active < 0 && element.matches(':focus-visible')) this.#activate(0);
    });
    element.addEventListener('keydown', (event) => {
      if (!event.altKey && this.#type(event)) event.preventDefault();
    });
    new ResizeObserver(() => this.#draw()).observe(element);
    store.watch(['highlight', 'hide'], () => this.#draw());
  }

  /** @param {Row[]} rows */
  show(rows) {
    this.#rows = rows;
    this.#draw();
  }

  /**
   * Brings a node to the middle, unless it is in sight.
   * @param {number} treeIndex
   */
  scrollTo(treeIndex) {
    const position = this.#rows.findIndex((row) => row.node?.treeIndex === treeIndex);
    if (position < 0) return;
    const { scrollTop, clientHeight } = this.#element;
    const top = position * this.#rowHeight;
    if (top < scrollTop || top > scrollTop + clientHeight) {
      this.#element.scrollTop = top - (clientHeight - this.#rowHeight) / 2;
    }
    this.#activate(position);
  }

  get #rowHeight() {
    return parseFloat(getComputedStyle(this.#element).getPropertyValue('--row'));
  }

  get #active() {
    return this.#rows.findIndex((row) => row.key === this.#activeKey);
  }

  /** @param {number} wanted  a position, which may lie past either end */
  #activate(wanted) {
    const position = Math.max(0, Math.min(wanted, this.#rows.length - 1));
    this.#activeKey = this.#rows[position]?.key ?? '';
    const { scrollTop, clientHeight } = this.#element;
    const top = position * this.#rowHeight;
    this.#element.scrollTop = Math.min(top, Math.max(scrollTop, top + this.#rowHeight - clientHeight));
    this.#draw();
  }

  /** A row keeps its element while it looks the same, so that a click or a touch on it is not lost. */
  #draw() {
    const height = this.#rowHeight;
    this.#extent.style.height = `${this.#rows.length * height + 8}px`;
    const { scrollTop, clientHeight } = this.#element;
    const first = Math.max(0, Math.floor(scrollTop / height) - SPARE_ROWS);
    const rows = this.#rows.slice(first, Math.ceil((scrollTop + clientHeight) / height) + SPARE_ROWS);

    const keys = new Set(rows.map((row) => row.key));
    for (const [key, { element }] of this.#drawn) {
      if (!keys.has(key) && this.#drawn.delete(key)) element.remove();
    }
    /** @type {Element} */
    let previous = this.#extent;
    rows.forEach((row, offset) => {
      const element = this.#drawRow(row);
      element.style.translate = `0 ${(first + offset) * height}px`;
      if (previous.nextElementSibling !== element) previous.after(element);
      previous = element;
      if (!row.node && row.last) this.#actions.loadMore(row);
    });
    if (keys.has(this.#activeKey)) this.#element.setAttribute('aria-activedescendant', this.#activeKey);
    else this.#element.removeAttribute('aria-activedescendant');
  }

  /** @param {Row} row */
  #drawRow(row) {
    const { highlight, hide } = this.#store.state;
    const hidden = row.node ? listsIndex(hide, row.node.treeIndex) : false;
    const look = JSON.stringify([row.depth, hidden, row.node?.name, row.place]);
    let drawn = this.#drawn.get(row.key);
    if (drawn?.look !== look) {
      drawn?.element.remove();
      drawn = { element: buildRow(row, hidden), look };
      this.#drawn.set(row.key, drawn);
    }
    const { element } = drawn;
    element.classList.toggle('active', row.key === this.#activeKey);
    if (row.node) {
      element.ariaSelected = String(listsIndex(highlight, row.node.treeIndex));
      element.ariaExpanded = row.expanded === undefined ? null : String(row.expanded);
    }
    return element;
  }

  /** @param {MouseEvent} event */
  #click(event) {
    const target = /** @type {Element} */ (event.target);
    const key = target.closest('.row')?.id;
    const row = this.#rows.find((candidate) => candidate.key === key);
    if (!row) return;
    this.#activeKey = row.key;
    if (!row.node) this.#actions.loadMore(row);
    else if (target.matches('.eye')) this.#actions.toggleHidden(row.node.treeIndex);
    else if (target.matches('[aria-expanded] .twist'))
      this.#actions.expand(row.node.treeIndex, !row.expanded);
    else if (event.detail === 2) this.#actions.fit();
    else this.#actions.select(row.node.treeIndex, event.shiftKey || event.ctrlKey || event.metaKey);
  }

  /**
   * @param {KeyboardEvent} event
   * @returns {boolean} whether the key means something here
   */
  #type({ key, shiftKey, ctrlKey, metaKey }) {
    const position = this.#active;
    const page = Math.floor(this.#element.clientHeight / this.#rowHeight);
    const steps = {
      ArrowDown: 1,
      ArrowUp: -1,
      PageDown: page,
      PageUp: -page,
      End: Infinity,
      Home: -Infinity,
    };
    const step = new Map(Object.entries(steps)).get(key);
    const row = this.#rows[position];
    if (step !== undefined) {
      this.#activate(position + step);
    } else if (row && (key === 'Enter' || key === ' ')) {
      if (row.node) this.#actions.select(row.node.treeIndex, shiftKey || ctrlKey || metaKey);
      else this.#actions.loadMore(row);
    } else if (row?.node && key === 'ArrowRight') {
      if (row.expanded === false) this.#actions.expand(row.node.treeIndex, true);
      else if (row.expanded) this.#activate(position + 1);
    } else if (row && key === 'ArrowLeft') {
      const parent = this.#rows.findLastIndex((above, at) => at < position && above.depth < row.depth);
      if (row.node && row.expanded) this.#actions.expand(row.node.treeIndex, false);
      else if (parent >= 0) this.#activate(parent);
    } else {
      return false;
    }
    return true;
  }
}

/** @type {(row: Row, hidden: boolean) => HTMLElement} */
function buildRow(row, hidden) {
  const twist = build('span', { class: 'twist' });
  const element = build(
    'div',
    { id: row.key, class: 'row', role: 'treeitem', 'aria-level': row.depth + 1 },
    twist,
  );
  element.style.setProperty('--depth', String(row.depth));
  const { node } = row;
  if (!node) {
    element.classList.add('more');
    element.append('Show more');
    return element;
  }

  const name = build('span', { class: 'name' }, nameOf(node));
  element.title = node.path || nameOf(node);
  element.ariaLabel = nameOf(node) + (hidden ? ' (hidden)' : '');
  element.classList.toggle('unnamed', !node.name);
  element.classList.toggle('hidden', hidden);
  element.append(
    name,
    build('span', { class: 'eye', title: hidden ? 'Show' : 'Hide' }, icon(hidden ? 'hide' : 'show')),
  );
  if (row.expanded !== undefined) {
    twist.append(icon('chevron'));
    element.append(build('span', { class: 'aside', 'data-text': formatCompact(node.subtreeSize - 1) }));
  }
  if (row.place !== undefined) {
    twist.append(icon('cube'));
    name.append(build('span', { class: 'aside', 'data-text': row.place }));
  }
  return element;
}

// What <partshot-view> shows: the picture, the name under the pointer, a progress line and errors.

import { build } from '../common/dom.js';

// A constructed sheet needs no exception in the embedding page's Content-Security-Policy.
const sheet = new CSSStyleSheet();
sheet.replaceSync(`
  :host {
    display: block; position: relative; overflow: hidden; aspect-ratio: 16 / 9; contain: content;
    -webkit-user-select: none; user-select: none; -webkit-tap-highlight-color: transparent;
  }
  :host([hidden]), [hidden] { display: none !important; }
  :host(:focus-visible) { outline: 2px solid Highlight; outline-offset: -2px; }
  canvas {
    position: absolute; inset: 0; width: 100%; height: 100%; object-fit: cover; touch-action: none; cursor: grab;
  }
  canvas.over-part { cursor: pointer; }
  canvas:active { cursor: grabbing; }
  div { position: absolute; box-sizing: border-box; pointer-events: none; }
  .label, .error { font: 13px/1.45 system-ui, sans-serif; font-family: inherit; color: #fff; }
  .label {
    top: 0; left: 0; max-width: min(24em, 80%); padding: 4px 9px; border-radius: 6px; background: #15181ef0;
    box-shadow: 0 0 0 1px #fff2; overflow: hidden; text-overflow: ellipsis; white-space: nowrap;
  }
  .sight {
    display: none; inset: 0; margin: auto; width: 14px; height: 14px; border: 2px solid #fff;
    border-radius: 50%; box-shadow: 0 0 0 1.5px #000a, inset 0 0 0 1.5px #000a;
  }
  :host(:focus-visible) .sight { display: block; }
  .progress { inset: 0 0 auto; height: 2px; opacity: 0; background: #ff7a00; transform-origin: left; }
  :host([aria-busy='true']) .progress { animation: progress 6s 0.4s cubic-bezier(0, 0.8, 0.2, 1) forwards; }
  @keyframes progress { from { opacity: 1; scale: 0 1; } to { opacity: 1; scale: 0.95 1; } }
  .error {
    display: flex; align-items: center; gap: 14px; inset: 0; margin: auto; width: fit-content;
    height: fit-content; max-width: min(36em, 100% - 24px); padding: 12px 14px; border-radius: 10px;
    border-left: 4px solid #ff6b5e; background: #20242c; box-shadow: 0 8px 28px #0005;
    overflow-wrap: anywhere; pointer-events: auto; -webkit-user-select: text; user-select: text;
  }
  button {
    flex: none; padding: 6px 12px; border: 0; border-radius: 6px; font: inherit; color: inherit;
    background: #3a404c; cursor: pointer;
  }
  .spoken { width: 1px; height: 1px; overflow: hidden; clip-path: inset(50%); }
`);

const LABEL_OFFSET = 16;

export class Surface {
  canvas = build('canvas', { part: 'picture', 'aria-hidden': true });
  #label = build('div', { class: 'label', part: 'label', hidden: '', 'aria-hidden': true });
  #message = build('span');
  #error = build('div', { class: 'error', part: 'error', role: 'alert', hidden: '' }, this.#message);
  #spoken = build('div', { class: 'spoken', role: 'status' });

  /**
   * @param {HTMLElement} host
   * @param {() => void} onRetry
   */
  constructor(host, onRetry) {
    const retry = build('button', { type: 'button' }, 'Try again');
    retry.onclick = onRetry;
    this.#error.append(retry);
    const root = host.attachShadow({ mode: 'open' });
    root.adoptedStyleSheets = [sheet];
    const marks = [build('div', { class: 'sight' }), build('div', { class: 'progress', part: 'progress' })];
    root.append(this.canvas, ...marks, this.#label, this.#error, this.#spoken);
  }

  /** In CSS pixels; zero while the element is not laid out. */
  get size() {
    return { width: this.canvas.clientWidth, height: this.canvas.clientHeight };
  }

  /** @param {ImageBitmap | null} picture  is closed; null clears the surface */
  paint(picture) {
    this.canvas.width = picture?.width ?? 1;
    this.canvas.height = picture?.height ?? 1;
    if (picture) this.canvas.getContext('2d')?.drawImage(picture, 0, 0);
    picture?.close();
  }

  /** @param {string | null} name  of the part under the pointer */
  showLabel(name) {
    this.canvas.classList.toggle('over-part', name !== null);
    this.#label.hidden = name === null;
    this.#label.textContent = name;
  }

  /** @param {number[]} pixel  where the pointer is */
  placeLabel([x, y]) {
    const { width, height } = this.size;
    const left = Math.max(0, Math.min(x + LABEL_OFFSET, width - this.#label.offsetWidth - 4));
    const top = y + 3 * LABEL_OFFSET < height ? y + LABEL_OFFSET : y - 2 * LABEL_OFFSET;
    this.#label.style.translate = `${left}px ${top}px`;
  }

  /** @param {string | null} message */
  showError(message) {
    this.#error.hidden = message === null;
    this.#message.textContent = message;
  }

  /** @param {string} text  for screen readers */
  announce(text) {
    this.#spoken.textContent = text;
  }
}

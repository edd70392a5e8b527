// The controls over the model: fit, isolate, ghost, hide, section, explode, direction, projection and quality.

import { cameraAxes, clamp, isOrthographic, switchProjection } from '../common/camera.js';
import { buildSvg, byId } from '../common/dom.js';
import { formatCoordinate } from '../common/format.js';
import { AXES } from './state.js';

/** @import { Camera } from '../common/camera.js' */
/** @import { Scene } from '../common/client.js' */
/** @import { State } from './state.js' */
/** @import { App } from './viewer.js' */

const FIRST_EXPLOSION = 0.5;
const COMPASS_ARM = 27;
/** @type {Record<string, string>} the button that each key presses */
const SHORTCUTS = {
  f: 'fit',
  i: 'isolate',
  g: 'ghost',
  h: 'hide',
  a: 'show-all',
  s: 'section',
  e: 'explode',
};

/** @type {(id: string) => HTMLButtonElement} */
const button = (id) => byId(id, HTMLButtonElement);
/** @type {(id: string) => HTMLSelectElement} */
const select = (id) => byId(id, HTMLSelectElement);
/** @type {(id: string) => HTMLInputElement} */
const slider = (id) => byId(id, HTMLInputElement);

/** @param {Camera} camera */
function drawCompass(camera) {
  const { right, up, back } = cameraAxes(camera);
  const farthestFirst = [0, 1, 2].sort((a, b) => back[a] - back[b]);
  const arms = farthestFirst.map((axis) => {
    const [x, y] = [right[axis] * COMPASS_ARM, -up[axis] * COMPASS_ARM];
    const label = buildSvg('text', { x, y }, AXES[axis].toUpperCase());
    const marks = [buildSvg('line', { x2: x, y2: y }), buildSvg('circle', { cx: x, cy: y, r: 8.5 }), label];
    return buildSvg('g', { class: AXES[axis] }, ...marks);
  });
  byId('compass', SVGSVGElement).replaceChildren(...arms);
}

export class Tools {
  #app;
  /** @type {Scene | undefined} */
  #scene;

  /** @param {App} app */
  constructor(app) {
    this.#app = app;
    this.#connectVisibility();
    this.#connectCamera();
    this.#connectSliders();
    select('quality').onchange = () => app.store.set({ quality: select('quality').value });
    for (const id of ['stage', 'tree']) byId(id).addEventListener('keydown', (event) => this.#type(event));
    app.store.watch([], (state) => this.#draw(state));
  }

  /** @param {Scene | undefined} scene */
  open(scene) {
    this.#scene = scene;
    this.#draw(this.#app.store.state);
  }

  #connectVisibility() {
    const { store, view } = this.#app;
    button('ghost').onclick = () => store.set({ ghost: !store.state.ghost });
    button('show-all').onclick = () => store.set({ isolate: [], hide: [] });
    button('hide').onclick = () =>
      store.set({ hide: [...store.state.hide, ...store.state.highlight], highlight: [] });
    // With a selection, the button narrows further; without, it ends the isolation.
    button('isolate').onclick = () => {
      const { highlight } = store.state;
      store.set({ isolate: highlight, highlight: [] });
      if (highlight.length > 0) view.flyTo({ fit: highlight });
    };
  }

  #connectCamera() {
    const { store, view } = this.#app;
    /** @param {Record<string, unknown>} camera */
    const fit = (camera) => {
      const { highlight, isolate } = store.state;
      view.flyTo({ fit: highlight.length > 0 || isolate.length === 0 ? 'highlight' : isolate, ...camera });
    };
    button('fit').onclick = () => fit({});
    select('direction').onchange = () => fit({ view: select('direction').value });
    select('direction').onblur = () => (select('direction').value = '');
    select('projection').onchange = () => {
      const camera = view.frame?.camera;
      const wanted = select('projection').value === 'orthographic';
      if (camera && isOrthographic(camera) !== wanted) store.set({ camera: switchProjection(camera) });
    };
    view.addEventListener('frame', () => {
      if (!view.frame) return;
      drawCompass(view.frame.camera);
      select('projection').value = isOrthographic(view.frame.camera) ? 'orthographic' : 'perspective';
    });
  }

  #connectSliders() {
    const { store, view } = this.#app;
    button('explode').onclick = () => store.set({ explode: store.state.explode > 0 ? 0 : FIRST_EXPLOSION });
    slider('explode-factor').oninput = () => {
      store.set({ explode: slider('explode-factor').valueAsNumber });
      view.preview();
    };
    button('section').onclick = () =>
      store.set({ section: store.state.section ? null : this.#sectionAcross() });
    select('section-axis').onchange = () =>
      store.set({ section: this.#sectionAcross(select('section-axis').value) });
    button('section-flip').onclick = () => {
      const { section } = store.state;
      store.set({ section: section && { ...section, flipped: !section.flipped } });
    };
    slider('section-at').oninput = () => {
      const { section } = store.state;
      if (!section) return;
      const [low, high] = this.#span(section.axis);
      store.set({
        section: {
          ...section,
          at: this.#rounded(section.axis, low + (high - low) * slider('section-at').valueAsNumber),
        },
      });
      view.preview();
    };
  }

  /**
   * Through the camera's target, open towards the viewer.
   * @param {string} [axis]  by default, the one most in line with the camera
   */
  #sectionAcross(axis) {
    const camera = this.#app.view.frame?.camera;
    if (!camera) return null;
    const { back } = cameraAxes(camera);
    const facing = back.map(Math.abs);
    const index = axis ? AXES.indexOf(axis) : facing.indexOf(Math.max(...facing));
    return {
      axis: AXES[index],
      at: this.#rounded(AXES[index], camera.target[index]),
      flipped: back[index] < 0,
    };
  }

  /**
   * To about a ten-thousandth of the model, which reads better in an address.
   * @type {(axis: string, at: number) => number}
   */
  #rounded(axis, at) {
    const [low, high] = this.#span(axis);
    return Number(at.toFixed(clamp(Math.ceil(4 - Math.log10(high - low)), 0, 20)));
  }

  /** @param {string} axis */
  #span(axis) {
    const { min = [0, 0, 0], max = [1, 1, 1] } = this.#scene?.focus ?? {};
    return [min, max].map((corner) => corner[AXES.indexOf(axis)]);
  }

  /** @param {KeyboardEvent} event */
  #type(event) {
    const taken = event.defaultPrevented || event.target instanceof HTMLSelectElement;
    if (taken || event.ctrlKey || event.metaKey || event.altKey) return;
    const id = SHORTCUTS[event.key.toLowerCase()];
    if (id) button(id).click();
    else if (event.key === '/') byId('search').focus();
    else return;
    event.preventDefault();
  }

  /** @param {State} state */
  #draw({ highlight, isolate, hide, ghost, section, explode, quality }) {
    const selected = highlight.length > 0;
    const pressed = { isolate: isolate.length > 0, ghost, section: section !== null, explode: explode > 0 };
    for (const [id, on] of Object.entries(pressed)) button(id).ariaPressed = String(on);
    button('isolate').disabled = !selected && !pressed.isolate;
    button('hide').disabled = !selected;
    button('show-all').disabled = !pressed.isolate && hide.length === 0;
    select('quality').value = quality;

    byId('explode-options').hidden = !pressed.explode;
    slider('explode-factor').valueAsNumber = explode;
    byId('explode-value').textContent = `${Math.round(100 * explode)}%`;
    byId('section-options').hidden = !section;
    if (!section) return;
    const [low, high] = this.#span(section.axis);
    select('section-axis').value = section.axis;
    slider('section-at').valueAsNumber = (section.at - low) / (high - low || 1);
    slider('section-at').ariaValueText = byId('section-value').textContent = formatCoordinate(section.at);
  }
}

// <partshot-view>: an interactive model made of the daemon's pictures and picks, with no WebGL.
// docs/frontends.md lists its attributes, properties, methods and events.

import { anglesOf, clamp, worldAxes } from '../common/camera.js';
import { Client } from '../common/client.js';
import { nameOf } from '../common/format.js';
import { Frames } from './frames.js';
import { Gestures } from './gestures.js';
import { Navigation } from './navigation.js';
import { Scheduler } from './scheduler.js';
import { parseIndices, toggleIndex } from '../common/selection.js';
import { Surface } from './surface.js';

/** @import { Camera } from '../common/camera.js' */
/** @import { Hit, View } from '../common/client.js' */

const SOURCE_ATTRIBUTES = ['scene', 'server', 'token'];
const CAMERA_ATTRIBUTES = ['view', 'fit', 'projection'];
const VIEW_ATTRIBUTES = ['context', 'quality', 'background'];
const MAX_SIDE = 8192;
const MAX_SCALE = 3;
const CLICK_RADIUS = 3; // so that a thin pipe can be hit

const HOST_DEFAULTS = {
  tabindex: '0',
  role: 'application',
  'aria-label': '3D model',
  'aria-description':
    'Arrow keys turn the model, and with Shift move it. Plus and minus zoom. ' +
    'Enter selects the part in the middle, F fits it, and Home fits everything.',
};

export class PartshotView extends HTMLElement {
  static observedAttributes = [
    ...SOURCE_ATTRIBUTES,
    ...CAMERA_ATTRIBUTES,
    ...VIEW_ATTRIBUTES,
    ...['highlight', 'highlight-name', 'request'],
  ];

  #surface = new Surface(this, () => this.reload());
  #scheduler = new Scheduler((error) => this.#fail(error));
  #navigation = new Navigation({
    situation: () => this.#situation(),
    pointAt: async (pixel) => (await this.pick(pixel[0], pixel[1], { radius: CLICK_RADIUS }))[0]?.point,
    onMove: (camera) => this.#moveTo(camera),
  });
  #resizes = new ResizeObserver(() => (this.#frames?.shown ? this.preview() : this.#frames?.update()));
  /** @type {MediaQueryList | null} */
  #pixelRatio = null;
  /** @type {Frames | null} while the element is in a page and names a scene */
  #frames = null;
  /** @type {View | string} as it was given */
  #request = {};
  /** @type {View | null} what the `camera` property was set to */
  #cameraRequest = null;
  /** @type {Camera | null} where the user has moved since */
  #pose = null;
  /** @type {number[] | null} */
  #pointer = null;
  /** @type {Hit | null} */
  #hovered = null;

  constructor() {
    super();
    const navigation = this.#navigation;
    new Gestures(this.#surface.canvas, this, {
      grab: (pixel) => navigation.grab(pixel),
      orbit: (x, y) => navigation.orbit(x, y),
      pan: (x, y) => navigation.pan(x, y),
      zoom: (factor) => navigation.zoom(factor),
      select: (pixel, additive) => this.#select(pixel, additive).catch((error) => this.#fail(error)),
      hover: (pixel) => this.#hover(pixel),
      // In turn, so that the clicks of a double click have chosen the highlight first.
      fit: (what) => this.#scheduler.errand(async () => what).then((fit) => this.flyTo({ fit })),
      clear: () => this.#highlightByUser([]),
    });
  }

  connectedCallback() {
    // A property set before the element was defined hides its accessor.
    for (const name of ['scene', 'highlight', 'request', 'camera']) {
      const early = Object.getOwnPropertyDescriptor(this, name);
      if (early && Reflect.deleteProperty(this, name)) Reflect.set(this, name, early.value);
    }
    for (const [name, value] of Object.entries(HOST_DEFAULTS)) {
      if (!this.hasAttribute(name)) this.setAttribute(name, value);
    }
    this.#resizes.observe(this);
    this.#followPixelRatio();
    this.reload();
  }

  disconnectedCallback() {
    this.#resizes.disconnect();
    if (this.#pixelRatio) this.#pixelRatio.onchange = null;
    this.reload();
  }

  /** @type {(name: string, before: string | null, value: string | null) => void} */
  attributeChangedCallback(name, before, value) {
    if (value === before) return;
    if (name === 'request') this.#request = value ?? {};
    if (CAMERA_ATTRIBUTES.includes(name) || (name === 'scene' && before !== null)) this.camera = null;
    if (name === 'scene') this.#surface.paint(null);
    if (SOURCE_ATTRIBUTES.includes(name)) this.reload();
    else this.#frames?.update();
  }

  /** @returns {string} */
  get scene() {
    return this.getAttribute('scene') ?? '';
  }

  set scene(id) {
    this.setAttribute('scene', id ?? '');
  }

  /** @returns {string} tree indices and ranges, such as "12,40-80"; an array of them may be assigned too */
  get highlight() {
    return this.getAttribute('highlight') ?? '';
  }

  set highlight(indices) {
    this.setAttribute('highlight', String(indices ?? ''));
  }

  /** @returns {View} any further fields of a view; attributes override them */
  get request() {
    if (typeof this.#request !== 'string') return this.#request;
    try {
      return JSON.parse(this.#request) ?? {};
    } catch (cause) {
      throw new Error(`The request attribute is not JSON: ${/** @type {Error} */ (cause).message}`, {
        cause,
      });
    }
  }

  set request(view) {
    this.#request = view ?? {};
    this.#frames?.update();
  }

  /** @returns {View | null} where the user has moved to, or else what was assigned; null follows the attributes */
  get camera() {
    return this.#pose ?? this.#cameraRequest;
  }

  set camera(camera) {
    this.#navigation.stop();
    this.#cameraRequest = camera;
    this.#pose = null;
    this.#frames?.update();
  }

  /** The last frame: its view, its resolved camera and its figures. */
  get frame() {
    return this.#frames?.shown ?? null;
  }

  /** @returns {View} the body of a render request that gives the picture at rest */
  toView() {
    const { width, height } = this.#surface.size;
    const scale = clamp(devicePixelRatio, 1, MAX_SCALE);
    const { request } = this;
    /** @type {View} */
    const view = {
      background: 'transparent',
      ...request,
      ...this.#attributes(VIEW_ATTRIBUTES),
      width,
      height,
    };
    if (scale > 1) view.scale = Math.min(scale, Math.floor((100 * MAX_SIDE) / Math.max(width, height)) / 100);

    const name = this.getAttribute('highlight-name');
    if (name || this.hasAttribute('highlight')) {
      view.highlight = [...parseIndices(this.highlight), ...(name ? [{ name }] : [])];
    }
    if (view.highlight?.length === 0) delete view.highlight;

    view.camera = { ...(this.camera ?? { ...request.camera, ...this.#attributes(CAMERA_ATTRIBUTES) }) };
    if (view.camera.fit === 'highlight' && !view.highlight) delete view.camera.fit;
    if (Object.keys(view.camera).length === 0) delete view.camera;
    return view;
  }

  /** Looks the scene up again and draws it anew, as after it has been replaced. */
  reload() {
    this.#frames?.close();
    this.#frames = null;
    this.#navigation.stop();
    this.#setHovered(null);
    this.#surface.showError(null);
    this.ariaBusy = 'false';
    if (!this.isConnected || !this.scene) return;
    const { server, token } = this.#attributes(SOURCE_ATTRIBUTES);
    this.#frames = new Frames({
      client: new Client(server, token),
      sceneId: this.scene,
      scheduler: this.#scheduler,
      surface: this.#surface,
      wanted: () => this.toView(),
      onFrame: (frame) => this.#emit('frame', frame),
      onBusy: (busy) => (this.ariaBusy = String(busy)),
    });
    this.#frames.update();
  }

  /** Call this with each change of a quick series, as from a slider, to get drafts until the series ends. */
  preview() {
    this.#setHovered(null);
    this.#frames?.preview();
  }

  /**
   * What is seen at a point, in CSS pixels from the top left corner.
   * @param {number} x
   * @param {number} y
   * @param {View} [options]  such as `radius` and `depth`
   * @returns {Promise<Hit[]>}
   */
  pick(x, y, options) {
    return this.#scheduler.errand(async () => this.#frames?.pick([x, y], options) ?? []);
  }

  /**
   * Glides to a request's camera. One that fits keeps the present direction and projection, unless it names its own.
   * @param {View} camera
   */
  async flyTo(camera) {
    const frames = this.#frames;
    const now = this.#situation();
    if (!frames || !now) {
      this.camera = camera;
      return;
    }
    const wish = { ...camera };
    if (wish.fit === 'highlight' && !this.toView().highlight) wish.fit = 'scene';
    if (!('position' in wish || 'name' in wish)) {
      wish.projection ??= now.camera.projection;
      const aimed = ['view', 'azimuth', 'elevation'].some((field) => field in wish);
      if (!aimed) Object.assign(wish, anglesOf(now.camera, worldAxes(now.scene.up)));
    }
    try {
      const destination = await this.#scheduler.errand(() => frames.resolve(wish));
      if (frames === this.#frames) this.#navigation.fly(destination);
    } catch (error) {
      this.#fail(/** @type {Error} */ (error));
    }
  }

  /**
   * Those of these attributes that have a value.
   * @param {string[]} names
   * @returns {Record<string, string>}
   */
  #attributes(names) {
    return Object.fromEntries(
      names.map((name) => [name, this.getAttribute(name)]).filter(([, value]) => value),
    );
  }

  #situation() {
    const { shown, scene } = this.#frames ?? {};
    return shown && scene ? { camera: this.#pose ?? shown.camera, scene, size: this.#surface.size } : null;
  }

  #followPixelRatio() {
    this.#pixelRatio = matchMedia(`(resolution: ${devicePixelRatio}dppx)`);
    this.#pixelRatio.onchange = (event) => {
      /** @type {MediaQueryList} */ (event.target).onchange = null;
      this.#followPixelRatio();
      this.#frames?.update();
    };
  }

  /** @param {Camera} camera */
  #moveTo(camera) {
    this.#pose = camera;
    this.preview();
    this.#emit('camerachange', { camera });
  }

  /** @param {number[] | null} pixel */
  #hover(pixel) {
    this.#pointer = pixel;
    const frames = this.#frames;
    if (!pixel || !frames || frames.moving || this.hasAttribute('no-hover')) {
      this.#scheduler.hover(null);
      this.#setHovered(null);
      return;
    }
    this.#surface.placeLabel(pixel);
    this.#scheduler.hover(async () => {
      const [hit = null] = await frames.pick(pixel, { radius: CLICK_RADIUS });
      if (this.#pointer && frames === this.#frames && !frames.moving) this.#setHovered(hit);
    });
  }

  /** @param {Hit | null} hit */
  #setHovered(hit) {
    if (hit?.treeIndex === this.#hovered?.treeIndex && hit?.scene === this.#hovered?.scene) return;
    this.#hovered = hit;
    this.#surface.showLabel(hit && nameOf(hit));
    if (this.#pointer) this.#surface.placeLabel(this.#pointer);
    this.#frames?.hover(this.#ownIndex(hit));
    this.#emit('hover', { hit });
  }

  /** @param {Hit | null} hit  one in another layer has no index in this scene */
  #ownIndex(hit) {
    return hit && (hit.scene ?? this.scene) === this.scene ? hit.treeIndex : null;
  }

  /** @type {(pixel: number[], additive: boolean) => Promise<void>} */
  async #select(pixel, additive) {
    const frames = this.#frames;
    const [hit = null] = await this.pick(pixel[0], pixel[1], { radius: CLICK_RADIUS });
    if (!frames?.shown || frames !== this.#frames) return;
    this.#surface.announce(hit ? nameOf(hit) : 'No part there');
    if (!this.#emit('pick', { hit, pixel: pixel.map(Math.floor), additive })) return;
    const index = this.#ownIndex(hit);
    if (!additive) this.#highlightByUser(index === null ? [] : [index]);
    else if (index !== null) this.#highlightByUser(toggleIndex(parseIndices(this.highlight), index));
  }

  /** @param {import('../common/selection.js').Indices} indices */
  #highlightByUser(indices) {
    // A camera that fits the highlight would jump away from under the pointer.
    const shown = this.frame;
    if (shown?.view.camera?.fit === 'highlight') this.#pose ??= shown.camera;
    this.removeAttribute('highlight-name');
    this.highlight = indices.join();
    this.#emit('highlightchange', { highlight: indices });
  }

  /** @param {Error} error */
  #fail(error) {
    this.ariaBusy = 'false';
    // It does not bubble, because window.onerror would take it for a script's failure.
    const wanted = this.dispatchEvent(new CustomEvent('error', { detail: error, cancelable: true }));
    if (wanted) this.#surface.showError(error.message);
  }

  /**
   * @param {string} type
   * @param {unknown} detail
   * @returns {boolean} false if a listener has called preventDefault
   */
  #emit(type, detail) {
    return this.dispatchEvent(
      new CustomEvent(type, { detail, bubbles: true, composed: true, cancelable: true }),
    );
  }
}

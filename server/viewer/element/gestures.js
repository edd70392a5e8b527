// Turns mouse, touch, pen, wheel and key events into what the user means. Pixels are CSS pixels from the
// surface's top left corner.

/**
 * @typedef {object} Intents
 * @property {(pixel: number[] | null) => void} grab  later moves are about the point here; null is the target
 * @property {(x: number, y: number) => void} orbit  the model is dragged this far
 * @property {(x: number, y: number) => void} pan
 * @property {(factor: number) => void} zoom  below 1 is closer
 * @property {(pixel: number[], additive: boolean) => void} select
 * @property {(pixel: number[] | null) => void} hover
 * @property {(what: 'highlight' | 'scene') => void} fit
 * @property {() => void} clear
 */

const TAP_SLOP = { mouse: 4, other: 10 };
const KEY_STEP = 30;
const KEY_ZOOM = 0.8;
const WHEEL_ZOOM_PER_PIXEL = 0.0018;
const WHEEL_PIXELS_PER_UNIT = [1, 33, 400]; // by deltaMode
const WHEEL_PAUSE_MS = 400;

/** @type {Record<string, number[]>} */
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

/** @type {(a: number[], b: number[]) => number} */
const apart = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);

export class Gestures {
  #surface;
  #intents;
  /** @type {Map<number, number[]>} where each pressed pointer was last acted on */
  #pointers = new Map();
  #dragging = false;
  #wheel = { time: -Infinity, pixel: [0, 0] };

  /**
   * @param {HTMLElement} surface  takes the pointer
   * @param {HTMLElement} host  takes the focus
   * @param {Intents} intents
   */
  constructor(surface, host, intents) {
    this.#surface = surface;
    this.#intents = intents;
    surface.addEventListener('pointerdown', (event) => this.#press(event));
    surface.addEventListener('pointermove', (event) => this.#move(event));
    surface.addEventListener('pointerup', (event) => this.#release(event));
    surface.addEventListener('pointercancel', (event) => this.#release(event));
    surface.addEventListener('pointerleave', () => intents.hover(null));
    surface.addEventListener('wheel', (event) => this.#roll(event), { passive: false });
    surface.addEventListener('dblclick', () => intents.fit('highlight'));
    surface.addEventListener('contextmenu', (event) => event.preventDefault());
    host.addEventListener('keydown', (event) => {
      const plain = event.composedPath()[0] === host && !(event.ctrlKey || event.metaKey || event.altKey);
      if (plain && this.#type(event)) event.preventDefault();
    });
  }

  /** @param {MouseEvent} event */
  #pixelOf(event) {
    // A page may scale the element by a transform.
    const box = this.#surface.getBoundingClientRect();
    const stretch = this.#surface.clientWidth / box.width;
    return [(event.clientX - box.left) * stretch, (event.clientY - box.top) * stretch];
  }

  /** The middle of the pressed pointers, and how far the first two are apart. */
  #hand() {
    const [a, b = a] = this.#pointers.values();
    return { middle: [(a[0] + b[0]) / 2, (a[1] + b[1]) / 2], spread: apart(a, b) };
  }

  /** @param {PointerEvent} event */
  #press(event) {
    this.#surface.setPointerCapture(event.pointerId);
    this.#pointers.set(event.pointerId, this.#pixelOf(event));
    this.#dragging = this.#pointers.size > 1;
    if (this.#dragging) this.#intents.grab(this.#hand().middle);
  }

  /** @param {PointerEvent} event */
  #move(event) {
    const pixel = this.#pixelOf(event);
    const last = this.#pointers.get(event.pointerId);
    if (!last) {
      if (event.pointerType !== 'touch') this.#intents.hover(pixel);
      return;
    }
    if (!this.#dragging) {
      if (apart(pixel, last) < TAP_SLOP[event.pointerType === 'mouse' ? 'mouse' : 'other']) return;
      this.#dragging = true;
      this.#intents.grab(last);
    }
    const before = this.#hand();
    this.#pointers.set(event.pointerId, pixel);
    const after = this.#hand();
    const pans = this.#pointers.size > 1 || event.buttons > 1 || event.shiftKey;
    this.#intents[pans ? 'pan' : 'orbit'](
      after.middle[0] - before.middle[0],
      after.middle[1] - before.middle[1],
    );
    if (before.spread > 0 && after.spread > 0) this.#intents.zoom(before.spread / after.spread);
  }

  /** @param {PointerEvent} event */
  #release(event) {
    const pixel = this.#pointers.get(event.pointerId);
    this.#pointers.delete(event.pointerId);
    if (pixel && !this.#dragging && event.type === 'pointerup' && event.button === 0) {
      this.#intents.select(pixel, event.shiftKey || event.ctrlKey || event.metaKey);
    }
  }

  /** @param {WheelEvent} event */
  #roll(event) {
    event.preventDefault();
    const pixel = this.#pixelOf(event);
    const paused = event.timeStamp - this.#wheel.time > WHEEL_PAUSE_MS;
    if (paused || apart(pixel, this.#wheel.pixel) > TAP_SLOP.other) {
      this.#intents.grab(pixel);
      this.#wheel.pixel = pixel;
    }
    this.#wheel.time = event.timeStamp;
    // A pinch on a touchpad comes as small steps of the wheel, with the control key.
    const pixels = event.deltaY * WHEEL_PIXELS_PER_UNIT[event.deltaMode];
    const pace = event.ctrlKey && Math.abs(pixels) < 50 ? 5 : 1;
    this.#intents.zoom(Math.exp(pixels * pace * WHEEL_ZOOM_PER_PIXEL));
  }

  /**
   * @param {KeyboardEvent} event
   * @returns {boolean} whether the key means something here
   */
  #type({ key, shiftKey }) {
    const intents = this.#intents;
    if (key in ARROWS) {
      intents.grab(null);
      intents[shiftKey ? 'pan' : 'orbit'](ARROWS[key][0] * KEY_STEP, ARROWS[key][1] * KEY_STEP);
    } else if (['+', '=', '-', '_'].includes(key)) {
      intents.grab(null);
      intents.zoom('+='.includes(key) ? KEY_ZOOM : 1 / KEY_ZOOM);
    } else if (key === 'Enter' || key === ' ') {
      intents.select([this.#surface.clientWidth / 2, this.#surface.clientHeight / 2], shiftKey);
    } else if (key.toLowerCase() === 'f' || key === 'Home') {
      intents.fit(key === 'Home' ? 'scene' : 'highlight');
    } else if (key === 'Escape') {
      intents.clear();
    } else {
      return false;
    }
    return true;
  }
}

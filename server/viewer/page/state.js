// What the viewer shows, how that is written in the page's address, and the view that it asks the daemon for.

import { parseIndices } from '../common/selection.js';

/** @import { View } from '../common/client.js' */
/** @import { Indices } from '../common/selection.js' */
/**
 * @typedef {{axis: string, at: number, flipped: boolean}} Section  removes the side above `at`, or below
 * @typedef {object} State
 * @property {string} scene
 * @property {Indices} highlight
 * @property {Indices} isolate  when not empty, all else is hidden
 * @property {Indices} hide
 * @property {boolean} ghost
 * @property {Section | null} section
 * @property {number} explode
 * @property {string} quality
 * @property {View | null} camera  null fits the scene
 */

export const AXES = ['x', 'y', 'z'];
const QUALITIES = ['low', 'medium', 'high', 'ultra'];
const DEFAULT_QUALITY = 'medium';

/** Holds the state, and tells listeners which of its fields have changed. */
export class Store {
  /** @type {Readonly<State>} */
  state = readAddress('');
  /** @type {{fields: string[], listener: (state: State) => void}[]} */
  #watches = [];

  /** @param {Partial<State>} changes */
  set(changes) {
    /** @type {Record<string, unknown>} */
    const before = this.state;
    this.state = { ...this.state, ...changes };
    const changed = Object.entries(changes)
      .filter(([field, value]) => JSON.stringify(value) !== JSON.stringify(before[field]))
      .map(([field]) => field);
    for (const { fields, listener } of this.#watches) {
      if (changed.some((field) => fields.length === 0 || fields.includes(field))) listener(this.state);
    }
  }

  /**
   * @param {(keyof State)[]} fields  none is all
   * @param {(state: State) => void} listener  is called now too
   */
  watch(fields, listener) {
    this.#watches.push({ fields, listener });
    listener(this.state);
  }
}

/**
 * @param {string | null} text
 * @param {number} count
 * @returns {number[] | undefined} undefined unless there are that many numbers
 */
function readNumbers(text, count) {
  const numbers = text ? text.split(',').map(Number) : [];
  return numbers.length === count && numbers.every(Number.isFinite) ? numbers : undefined;
}

/** @param {URLSearchParams} address */
function readCamera(address) {
  const [position, target, up] = ['position', 'target', 'up'].map((name) =>
    readNumbers(address.get(name), 3),
  );
  const [fov, viewHeight] = ['fov', 'viewHeight'].map((name) => readNumbers(address.get(name), 1)?.[0]);
  if (!position || !target) return null;
  return { position, target, up, ...(viewHeight ? { projection: 'orthographic', viewHeight } : { fov }) };
}

/**
 * What cannot be read takes its default.
 * @param {string} text  an address's fragment or query, without its mark
 * @returns {State}
 */
export function readAddress(text) {
  const address = new URLSearchParams(text);
  /** @type {(name: string) => Indices} */
  const indices = (name) =>
    parseIndices(address.get(name)).filter((item) => /^\d+(-\d+)?$/.test(String(item)));
  const [, axis, side, at] = /^([xyz])-(below|above):(.+)$/.exec(address.get('section') ?? '') ?? [];
  return {
    scene: address.get('scene') ?? '',
    highlight: indices('highlight'),
    isolate: indices('isolate'),
    hide: indices('hide'),
    ghost: address.get('context') === 'ghost',
    section: readNumbers(at, 1) ? { axis, at: Number(at), flipped: side === 'above' } : null,
    explode: Math.max(0, readNumbers(address.get('explode'), 1)?.[0] ?? 0),
    quality: QUALITIES.find((quality) => quality === address.get('quality')) ?? DEFAULT_QUALITY,
    camera: readCamera(address),
  };
}

/**
 * @param {Partial<State>} state
 * @returns {string} a fragment, with its mark
 */
export function writeAddress({ scene, highlight, isolate, hide, section, camera, ...state }) {
  const fields = {
    scene,
    highlight,
    isolate,
    hide,
    context: state.ghost && 'ghost',
    section: section && `${section.axis}-${section.flipped ? 'above' : 'below'}:${section.at}`,
    explode: state.explode,
    quality: state.quality !== DEFAULT_QUALITY && state.quality,
    position: camera?.position,
    target: camera?.target,
    up: camera?.up,
    ...(camera?.projection === 'orthographic' ? { viewHeight: camera.viewHeight } : { fov: camera?.fov }),
  };
  const pairs = Object.entries(fields).map(([name, value]) => [name, String(value || '')]);
  const text = String(new URLSearchParams(pairs.filter(([, value]) => value)));
  return `#${text.replace(/%2C|%3A/g, decodeURIComponent)}`;
}

/**
 * The fields of the view that are not the element's attributes or its camera.
 * @param {State} state
 * @returns {View}
 */
export function requestOf({ ghost, isolate, hide, section, explode, quality }) {
  /** @type {View} */
  const request = {};
  const styles = [
    ...(isolate.length > 0 ? [{ select: [{ except: isolate }], visible: false }] : []),
    ...(hide.length > 0 ? [{ select: hide, visible: false }] : []),
  ];
  if (quality !== DEFAULT_QUALITY) request.quality = quality;
  if (ghost) request.context = 'ghost';
  if (styles.length > 0) request.styles = styles;
  if (section) {
    /** @type {(length: number) => number[]} */
    const along = (length) => AXES.map((axis) => (axis === section.axis ? length : 0));
    request.clip = [{ point: along(section.at), normal: along(section.flipped ? -1 : 1) }];
  }
  if (explode > 0) request.explode = { factor: explode, ...(isolate.length > 0 && { select: isolate }) };
  return request;
}

// Fetches and paints the frames of one scene: small, plain drafts while the view is changing, and a full
// frame once it rests. Picks are made against the frame on show, so they find what the user sees.

import { clamp } from '../common/camera.js';

/** @import { Camera } from '../common/camera.js' */
/** @import { Client, Hit, Scene, Stats, View } from '../common/client.js' */
/** @import { Scheduler } from './scheduler.js' */
/** @import { Surface } from './surface.js' */
/**
 * @typedef {{view: View, camera: Camera, stats: Stats, draft: boolean}} Frame  `view` is the one at rest
 * @typedef {object} FramesDesc
 * @property {Client} client
 * @property {string} sceneId
 * @property {Scheduler} scheduler
 * @property {Surface} surface
 * @property {() => View} wanted  the view at rest, asked for just before each request
 * @property {(frame: Frame) => void} onFrame
 * @property {(busy: boolean) => void} onBusy
 */

const REST_MS = 180;
const DRAFT_AIM_MS = 50;
const DRAFT_SHARE = { least: 0.35, first: 0.5, most: 0.75 }; // of the width and height
const HOVER_STYLE = { color: '#ffc061', tint: 0.45 };

/** Fields that a pick has no use for. */
const PICTURE_ONLY = ['scale', 'quality', 'format', 'compression', 'effects'];

/** @type {(view: View, share: number) => View} */
function draftOf(view, share) {
  const [width, height] = [view.width, view.height].map((side) => Math.max(1, Math.round(side * share)));
  return { ...view, width, height, scale: 1, quality: 'low', effects: undefined };
}

export class Frames {
  /** @type {Scene | null} */
  scene = null;
  /** @type {Frame | null} */
  shown = null;
  #desc;
  #closed = false;
  #moving = false;
  #restTimer = 0;
  #draftShare = DRAFT_SHARE.first;
  /** @type {number | null} */
  #hovered = null;
  #shownRequest = '';
  /** @type {AbortController | null} of the full frame in flight */
  #fullFrame = null;

  /** @param {FramesDesc} desc */
  constructor(desc) {
    this.#desc = desc;
  }

  get moving() {
    return this.#moving;
  }

  /** Nothing is painted or reported after this. */
  close() {
    this.#closed = true;
    this.#fullFrame?.abort();
    clearTimeout(this.#restTimer);
  }

  /** Asks for a frame, unless the wanted one is on show. */
  update() {
    if (this.#closed) return;
    this.#desc.onBusy(true);
    this.#desc.scheduler.frame(() =>
      this.#draw().catch((error) => {
        this.#shownRequest = '';
        if (!this.#closed && error.name !== 'AbortError') throw error;
      }),
    );
  }

  /** Asks for a draft, and for a full frame when the calls stop. */
  preview() {
    this.#moving = true;
    this.#fullFrame?.abort();
    clearTimeout(this.#restTimer);
    this.#restTimer = window.setTimeout(() => {
      this.#moving = false;
      this.update();
    }, REST_MS);
    this.update();
  }

  /** @param {number | null} treeIndex  of the part to tint */
  hover(treeIndex) {
    this.#hovered = treeIndex;
    this.update();
  }

  /**
   * The caller schedules this.
   * @param {number[]} pixel
   * @param {View} [options]  further fields of the pick
   * @returns {Promise<Hit[]>}
   */
  async pick([x, y], options) {
    if (!this.shown) return [];
    const view = { ...this.shown.view, camera: this.shown.camera, ...options };
    const { width, height } = this.shown.view;
    const pixel = [clamp(Math.floor(x), 0, width - 1), clamp(Math.floor(y), 0, height - 1)];
    const fields = Object.entries(view).filter(([name]) => !PICTURE_ONLY.includes(name));
    return this.#desc.client.pick(this.#desc.sceneId, { ...Object.fromEntries(fields), pixel });
  }

  /**
   * Where the daemon puts a camera in the wanted view. The caller schedules this.
   * @param {View} camera
   */
  async resolve(camera) {
    const view = draftOf({ ...this.#desc.wanted(), camera }, DRAFT_SHARE.least);
    return (await this.#desc.client.render(this.#desc.sceneId, view)).camera;
  }

  /** @param {View} view */
  #requestFor(view) {
    if (this.#moving) return draftOf(view, this.#draftShare);
    if (this.#hovered === null) return view;
    const select = [{ only: this.#hovered }];
    if (view.highlight) return { ...view, styles: [...(view.styles ?? []), { select, ...HOVER_STYLE }] };
    // The highlight is free, and is the daemon's quickest way.
    return { ...view, highlight: select, highlightStyle: { ...HOVER_STYLE, outline: false, inFront: false } };
  }

  async #draw() {
    const { client, sceneId, surface, wanted, onFrame, onBusy } = this.#desc;
    this.scene ??= await client.scene(sceneId);
    if (this.#closed) return;
    const view = wanted();
    const draft = this.#moving;
    const request = this.#requestFor(view);
    const text = JSON.stringify(request);
    if (text === this.#shownRequest || view.width === 0 || view.height === 0) {
      onBusy(draft);
      return;
    }

    // A draft always finishes: while the pointer moves, one would otherwise never be seen.
    this.#fullFrame = draft ? null : new AbortController();
    const signal = this.#fullFrame?.signal;
    const { image, camera, stats } = await client.render(sceneId, request, signal);
    const picture = await createImageBitmap(image);
    if (this.#closed || signal?.aborted) {
      picture.close();
      return;
    }
    surface.paint(picture);
    surface.showError(null);
    if (draft) this.#pace(stats.milliseconds);
    this.#shownRequest = text;
    this.shown = { view, camera, stats, draft };
    onBusy(this.#moving || text !== JSON.stringify(this.#requestFor(wanted())));
    onFrame(this.shown);
  }

  /**
   * Sizes drafts to what the daemon and the network keep up with. The steps are coarse, so that the daemon
   * can keep its buffers.
   * @param {number} milliseconds  that the last one took
   */
  #pace(milliseconds) {
    const step = milliseconds > 1.5 * DRAFT_AIM_MS ? -0.05 : milliseconds < 0.6 * DRAFT_AIM_MS ? 0.05 : 0;
    this.#draftShare = clamp(this.#draftShare + step, DRAFT_SHARE.least, DRAFT_SHARE.most);
  }
}

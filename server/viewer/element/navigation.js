// Moves the camera as gestures ask: about the point that was grabbed, or in flight to another place.

import {
  between,
  clamp,
  distance,
  heightAt,
  orbit,
  pan,
  pointUnder,
  worldAxes,
  zoom,
} from '../common/camera.js';

/** @import { Camera, Size, Vec3 } from '../common/camera.js' */
/** @import { Scene } from '../common/client.js' */
/**
 * @typedef {{camera: Camera, scene: Scene, size: Size}} Situation
 * @typedef {{pixel?: number[], point?: Vec3}} Grip  no point: no part is at the pixel
 * @typedef {object} NavigationDesc
 * @property {() => Situation | null} situation  null until there is a picture
 * @property {(pixel: number[]) => Promise<Vec3 | undefined>} pointAt
 * @property {(camera: Camera) => void} onMove
 */

const DEGREES_PER_PIXEL = 0.35;
const FLIGHT_MS = 380;
const ZOOM_RANGE = { least: 1e-6, most: 50 }; // the picture's height, in sizes of the scene

export class Navigation {
  #desc;
  /** @type {Promise<Grip>} moves wait, in order, for the pick that answers this */
  #grip = Promise.resolve({});
  #flight = 0;

  /** @param {NavigationDesc} desc */
  constructor(desc) {
    this.#desc = desc;
  }

  /** @param {number[] | null} pixel  null grabs the camera's target */
  grab(pixel) {
    this.stop();
    if (!pixel) {
      this.#grip = Promise.resolve({});
      return;
    }
    // Whatever fails the pick fails the next frame too, which reports it.
    this.#grip = this.#desc.pointAt(pixel).then(
      (point) => ({ pixel, point }),
      () => ({ pixel }),
    );
  }

  /** @type {(x: number, y: number) => void} */
  orbit(x, y) {
    this.#move(({ camera, scene }, { point = camera.target }) =>
      orbit(camera, worldAxes(scene.up), point, -x * DEGREES_PER_PIXEL, y * DEGREES_PER_PIXEL),
    );
  }

  /** @type {(x: number, y: number) => void} */
  pan(x, y) {
    this.#move(({ camera, size }, { point = camera.target }) =>
      pan(camera, point, x / size.height, y / size.height),
    );
  }

  /** @param {number} factor */
  zoom(factor) {
    this.#move(({ camera, scene, size }, { point, pixel }) => {
      const anchor = point ?? (pixel ? pointUnder(camera, pixel, size) : camera.target);
      const extent = (scene.bounds && distance(scene.bounds.min, scene.bounds.max)) || 1;
      const shown = heightAt(camera, anchor) / extent;
      const [least, most] = [Math.min(1, ZOOM_RANGE.least / shown), Math.max(1, ZOOM_RANGE.most / shown)];
      return zoom(camera, anchor, clamp(factor, least, most));
    });
  }

  /** @param {Camera} destination */
  fly(destination) {
    this.stop();
    const from = this.#desc.situation();
    const start = performance.now();
    const still = document.hidden || matchMedia('(prefers-reduced-motion: reduce)').matches;
    const step = () => {
      const share = (performance.now() - start) / FLIGHT_MS;
      if (!from || still || share >= 1) {
        this.#desc.onMove(destination);
        return;
      }
      const eased = share * share * (3 - 2 * share);
      this.#desc.onMove(between(from.camera, destination, worldAxes(from.scene.up), eased));
      this.#flight = requestAnimationFrame(step);
    };
    step();
  }

  /** Ends a flight where it is. */
  stop() {
    cancelAnimationFrame(this.#flight);
  }

  /** @param {(situation: Situation, grip: Grip) => Camera} change */
  async #move(change) {
    const grip = await this.#grip;
    const situation = this.#desc.situation();
    if (situation) this.#desc.onMove(change(situation, grip));
  }
}

// Camera arithmetic. Each function returns a new camera, in the form of a request's `camera`.

/**
 * @typedef {number[]} Vec3
 * @typedef {{position: Vec3, target: Vec3, up: Vec3, projection?: string, fov?: number,
 *   viewHeight?: number}} Camera
 * @typedef {{right: Vec3, up: Vec3, back: Vec3}} Axes  unit vectors; `back` points at the viewer
 * @typedef {{width: number, height: number}} Size
 */

const DEGREE = Math.PI / 180;
const DEFAULT_FOV = 30; // that of a fitted camera

/** @type {(a: Vec3, b: Vec3, times?: number) => Vec3} */
const add = (a, b, times = 1) => a.map((value, i) => value + b[i] * times);
/** @type {(a: Vec3, b: Vec3) => Vec3} */
const subtract = (a, b) => add(a, b, -1);
/** @type {(a: Vec3, times: number) => Vec3} */
const scale = (a, times) => a.map((value) => value * times);
/** @type {(a: Vec3, b: Vec3) => number} */
const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
/** @type {(a: Vec3, b: Vec3) => Vec3} */
const cross = (a, b) => [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
/** @type {(a: Vec3) => Vec3} */
const unit = (a) => scale(a, 1 / Math.hypot(...a));
/** @type {(a: Vec3, b: Vec3) => number} */
export const distance = (a, b) => Math.hypot(...subtract(a, b));
/** @type {(value: number, low: number, high: number) => number} */
export const clamp = (value, low, high) => Math.min(Math.max(value, low), high);

/** @type {(vector: Vec3, axis: Vec3, radians: number) => Vec3} */
function rotate(vector, axis, radians) {
  const along = scale(axis, dot(axis, vector));
  return add(add(along, subtract(vector, along), Math.cos(radians)), cross(axis, vector), Math.sin(radians));
}

/**
 * The axes of the front view, from which azimuth and elevation count.
 * @param {string} up  a scene's up axis
 * @returns {Axes}
 */
export function worldAxes(up) {
  if (up === 'z') return { right: [1, 0, 0], up: [0, 0, 1], back: [0, -1, 0] };
  return { right: [1, 0, 0], up: [0, 1, 0], back: [0, 0, 1] };
}

/** @type {(camera: Camera) => Axes} */
export function cameraAxes(camera) {
  const back = unit(subtract(camera.position, camera.target));
  const right = unit(cross(camera.up, back));
  return { right, up: cross(back, right), back };
}

/** @type {(camera: Camera) => boolean} */
export const isOrthographic = (camera) => camera.projection === 'orthographic';

/**
 * How much the picture spans from top to bottom, at the depth of `point`.
 * @type {(camera: Camera, point: Vec3) => number}
 */
export function heightAt(camera, point) {
  if (isOrthographic(camera) && camera.viewHeight) return camera.viewHeight;
  const depth = dot(subtract(camera.position, point), cameraAxes(camera).back);
  return 2 * Math.abs(depth) * Math.tan(((camera.fov ?? DEFAULT_FOV) * DEGREE) / 2);
}

/**
 * The point under a pixel, at the depth of the target.
 * @type {(camera: Camera, pixel: number[], size: Size) => Vec3}
 */
export function pointUnder(camera, [x, y], { width, height }) {
  const { right, up } = cameraAxes(camera);
  const step = heightAt(camera, camera.target) / height;
  return add(add(camera.target, right, (x - width / 2) * step), up, (height / 2 - y) * step);
}

/**
 * In degrees. The azimuth is read from the right-hand axis, so it holds when looking straight down too.
 * @type {(camera: Camera, world: Axes) => {azimuth: number, elevation: number}}
 */
export function anglesOf(camera, world) {
  const { right, back } = cameraAxes(camera);
  return {
    azimuth: Math.atan2(-dot(right, world.back), dot(right, world.right)) / DEGREE,
    elevation: Math.asin(clamp(dot(back, world.up), -1, 1)) / DEGREE,
  };
}

/**
 * Turns about `pivot`, which keeps its place in the picture. The horizon stays level and never turns over.
 * @type {(camera: Camera, world: Axes, pivot: Vec3, azimuth: number, elevation: number) => Camera}
 */
export function orbit(camera, world, pivot, azimuth, elevation) {
  const { right, up } = cameraAxes(camera);
  const before = anglesOf(camera, world).elevation;
  const rise = clamp(before + elevation, -90, 90) - before;
  /** @type {(vector: Vec3) => Vec3} */
  const turn = (vector) => rotate(rotate(vector, right, -rise * DEGREE), world.up, azimuth * DEGREE);
  /** @type {(point: Vec3) => Vec3} */
  const carry = (point) => add(pivot, turn(subtract(point, pivot)));
  return { ...camera, position: carry(camera.position), target: carry(camera.target), up: turn(up) };
}

/**
 * Slides so that `anchor` moves right by `x` and down by `y`, in heights of the picture.
 * @type {(camera: Camera, anchor: Vec3, x: number, y: number) => Camera}
 */
export function pan(camera, anchor, x, y) {
  const { right, up } = cameraAxes(camera);
  const shift = scale(add(scale(right, -x), up, y), heightAt(camera, anchor));
  return { ...camera, position: add(camera.position, shift), target: add(camera.target, shift) };
}

/**
 * Shows `factor` times as much round `anchor`, which keeps its place in the picture.
 * @type {(camera: Camera, anchor: Vec3, factor: number) => Camera}
 */
export function zoom(camera, anchor, factor) {
  const { back } = cameraAxes(camera);
  // The target moves to the anchor's depth, so that later moves have the pace of what is being looked at.
  const target = add(camera.target, back, dot(subtract(anchor, camera.target), back));
  if (isOrthographic(camera)) {
    const shift = scale(subtract(anchor, target), 1 - factor);
    const viewHeight = heightAt(camera, anchor) * factor;
    return {
      ...camera,
      position: add(camera.position, shift),
      target: add(camera.target, shift),
      viewHeight,
    };
  }
  /** @type {(point: Vec3) => Vec3} */
  const carry = (point) => add(anchor, subtract(point, anchor), factor);
  const inFront = dot(subtract(camera.position, anchor), back) > 0;
  return { ...camera, position: carry(camera.position), target: carry(inFront ? target : camera.target) };
}

/**
 * The other projection, showing as much at the target.
 * @type {(camera: Camera) => Camera}
 */
export function switchProjection(camera) {
  const { position, target, up } = camera;
  const viewHeight = heightAt(camera, target);
  if (!isOrthographic(camera)) return { position, target, up, projection: 'orthographic', viewHeight };
  const away = viewHeight / 2 / Math.tan((DEFAULT_FOV * DEGREE) / 2);
  return { position: add(target, cameraAxes(camera).back, away), target, up, fov: DEFAULT_FOV };
}

/**
 * A camera `share` of the way from one to another, with the projection of the second.
 * @type {(from: Camera, to: Camera, world: Axes, share: number) => Camera}
 */
export function between(from, to, world, share) {
  const rest = 1 - share;
  const [start, end] = [anglesOf(from, world), anglesOf(to, world)];
  const turn = ((start.azimuth - end.azimuth + 540) % 360) - 180;
  const turned = orbit(to, world, to.target, turn * rest, (start.elevation - end.elevation) * rest);
  const zoomed = zoom(
    turned,
    to.target,
    1 + (heightAt(from, from.target) / heightAt(to, to.target) - 1) * rest,
  );
  const shift = scale(subtract(from.target, to.target), rest);
  return { ...zoomed, position: add(zoomed.position, shift), target: add(zoomed.target, shift) };
}

// The daemon's HTTP interface, as far as the element and the viewer use it.

/** @import { Camera, Vec3 } from './camera.js' */
/**
 * @typedef {{min: Vec3, max: Vec3}} Box
 * @typedef {{id: string, revision: string, up: string, bounds: Box | null, focus: Box | null, nodes: number,
 *   triangles: number, sectors: number, warnings: string[]}} Scene
 * @typedef {{treeIndex: number, name: string, parent: number | null, subtreeSize: number, path?: string,
 *   bounds: Box | null, properties: Record<string, unknown> | null}} SceneNode
 * @typedef {{treeIndex: number, name: string, path: string, point: Vec3, normal: Vec3, distance: number,
 *   scene?: string}} Hit
 * @typedef {Record<string, any>} View  the body of a render or pick request
 * @typedef {{cache: string, timings: Record<string, number>, milliseconds: number, bytes: number,
 *   sectorsTotal: number, sectorsDrawn: number, sectorsHighlighted: number, trianglesDrawn: number}} Stats
 */

const BUSY_RETRIES = 3;

/** A refusal by the daemon or, with status 0, a failure to reach it. */
export class ApiError extends Error {
  /**
   * @param {number} status
   * @param {{code?: string, detail: string, field?: string}} problem
   */
  constructor(status, problem) {
    super(problem.detail);
    this.status = status;
    this.code = problem.code;
    this.field = problem.field;
  }
}

/**
 * @param {number} status
 * @param {string} body  problem details, unless a proxy has answered in the daemon's place
 */
function refusal(status, body) {
  try {
    const problem = JSON.parse(body);
    if (typeof problem.detail === 'string') return new ApiError(status, problem);
  } catch {
    // Not JSON: the status is all that is known.
  }
  return new ApiError(status, { detail: `The server answered with HTTP status ${status}.` });
}

/** @param {Headers} headers */
function readTimings(headers) {
  const figures = (headers.get('Server-Timing') ?? '').matchAll(/([\w-]+);[^,]*?dur=([\d.]+)/g);
  return Object.fromEntries([...figures].map(([, name, duration]) => [name, Number(duration)]));
}

export class Client {
  /**
   * @param {string} [server]  the daemon's address; by default the one that served this file
   * @param {string} [token]
   */
  constructor(server, token = '') {
    this.base = server
      ? new URL(server.replace(/\/?$/, '/'), document.baseURI)
      : new URL('..', import.meta.url);
    this.token = token;
  }

  /**
   * @param {string} id
   * @param {string} [route]  below the scene, such as "/render"
   * @param {Record<string, string | number>} [query]
   */
  sceneUrl(id, route = '', query = {}) {
    const url = new URL(`v1/scenes/${encodeURIComponent(id)}${route}`, this.base);
    for (const [name, value] of Object.entries(query)) url.searchParams.set(name, String(value));
    return url;
  }

  /** @returns {Promise<Scene[]>} */
  async scenes() {
    return (await this.#json(new URL('v1/scenes', this.base))).scenes;
  }

  /**
   * @param {string} id
   * @returns {Promise<Scene>}
   */
  scene(id) {
    return this.#json(this.sceneUrl(id));
  }

  /** @param {string} id */
  async remove(id) {
    await this.#send(this.sceneUrl(id), { method: 'DELETE' });
  }

  /**
   * @param {string} id
   * @param {number} treeIndex
   * @returns {Promise<SceneNode>}
   */
  node(id, treeIndex) {
    return this.#json(this.sceneUrl(id, `/nodes/${treeIndex}`));
  }

  /**
   * @param {string} id
   * @param {Record<string, string | number>} query
   * @returns {Promise<{nodes: SceneNode[], next: string | null}>}
   */
  nodes(id, query) {
    return this.#json(this.sceneUrl(id, '/nodes', query));
  }

  /**
   * @param {string} id
   * @param {View} view
   * @param {AbortSignal} [signal]
   * @returns {Promise<{image: Blob, camera: Camera, stats: Stats}>}
   */
  async render(id, view, signal) {
    const start = performance.now();
    const request = { method: 'POST', body: JSON.stringify(view), signal };
    const response = await this.#send(this.sceneUrl(id, '/render'), request);
    const image = await response.blob();
    const { headers } = response;
    const stats = {
      cache: headers.get('X-Cache') ?? '',
      timings: readTimings(headers),
      milliseconds: performance.now() - start,
      bytes: image.size,
      sectorsTotal: Number(headers.get('X-Sectors-Total')),
      sectorsDrawn: Number(headers.get('X-Sectors-Drawn')),
      sectorsHighlighted: Number(headers.get('X-Sectors-Highlighted')),
      trianglesDrawn: Number(headers.get('X-Triangles-Drawn')),
    };
    return { image, stats, camera: JSON.parse(headers.get('X-Camera') ?? 'null') };
  }

  /**
   * @param {string} id
   * @param {View} view
   * @returns {Promise<Hit[]>}
   */
  async pick(id, view) {
    return (await this.#json(this.sceneUrl(id, '/pick'), { method: 'POST', body: JSON.stringify(view) }))
      .hits;
  }

  /**
   * Uses XMLHttpRequest, because fetch does not report an upload's progress.
   * @param {string} id
   * @param {File[]} files  a model, alone or with its sidecars
   * @param {(share: number) => void} onProgress
   * @param {AbortSignal} signal
   * @returns {Promise<Scene>}
   */
  upload(id, files, onProgress, signal) {
    const form = new FormData();
    for (const file of files) form.append('file', file);
    const alone = files.length === 1;
    return new Promise((resolve, reject) => {
      const request = new XMLHttpRequest();
      request.open('PUT', this.sceneUrl(id, '', alone ? { filename: files[0].name } : {}));
      for (const [name, value] of Object.entries(this.#headers())) request.setRequestHeader(name, value);
      request.upload.onprogress = (event) => onProgress(event.total ? event.loaded / event.total : 1);
      request.onload = () => {
        if (request.status < 300) resolve(JSON.parse(request.responseText));
        else reject(refusal(request.status, request.responseText));
      };
      request.onerror = () => reject(this.#unreachable());
      request.onabort = () => reject(signal.reason);
      signal.onabort = () => request.abort();
      request.send(alone ? files[0] : form);
    });
  }

  /** @returns {Record<string, string>} */
  #headers() {
    return this.token ? { Authorization: `Bearer ${this.token}` } : {};
  }

  /** A browser does not tell a refused origin from a server that is down. */
  #unreachable() {
    const cors = this.base.origin === location.origin ? '' : `, with --cors ${location.origin}`;
    const detail = `Cannot reach partshot at ${this.base}. Check that it is running${cors}.`;
    return new ApiError(0, { code: 'unreachable', detail });
  }

  /**
   * @param {URL} url
   * @param {RequestInit} [request]
   */
  async #send(url, request = {}) {
    for (let attempt = 0; ; attempt++) {
      const response = await fetch(url, { ...request, headers: this.#headers() }).catch((error) => {
        throw request.signal?.aborted ? error : this.#unreachable();
      });
      if (response.ok) return response;
      const error = refusal(response.status, await response.text());
      if (response.status !== 429 || attempt === BUSY_RETRIES) throw error;
      const seconds = Number(response.headers.get('Retry-After')) || 1;
      await new Promise((resolve) => setTimeout(resolve, 1000 * seconds));
    }
  }

  /**
   * @param {URL} url
   * @param {RequestInit} [request]
   */
  async #json(url, request) {
    return (await this.#send(url, request)).json();
  }
}

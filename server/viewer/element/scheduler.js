// Keeps one request in flight. Errands (picks that a user waits for) go first and all run; of frames and of
// hovers only the latest runs, so a slow daemon never builds up a backlog.

/** @typedef {() => Promise<unknown>} Job */

export class Scheduler {
  /** @type {Job[]} */
  #errands = [];
  /** @type {Job | null} */
  #frame = null;
  /** @type {Job | null} */
  #hover = null;
  #running = false;
  #onError;

  /** @param {(error: Error) => void} onError  hears of a failed frame or hover */
  constructor(onError) {
    this.#onError = onError;
  }

  /**
   * @template Result
   * @param {() => Promise<Result>} job
   * @returns {Promise<Result>}
   */
  errand(job) {
    return new Promise((resolve, reject) => {
      this.#errands.push(() => job().then(resolve, reject));
      this.#run();
    });
  }

  /** @param {Job | null} job */
  frame(job) {
    this.#frame = job;
    this.#run();
  }

  /** @param {Job | null} job */
  hover(job) {
    this.#hover = job;
    this.#run();
  }

  #take() {
    if (this.#errands.length > 0) return this.#errands.shift();
    const job = this.#frame ?? this.#hover;
    if (this.#frame) this.#frame = null;
    else this.#hover = null;
    return job;
  }

  async #run() {
    if (this.#running) return;
    this.#running = true;
    for (;;) {
      // A task boundary, so that changes made together, or in answer to the last job, share one frame.
      await new Promise((resolve) => {
        const { port1, port2 } = new MessageChannel();
        port1.onmessage = () => resolve(port1.close());
        port2.postMessage(null);
      });
      const job = this.#take();
      if (!job) break;
      await job().catch(this.#onError);
    }
    this.#running = false;
  }
}

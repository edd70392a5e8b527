// The list of scenes, with upload by drop or by file chooser, and deletion.

import { build, byId, icon } from '../common/dom.js';
import { formatCompact } from '../common/format.js';
import { showFailure, showProgress } from './notices.js';
import { writeAddress } from './state.js';

/** @import { Scene } from '../common/client.js' */
/** @import { App } from './viewer.js' */

const SIDECAR = /\.(bin|mtl|png|jpe?g|webp|ktx2|tga|bmp)$/i;
const MAX_STEM_LENGTH = 56;

/**
 * An id from a file's name. It is not yet taken, so that a drop never replaces a scene.
 * @type {(filename: string, scenes: Scene[]) => string}
 */
function freeId(filename, scenes) {
  const plain = filename
    .replace(/(\.[^.]*)?(\.gz)?$/i, '')
    .normalize('NFKD')
    .replace(/\p{M}/gu, '');
  const stem =
    plain
      .replace(/[^\w-]+/g, '-')
      .slice(0, MAX_STEM_LENGTH)
      .replace(/^[-_]+|-+$/g, '') || 'model';
  let id = stem;
  for (let number = 2; scenes.some((scene) => scene.id === id); number++) id = `${stem}-${number}`;
  return id;
}

/**
 * The files of a dropped file or folder, each named by its path.
 * @param {FileSystemEntry} entry
 * @returns {Promise<File[]>}
 */
async function filesOf(entry) {
  if (entry.name.startsWith('.')) return [];
  if (entry.isFile) {
    const file = await new Promise((...outcomes) =>
      /** @type {FileSystemFileEntry} */ (entry).file(...outcomes),
    );
    return [new File([file], entry.fullPath.slice(1))];
  }
  const reader = /** @type {FileSystemDirectoryEntry} */ (entry).createReader();
  const files = [];
  for (;;) {
    /** @type {FileSystemEntry[]} */
    const batch = await new Promise((...outcomes) => reader.readEntries(...outcomes));
    if (batch.length === 0) return files;
    for (const child of batch) files.push(...(await filesOf(child)));
  }
}

/** @param {DataTransfer} transfer */
async function droppedFiles(transfer) {
  const entries = [...transfer.items].flatMap((item) => item.webkitGetAsEntry() ?? []);
  if (!entries.some((entry) => entry.isDirectory)) return [...transfer.files];
  return (await Promise.all(entries.map(filesOf))).flat();
}

export class ScenesPanel {
  /** @type {Scene[]} */
  scenes = [];
  #app;

  /** @param {App} app */
  constructor(app) {
    this.#app = app;
    const chooser = byId('files', HTMLInputElement);
    byId('upload').onclick = () => chooser.click();
    chooser.onchange = () => {
      this.#uploadAll([...(chooser.files ?? [])]);
      chooser.value = '';
    };
    this.#acceptDrops();
    app.store.watch(['scene'], () => this.#draw());
  }

  async refresh() {
    const scenes = await this.#app.client.scenes();
    if (JSON.stringify(scenes) === JSON.stringify(this.scenes)) return;
    this.scenes = scenes;
    this.#draw();
  }

  #draw() {
    const rows = this.scenes.map(({ id, triangles }) => {
      const link = build(
        'a',
        { href: writeAddress({ scene: id }), 'aria-current': id === this.#app.store.state.scene },
        icon('cube'),
        build('span', { class: 'name', title: id }, id),
        build('span', { class: 'aside', title: 'Triangles' }, `${formatCompact(triangles)} tris`),
      );
      const label = `Delete ${id}`;
      const remove = build(
        'button',
        { class: 'button quiet', 'aria-label': label, title: label },
        icon('delete'),
      );
      remove.onclick = () => this.#confirmDeletion(id);
      return build('li', {}, link, remove);
    });
    byId('scenes').replaceChildren(...rows);
  }

  /** @param {string} id */
  #confirmDeletion(id) {
    const { client, authorized, refresh, report, store } = this.#app;
    byId('delete-heading').textContent = `Delete ${id}?`;
    byId('delete').onclick = async () => {
      try {
        await authorized(() => client.remove(id));
        if (store.state.scene === id) history.replaceState(null, '', location.pathname);
        await refresh();
      } catch (error) {
        report(error);
      }
    };
    byId('delete-dialog', HTMLDialogElement).showModal();
  }

  #acceptDrops() {
    const hint = byId('drop-hint');
    document.addEventListener('dragover', (event) => {
      if (!event.dataTransfer?.types.includes('Files')) return;
      event.preventDefault();
      hint.hidden = false;
    });
    document.addEventListener('dragleave', (event) => {
      if (!event.relatedTarget) hint.hidden = true;
    });
    document.addEventListener('drop', (event) => {
      hint.hidden = true;
      if (!event.dataTransfer?.types.includes('Files')) return;
      event.preventDefault();
      droppedFiles(event.dataTransfer).then((files) => this.#uploadAll(files), this.#app.report);
    });
  }

  /**
   * Files with sidecars among them, or from a folder, are one model. Otherwise each is a model of its own.
   * @param {File[]} files
   */
  async #uploadAll(files) {
    showFailure(null);
    const together = files.some(
      ({ name }) => SIDECAR.test(name) || name.includes('/') || name === 'scene.json',
    );
    for (const model of together ? [files] : files.map((file) => [file])) await this.#upload(model);
  }

  /** @param {File[]} files */
  async #upload(files) {
    const { client, authorized } = this.#app;
    const [name] = (files.find((file) => !SIDECAR.test(file.name)) ?? files[0]).name.split('/');
    const cancel = new AbortController();
    const progress = showProgress(() => cancel.abort());
    /** @param {number} share */
    const onProgress = (share) => {
      if (share < 1) progress.update(`Uploading ${name}: ${Math.floor(100 * share)}%`, share);
      else progress.update(`Importing ${name}…`, null);
    };
    try {
      onProgress(0);
      const { id } = await authorized(async () => {
        await this.refresh();
        return client.upload(freeId(name, this.scenes), files, onProgress, cancel.signal);
      });
      location.hash = writeAddress({ scene: id });
    } catch (error) {
      if (!cancel.signal.aborted) showFailure(`${name} was not loaded: ${Object(error).message}`);
    } finally {
      progress.close();
    }
  }
}

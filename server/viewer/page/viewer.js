// The page at `/`. One store holds what is shown; the address, <partshot-view> and the panels follow it.

import { ApiError, Client } from '../common/client.js';
import { DetailsPanel } from './details-panel.js';
import { byId } from '../common/dom.js';
import { PartshotView } from '../element/element.js';
import { showFailure } from './notices.js';
import { Outline } from './outline.js';
import { PartsPanel } from './parts-panel.js';
import { askForToken, connectTheme, recallToken } from './preferences.js';
import { ScenesPanel } from './scenes-panel.js';
import { parseIndices } from '../common/selection.js';
import { connectSharing } from './share.js';
import { readAddress, requestOf, Store, writeAddress } from './state.js';
import { Tools } from './tools.js';

/**
 * What the panels share.
 * @typedef {object} App
 * @property {Client} client
 * @property {Store} store
 * @property {PartshotView} view
 * @property {typeof authorized} authorized
 * @property {typeof refresh} refresh
 * @property {typeof report} report
 */

const ADDRESS_PAUSE_MS = 150; // browsers limit how often an address may be rewritten

customElements.define('partshot-view', PartshotView);
const view = byId('view', PartshotView);
const client = new Client();
const store = new Store();
/** @type {App} */
const app = { client, store, view, authorized, refresh, report };
const scenesPanel = new ScenesPanel(app);
const partsPanel = new PartsPanel(app);
const detailsPanel = new DetailsPanel(store);
const tools = new Tools(app);
/** The id and revision of the scene that the panels show. */
let openedKey = '';
let addressTimer = 0;

/** @param {unknown} error */
function report(error) {
  showFailure(error instanceof Error ? error.message : String(error));
}

/** @param {string} token */
function useToken(token) {
  client.token = token;
  view.setAttribute('token', token);
}

/**
 * Runs a request, asking for a token for as long as the daemon wants another and the user gives one.
 * @template Result
 * @param {() => Promise<Result>} request
 * @returns {Promise<Result>}
 */
async function authorized(request) {
  for (;;) {
    try {
      return await request();
    } catch (error) {
      const status = error instanceof ApiError ? error.status : 0;
      if (status !== 401 && !(status === 403 && client.token)) throw error;
      const reason = client.token
        ? 'That token does not allow this.'
        : 'Whoever runs the server can give you one.';
      const token = await askForToken(`${reason} It is kept until this tab is closed.`);
      if (token === null) throw error;
      useToken(token);
    }
  }
}

/** Points the panels at the store's scene, if that or its revision has changed. */
function openScene() {
  const id = store.state.scene;
  const scene = scenesPanel.scenes.find((candidate) => candidate.id === id);
  document.title = id ? `${id} · partshot` : 'partshot';
  byId('scene-title').textContent = id;
  byId('empty').hidden = id !== '';
  const key = scene ? `${id} ${scene.revision}` : '';
  if (key === openedKey) return;
  if (openedKey.startsWith(`${id} `)) view.reload();
  openedKey = key;
  const opened = scene ? { scene, outline: new Outline(client, id) } : null;
  partsPanel.open(opened?.outline ?? null);
  detailsPanel.open(opened);
  tools.open(scene);
}

/** Lists the scenes, and shows what the address names: by default, the demo or the first scene. */
async function refresh() {
  clearTimeout(addressTimer);
  await authorized(() => scenesPanel.refresh());
  const state = readAddress(location.hash.slice(1) || location.search.slice(1));
  const ids = scenesPanel.scenes.map((scene) => scene.id);
  store.set({ ...state, scene: state.scene || (ids.includes('demo') ? 'demo' : (ids[0] ?? '')) });
  openScene();
}

function connectView() {
  store.watch(['scene', 'camera'], ({ scene, camera }) => {
    view.scene = scene;
    if (view.camera !== camera) view.camera = camera;
  });
  store.watch(['highlight'], ({ highlight }) => (view.highlight = highlight.join()));
  store.watch([], (state) => (view.request = requestOf(state)));
  connectTheme((background) => view.setAttribute('background', background));
  view.addEventListener('camerachange', () => store.set({ camera: view.camera }));
  view.addEventListener('highlightchange', () => store.set({ highlight: parseIndices(view.highlight) }));
  view.addEventListener('frame', () => view.frame && detailsPanel.showStats(view.frame.stats));
}

function connectAddress() {
  store.watch([], (state) => {
    clearTimeout(addressTimer);
    if (!state.scene) return;
    const write = () => history.replaceState(null, '', location.pathname + writeAddress(state));
    addressTimer = window.setTimeout(write, ADDRESS_PAUSE_MS);
  });
  window.addEventListener('hashchange', () => {
    useToken(recallToken() || client.token);
    refresh().catch(report);
  });
  // Scenes come and go by curl too. A failure here is left for the user's next action to report.
  window.addEventListener('focus', () =>
    scenesPanel.refresh().then(
      () => (store.state.scene ? openScene() : refresh()),
      () => {},
    ),
  );
}

/** The panels' tabs on a narrow screen, and the dialogs' common buttons. */
function connectChrome() {
  const tabs = [...byId('tabs').querySelectorAll('button')];
  /** @param {string | undefined} name */
  const showTab = (name) => {
    document.body.dataset.tab = name;
    for (const tab of tabs) tab.ariaExpanded = String(tab.value === name);
    if (name === 'parts') partsPanel.follow();
  };
  for (const tab of tabs) tab.onclick = () => showTab(tab.value);
  showTab(document.body.dataset.tab);

  byId('help').onclick = () => byId('help-dialog', HTMLDialogElement).showModal();
  for (const button of document.querySelectorAll('[data-closes]')) {
    button.addEventListener('click', () => button.closest('dialog')?.close());
  }
}

useToken(recallToken());
connectView();
connectAddress();
connectChrome();
connectSharing(app);
refresh().catch(report);

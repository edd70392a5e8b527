// The present view as text to paste elsewhere. None of it holds the token.

import { build, byId } from '../common/dom.js';
import { writeAddress } from './state.js';

/** @import { View } from '../common/client.js' */
/** @import { App } from './viewer.js' */

const MAX_URL_LENGTH = 16000; // the daemon's limit, with a little to spare
const CONFIRMATION_MS = 1500;

/** @type {(text: string) => string} */
const quoteForShell = (text) => `'${text.replaceAll("'", `'\\''`)}'`;
/** @type {(text: string) => string} */
const quoteForHtml = (text) => `'${text.replaceAll('&', '&amp;').replaceAll("'", '&#39;')}'`;

/**
 * @param {App} app
 * @param {View} view
 * @returns {{name: string, note: string, text: string}[]}
 */
function snippetsOf({ client, store }, view) {
  const { scene } = store.state;
  const json = JSON.stringify(view);
  const url = client.sceneUrl(scene, '/render', { q: json }).href;
  const urlNote = client.token ? 'needs a token, or partshot sign' : 'the picture, for an <img>';
  const curl = [
    `curl -o ${quoteForShell(`${scene}.png`)}`,
    ...(client.token ? ['-H "Authorization: Bearer $PARTSHOT_TOKEN"'] : []),
    `${quoteForShell(client.sceneUrl(scene, '/render').href)} -d ${quoteForShell(json)}`,
  ];
  const request = JSON.stringify({ ...view, width: undefined, height: undefined, scale: undefined });
  const html = [
    `<script type="module" src="${client.base}partshot-view.js"></script>`,
    `<partshot-view scene=${quoteForHtml(scene)} request=${quoteForHtml(request)}></partshot-view>`,
  ];
  return [
    { name: 'Link', note: 'opens this viewer', text: new URL(writeAddress(store.state), client.base).href },
    { name: 'URL', note: url.length > MAX_URL_LENGTH ? 'too long for a GET: use curl' : urlNote, text: url },
    { name: 'curl', note: 'saves the picture', text: curl.join(' ') },
    { name: 'JSON', note: 'for a POST, --request or a suite', text: json },
    { name: 'HTML', note: 'interactive, on any page', text: html.join('\n') },
  ];
}

/** @param {{name: string, note: string, text: string}} snippet */
function buildSnippet({ name, note, text }) {
  const field = build('textarea', { readonly: '', 'aria-label': name, spellcheck: false }, text);
  const copy = build('button', { type: 'button', class: 'button', 'aria-label': `Copy as ${name}` }, 'Copy');
  copy.onclick = async () => {
    field.select();
    // Pages on plain HTTP have no navigator.clipboard.
    const written = navigator.clipboard?.writeText(text).then(
      () => true,
      () => false,
    );
    const copied = (await written) || document.execCommand('copy');
    copy.textContent = copied ? 'Copied' : 'Ctrl+C';
    setTimeout(() => (copy.textContent = 'Copy'), CONFIRMATION_MS);
  };
  const heading = build('h3', {}, name, build('span', { class: 'aside' }, note));
  return build('div', { class: 'snippet' }, heading, field, copy);
}

/** @param {App} app */
async function download({ client, store, view }) {
  const { scene } = store.state;
  const href = URL.createObjectURL((await client.render(scene, view.toView())).image);
  build('a', { href, download: `${scene}.png` }).click();
  URL.revokeObjectURL(href);
}

/** @param {App} app */
export function connectSharing(app) {
  const dialog = byId('share-dialog', HTMLDialogElement);
  byId('share').onclick = () => {
    byId('snippets').replaceChildren(...snippetsOf(app, app.view.toView()).map(buildSnippet));
    dialog.showModal();
    dialog.querySelector('button')?.focus();
  };
  byId('download').onclick = () => {
    dialog.close();
    download(app).catch(app.report);
  };
  app.store.watch(['scene'], ({ scene }) => (byId('share', HTMLButtonElement).disabled = !scene));
}

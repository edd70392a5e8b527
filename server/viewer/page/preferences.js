// What the browser keeps between visits: the theme, and for as long as the tab lives, the token.

import { byId } from '../common/dom.js';

/** Daemons behind different prefixes of one origin do not share a token. */
const TOKEN_KEY = `partshot-token:${location.pathname.replace(/[^/]*$/, '')}`;
const THEME_KEY = 'partshot-theme';

/**
 * A browser may refuse storage altogether; then nothing is kept.
 * @param {'localStorage' | 'sessionStorage'} kind
 */
function storage(kind) {
  try {
    return window[kind];
  } catch {
    return undefined;
  }
}

/** The token that was kept, or one given as `#token=`, which then leaves the address. */
export function recallToken() {
  const fragment = new URLSearchParams(location.hash.slice(1));
  const given = fragment.get('token');
  if (given === null) return storage('sessionStorage')?.getItem(TOKEN_KEY) ?? '';
  fragment.delete('token');
  history.replaceState(null, '', `#${fragment}`);
  storage('sessionStorage')?.setItem(TOKEN_KEY, given);
  return given;
}

/**
 * @param {string} reason
 * @returns {Promise<string | null>} null if the user declines
 */
export function askForToken(reason) {
  const dialog = byId('token-dialog', HTMLDialogElement);
  const field = byId('token', HTMLInputElement);
  byId('token-reason').textContent = reason;
  byId('token-form').onsubmit = (event) => {
    event.preventDefault();
    storage('sessionStorage')?.setItem(TOKEN_KEY, field.value.trim());
    dialog.close('given');
  };
  if (!dialog.open) {
    field.value = dialog.returnValue = '';
    dialog.showModal();
  }
  return new Promise((resolve) => {
    dialog.addEventListener('close', () => resolve(dialog.returnValue ? field.value.trim() : null), {
      once: true,
    });
  });
}

/**
 * Follows the system's theme, except while the user has chosen the other.
 * @param {(background: string) => void} onChange  gets the colour behind the model, now too
 */
export function connectTheme(onChange) {
  const system = matchMedia('(prefers-color-scheme: dark)');
  const systemTheme = () => (system.matches ? 'dark' : 'light');
  let chosen = storage('localStorage')?.getItem(THEME_KEY);
  const apply = () => {
    const theme = chosen || systemTheme();
    document.documentElement.dataset.theme = theme;
    byId('theme').ariaPressed = String(theme === 'dark');
    const channels = getComputedStyle(byId('stage')).backgroundColor.match(/\d+/g) ?? [];
    const digits = channels.slice(0, 3).map((channel) => Number(channel).toString(16).padStart(2, '0'));
    onChange(`#${digits.join('')}`);
  };
  system.onchange = apply;
  byId('theme').onclick = () => {
    const other = document.documentElement.dataset.theme === 'dark' ? 'light' : 'dark';
    chosen = other === systemTheme() ? '' : other;
    storage('localStorage')?.setItem(THEME_KEY, chosen);
    apply();
  };
  apply();
}

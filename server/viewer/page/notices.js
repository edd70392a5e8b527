// Messages over the model: failures, and work in progress.

import { build, byId, icon } from '../common/dom.js';

/** @type {(closeLabel: string, onClose: () => void, ...content: Node[]) => HTMLElement} */
function showNotice(closeLabel, onClose, ...content) {
  const close = build(
    'button',
    { type: 'button', class: 'button quiet', 'aria-label': closeLabel },
    icon('close'),
  );
  const notice = build('div', { class: 'floating notice' }, build('div', {}, ...content), close);
  close.onclick = () => {
    notice.remove();
    onClose();
  };
  byId('notices').append(notice);
  return notice;
}

/**
 * It stays until it is dismissed or another takes its place.
 * @param {string | null} message  null dismisses the last
 */
export function showFailure(message) {
  byId('notices').querySelector('[role=alert]')?.remove();
  if (message !== null) showNotice('Dismiss', () => {}, new Text(message)).role = 'alert';
}

/** @param {() => void} onCancel */
export function showProgress(onCancel) {
  const label = new Text();
  const bar = build('progress', { 'aria-label': 'Progress' });
  const notice = showNotice('Cancel', onCancel, label, bar);
  return {
    /** @type {(text: string, share: number | null) => void} a null share is not known */
    update(text, share) {
      label.data = text;
      if (share === null) bar.removeAttribute('value');
      else bar.value = share;
    },
    close: () => notice.remove(),
  };
}

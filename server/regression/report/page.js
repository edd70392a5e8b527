// Moves the sliders of a check's report, and zooms in on the part that is chosen in a list.

/** How many times its own size is shown round a part. */
const MARGIN = 2.5;
/** The fewest pixels of height that a zoomed picture shows. */
const CLOSEST = 60;

/**
 * @param {Element} element
 * @param {string} attribute
 * @returns {number[]}
 */
function numbersOf(element, attribute) {
  return (element.getAttribute(attribute) ?? '').split(' ').map(Number);
}

/**
 * The view box that frames a rectangle, in the proportions of the whole picture and within it.
 * @param {number[]} rect
 * @param {number[]} whole
 * @returns {number[]}
 */
function frame([x, y, width, height], [, , fullWidth, fullHeight]) {
  const wanted = Math.max((MARGIN * width) / fullWidth, Math.max(MARGIN * height, CLOSEST) / fullHeight);
  const share = Math.min(wanted, 1);
  const [shownWidth, shownHeight] = [share * fullWidth, share * fullHeight];
  const left = Math.max(0, Math.min(x + (width - shownWidth) / 2, fullWidth - shownWidth));
  const top = Math.max(0, Math.min(y + (height - shownHeight) / 2, fullHeight - shownHeight));
  return [left, top, shownWidth, shownHeight];
}

/** @param {HTMLElement} section */
function connectParts(section) {
  const pictures = [...section.querySelectorAll('.picture')];
  const buttons = [...section.querySelectorAll('button')];
  const whole = pictures.length > 0 ? numbersOf(pictures[0], 'viewBox') : [];

  /** @param {HTMLButtonElement | undefined} chosen */
  function choose(chosen) {
    const box = chosen ? frame(numbersOf(chosen, 'data-rect'), whole) : whole;
    for (const picture of pictures) picture.setAttribute('viewBox', box.join(' '));
    for (const button of buttons) button.setAttribute('aria-pressed', String(button === chosen));
    for (const outline of section.querySelectorAll('.outline')) {
      outline.classList.toggle(
        'dimmed',
        !!chosen && outline.getAttribute('data-part') !== chosen.dataset.part,
      );
    }
    section.classList.toggle('zoomed', box[2] < whole[2] / 2);
  }

  for (const button of buttons) {
    button.addEventListener('click', () => {
      choose(button.getAttribute('aria-pressed') === 'true' ? undefined : button);
    });
  }
}

for (const section of document.querySelectorAll('section')) connectParts(section);
for (const input of document.querySelectorAll('input')) {
  input.addEventListener('input', () => input.parentElement?.style.setProperty('--split', `${input.value}%`));
}

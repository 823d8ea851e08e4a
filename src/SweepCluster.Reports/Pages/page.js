// Shows the view that a gallery's selectors choose, and the values under the pointer. The figures come ready drawn.
// Text only ever enters the page as textContent, and an SVG only as an image, in which nothing can run.
const isLive = document.body.classList.contains('live');
const hint = document.getElementById('hint');
const fault = document.getElementById('fault');
const REACH = 40;

function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

function complain(error) {
  fault.hidden = !error;
  fault.textContent = error?.message ?? '';
}

async function unpack(bytes) {
  const view = await new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream('gzip'))).json();
  for (const column of view.hover.flatMap(line => line.columns)) {
    let [code, slope] = [0, 0];
    column.codes = column.codes.map(difference => difference === null ? null : code += slope += difference);
  }
  return view;
}

// Four digits of 10^(code / 1e5), which may be far beyond a double.
function powerOfTen(code) {
  let power = Math.floor(code / 1e5);
  let digits = Math.round(10 ** (code / 1e5 - power + 3));
  if (digits === 10000) [digits, power] = [1000, power + 1];
  return power >= -2 && power < 4 ? (digits / 10 ** (3 - power)).toFixed(3 - power) : `${(digits / 1000).toFixed(3)}e${power}`;
}

function rowAt(figure, x, y) {
  if (figure.xs) {
    const column = figure.xs.findIndex(edge => edge > x) - 1;
    const row = figure.ys.findIndex(edge => edge < y) - 1;
    return column < 0 || row < 0 ? null : row * (figure.xs.length - 1) + column;
  }
  let [nearest, least] = [null, REACH];
  for (const [markX, markY, row] of figure.marks) {
    const distance = Math.hypot(markX - x, markY - y);
    if (distance < least) [nearest, least] = [row, distance];
  }
  return nearest;
}

function showHint(event, figure, hover) {
  const box = event.target.getBoundingClientRect();
  const scale = figure.width / box.width;
  const row = rowAt(figure, (event.clientX - box.left) * scale, (event.clientY - box.top) * scale);
  hint.hidden = row === null;
  if (row === null) return;
  const lines = hover.map(line => [line.label, line.columns
    .filter(column => column.codes[row] !== null)
    .map(({ prefix, words, codes }) => words ? words[codes[row]] : prefix + powerOfTen(codes[row]))
    .join('   ')]);
  hint.replaceChildren(element('table', {}, ...lines.filter(([, text]) => text)
    .map(([label, text]) => element('tr', {}, element('th', {}, label), element('td', {}, text)))));
  const beside = (at, size, room) => `${Math.max(0, at + 16 + size < room ? at + 16 : at - 16 - size)}px`;
  hint.style.left = 0;
  hint.style.left = beside(event.clientX, hint.offsetWidth, innerWidth - 16);
  hint.style.top = beside(event.clientY, hint.offsetHeight, innerHeight);
}

function savePng(image, figure) {
  const canvas = element('canvas', { width: 3 * figure.width, height: 3 * figure.height });
  canvas.getContext('2d').drawImage(image, 0, 0, canvas.width, canvas.height);
  element('a', { href: canvas.toDataURL('image/png'), download: `${figure.name}.png` }).click();
}

async function build(figure, hover) {
  const src = URL.createObjectURL(new Blob([figure.svg], { type: 'image/svg+xml' }));
  const image = element('img', { src, alt: figure.caption, width: figure.width, height: figure.height });
  image.onpointermove = image.onpointerdown = event => showHint(event, figure, hover);
  image.onpointerleave = () => hint.hidden = true;
  await image.decode();
  const png = element('a', { href: '#' }, 'PNG');
  png.onclick = event => (event.preventDefault(), savePng(image, figure));
  const svg = element('a', { href: src, download: `${figure.name}.svg` }, 'SVG');
  const made = element('figure', {}, image, element('figcaption', {}, figure.caption, svg, png));
  made.dataset.name = figure.name;
  return made;
}

function embeddedView(gallery, picks) {
  const text = document.getElementById(`${gallery.id}:${picks.map(pick => pick.selectedIndex)}`).textContent;
  return Uint8Array.from(atob(text), character => character.charCodeAt(0));
}

async function show(gallery) {
  const turn = gallery.turn = (gallery.turn ?? 0) + 1;
  const picks = [...gallery.querySelectorAll('[data-pick]')];
  const shelf = gallery.querySelector('.figures');
  picks.forEach(pick => pick.nextElementSibling.value = pick.selectedIndex);
  let figures;
  try {
    const view = await unpack(isLive ? await liveView(gallery, picks) : embeddedView(gallery, picks));
    figures = await Promise.all(view.figures.map(figure => build(figure, view.hover)));
    if (figures.length === 0) figures = [element('p', { className: 'quiet' }, 'There are no results here.')];
  } catch (error) {
    // The last figures would stand under the wrong choice.
    figures = [element('p', { className: 'note' }, `The figures could not be shown: ${error.message}`)];
    delete gallery.dataset.stamp;
  }
  const [shown, dropped] = turn === gallery.turn ? [figures, [...shelf.children]] : [null, figures];
  dropped.forEach(figure => URL.revokeObjectURL(figure.querySelector('img')?.src));
  if (shown) {
    shelf.replaceChildren(...shown);
    hint.hidden = true;
  }
}

document.addEventListener('input', ({ target }) => {
  if (target.type === 'range') target.previousElementSibling.selectedIndex = target.value;
  if (target.type === 'range' || target.matches('[data-pick]')) show(target.closest('.gallery'));
});
document.querySelectorAll('.gallery').forEach(show);


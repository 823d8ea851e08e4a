// Shows the view that a gallery's selectors choose. The figures come ready drawn, and the choice is kept in the URL.
// Text only ever enters the page as textContent, and an SVG only as an image, in which nothing can run.
const isLive = document.body.classList.contains('live');
const fault = document.getElementById('fault');

function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

function complain(error) {
  fault.hidden = !error;
  fault.firstElementChild.textContent = error?.message ?? '';
}

async function unpack(bytes) {
  const view = await new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream('gzip'))).json();
  for (const column of [view.hover, ...view.tables].flat().flatMap(line => line.columns)) {
    let [code, slope] = [0, 0];
    column.codes = column.codes.map(difference => difference === null ? null : code += slope += difference);
  }
  return view;
}

const picksOf = gallery => [...gallery.querySelectorAll('[data-pick]')];
const keyOf = (gallery, pick) => `${gallery.id}.${pick.dataset.pick}`;

function remember(gallery) {
  const state = new URLSearchParams(location.hash.slice(1));
  picksOf(gallery).forEach(pick => state.set(keyOf(gallery, pick), pick.value));
  history.replaceState(null, '', `#${state}`);
}

function recall(gallery) {
  const state = new URLSearchParams(location.hash.slice(1));
  for (const pick of picksOf(gallery)) {
    const options = [...pick.options];
    const chosen = options.find(option => option.value === state.get(keyOf(gallery, pick)));
    (chosen ?? options.find(option => option.defaultSelected)).selected = true;
  }
}

function newFigure(name) {
  const image = element('img', { tabIndex: 0 });
  const link = (text, save) => element('a', { href: '#', onclick: event => (event.preventDefault(), save(made)) }, text);
  const caption = element('figcaption', {}, element('span', {}), link('SVG', saveSvg), link('PNG', savePng), link('CSV', saveCsv));
  const made = element('figure', {}, image, caption);
  made.dataset.name = name;
  followValues(made);
  return made;
}

// A figure that stays keeps its element, and with that the focus and the value that is being read.
function fill(shelf, view, sources, suffix) {
  const old = new Map([...shelf.children].map(each => [each.dataset.name, each]));
  const figures = view.figures.map((figure, i) => {
    const made = old.get(figure.name) ?? newFigure(figure.name);
    old.delete(figure.name);
    const image = made.querySelector('img');
    URL.revokeObjectURL(image.src);
    Object.assign(image, { src: sources[i], alt: figure.caption, width: figure.width, height: figure.height });
    made.querySelector('span').textContent = figure.caption;
    return Object.assign(made, { figure, hover: view.hover, table: view.tables[figure.table] ?? view.hover, file: figure.name + suffix });
  });
  const texts = view.answers.map(answer => element('p', { className: 'answer' }, answer));
  const shown = texts.length + figures.length > 0 ? [...texts, ...figures] : [element('p', { className: view.fault ? 'note' : 'quiet' }, view.fault ?? 'There are no results here.')];
  for (const gone of [...shelf.children].filter(each => !shown.includes(each))) {
    URL.revokeObjectURL(gone.querySelector('img')?.src);
    gone.remove();
  }
  shown.forEach((each, i) => shelf.children[i] === each || shelf.insertBefore(each, shelf.children[i] ?? null));
  showValues();
}

function embeddedView(gallery, picks) {
  const text = document.getElementById(`${gallery.id}:${picks.map(pick => pick.selectedIndex)}`).textContent;
  return Uint8Array.from(atob(text), character => character.charCodeAt(0));
}

async function load(svg) {
  const src = URL.createObjectURL(new Blob([svg], { type: 'image/svg+xml' }));
  await element('img', { src }).decode();
  return src;
}

async function show(gallery) {
  const turn = gallery.turn = (gallery.turn ?? 0) + 1;
  recall(gallery);
  const picks = picksOf(gallery);
  picks.forEach(pick => pick.nextElementSibling.value = pick.selectedIndex);
  const suffix = picks.map(pick => pick.selectedOptions[0].dataset.file).join('');
  let [view, sources] = [{ figures: [], answers: [] }, []];
  try {
    const read = await unpack(isLive ? await liveView(gallery, picks) : embeddedView(gallery, picks));
    [view, sources] = [read, await Promise.all(read.figures.map(figure => load(figure.svg)))];
  } catch (error) {
    // The last figures would stand under the wrong choice.
    view.fault = `The figures could not be shown: ${error.message}`;
    delete gallery.dataset.stamp;
  }
  if (turn === gallery.turn) fill(gallery.querySelector('.figures'), view, sources, suffix);
  else sources.forEach(URL.revokeObjectURL);
}

document.addEventListener('input', ({ target }) => {
  if (target.type === 'range') target.previousElementSibling.selectedIndex = target.value;
  if (target.type !== 'range' && !target.matches('[data-pick]')) return;
  remember(target.closest('.gallery'));
  show(target.closest('.gallery'));
});

// The page is shown after Back too, when the browser may have put old values into the selectors.
for (const event of ['pageshow', 'hashchange']) addEventListener(event, () => document.querySelectorAll('.gallery').forEach(show));

// The values at a place in a figure, which the pointer, a tap or the arrow keys choose.
const hint = document.getElementById('hint');
const REACH = 40;

// The figure's element, and the place in the figure's own pixels; null if no values are shown.
let reading = null;

// Four digits of 10^(code / 1e5), which may be far beyond a double.
function powerOfTen(code) {
  let power = Math.floor(code / 1e5);
  let digits = Math.round(10 ** (code / 1e5 - power + 3));
  if (digits === 10000) [digits, power] = [1000, power + 1];
  return power >= -2 && power < 4 ? (digits / 10 ** (3 - power)).toFixed(3 - power) : `${(digits / 1000).toFixed(3)}e${power}`;
}

const cellOf = ({ words, codes }, row) => words ? words[codes[row]] : powerOfTen(codes[row]);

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

function showValues() {
  const row = reading?.made.isConnected ? rowAt(reading.made.figure, reading.x, reading.y) : null;
  hint.hidden = row === null;
  if (row === null) return;
  const { made, x, y } = reading;
  const lines = made.hover.map(line => [line.label, line.columns
    .filter(column => column.isShown && column.codes[row] !== null)
    .map(column => column.prefix + cellOf(column, row))
    .join('   ')]);
  hint.replaceChildren(element('table', {}, ...lines.filter(([, text]) => text)
    .map(([label, text]) => element('tr', {}, element('th', {}, label), element('td', {}, text)))));
  const box = made.querySelector('img').getBoundingClientRect();
  const scale = box.width / made.figure.width;
  const beside = (at, size, room) => `${Math.max(0, at + 16 + size < room ? at + 16 : at - 16 - size)}px`;
  hint.style.left = 0;
  hint.style.left = beside(box.left + x * scale, hint.offsetWidth, innerWidth - 16);
  hint.style.top = beside(box.top + y * scale, hint.offsetHeight, innerHeight);
}

// The place that an arrow key leads to: the next cell of a map, or the next mark from left to right.
function placeAfter(figure, from, [right, up]) {
  const nearest = (places, distance) => places.reduce((best, place, i) => distance(place) < distance(places[best]) ? i : best, 0);
  const step = (places, distance, by) => places[from ? Math.min(places.length - 1, Math.max(0, nearest(places, distance) + by)) : 0];
  if (figure.xs) {
    const middles = edges => edges.slice(1).map((edge, i) => (edge + edges[i]) / 2);
    return [step(middles(figure.xs), x => Math.abs(x - from.x), right), step(middles(figure.ys), y => Math.abs(y - from.y), up)];
  }
  const marks = [...new Map(figure.marks.map(mark => [`${mark[0]} ${mark[1]}`, mark])).values()].sort((a, b) => a[0] - b[0] || b[1] - a[1]);
  return step(marks, ([x, y]) => Math.hypot(x - from.x, y - from.y), right + up) ?? [];
}

function followValues(made) {
  const image = made.querySelector('img');
  const read = place => (reading = place && { made, x: place[0], y: place[1] }, showValues());
  image.onpointermove = image.onpointerdown = event => {
    const box = image.getBoundingClientRect();
    read([event.clientX - box.left, event.clientY - box.top].map(length => length * made.figure.width / box.width));
  };

  // A finger leaves as soon as it is lifted, so its values stay until the next tap.
  image.onpointerleave = event => event.pointerType === 'mouse' && read(null);
  image.onblur = () => reading?.made === made && read(null);
  image.onkeydown = event => {
    const move = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] }[event.key];
    if (event.key === 'Escape') read(null);
    if (!move || event.altKey) return;
    event.preventDefault();
    read(placeAfter(made.figure, reading?.made === made ? reading : null, move));
  };
}

document.addEventListener('pointerdown', ({ target }) => target.matches('figure img') || (reading = null, showValues()));
addEventListener('scroll', showValues);

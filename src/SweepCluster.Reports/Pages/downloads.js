// A figure's files, which are named after the figure and its slice.

// The chunk of a PNG that says 300 dots an inch, and the end of the header that it follows. Figure.cs has the same.
const RESOLUTION = 'AAAACXBIWXMAAC4jAAAuIwF4pT92';
const PNG_HEADER = 33;

function save(name, type, ...parts) {
  const href = URL.createObjectURL(new Blob(parts, { type }));
  element('a', { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60000);
}

function saveSvg({ figure, file }) {
  save(`${file}.svg`, 'image/svg+xml', figure.svg);
}

function savePng(made) {
  const canvas = element('canvas', { width: 3 * made.figure.width, height: 3 * made.figure.height });
  canvas.getContext('2d').drawImage(made.querySelector('img'), 0, 0, canvas.width, canvas.height);
  const resolution = Uint8Array.from(atob(RESOLUTION), character => character.charCodeAt(0));
  canvas.toBlob(png => save(`${made.file}.png`, 'image/png', png.slice(0, PNG_HEADER), resolution, png.slice(PNG_HEADER)));
}

// Text that a spreadsheet would run as a formula gets ' in front, as in an export.
function csvField(text) {
  const safe = /^[=+\-@\t\r]/.test(text) && Number.isNaN(Number(text)) && !/^-[\d.]+e-?\d+$/.test(text) ? `'${text}` : text;
  return /[",\n\r]/.test(safe) ? `"${safe.replaceAll('"', '""')}"` : safe;
}

// Columns of one line that have the same name are one value, in the forms that it can take.
function saveCsv({ table, file }) {
  const fields = table.flatMap(line => [...new Set(line.columns.map(column => column.name))]
    .filter(name => name !== null)
    .map(name => [`${line.label} ${name}`.trim(), line.columns.filter(column => column.name === name)]));
  const lines = [fields.map(([header]) => header)];
  for (const row of fields[0][1][0].codes.keys()) {
    const cells = fields.map(([, forms]) => forms.find(column => column.codes[row] !== null));
    if (cells[0]) lines.push(cells.map(column => column ? (column.prefix === '−' ? '-' : '') + cellOf(column, row) : ''));
  }
  save(`${file}.csv`, 'text/csv', lines.map(line => `${line.map(csvField)}\n`).join(''));
}

// Keeps a page of `sweepcluster ui` up to date. It asks again only once it has its last answer.
const PAUSE = 1000;
const FOCUSABLE = 'a, select, input';

async function ask(path, more) {
  const response = await fetch(`${path}?${new URLSearchParams([...new URLSearchParams(location.search), ...more])}`)
    .catch(() => { throw new Error('sweepcluster ui does not answer, so this page may be out of date.'); });
  if (!response.ok) throw new Error(await response.text());
  return response;
}

async function liveView(gallery, picks) {
  return (await ask('view', [['gallery', gallery.id], ...picks.map(pick => ['pick', pick.value])])).arrayBuffer();
}

// Replacing a part must not take the focus away.
function replace(old, fresh) {
  const place = [...old.querySelectorAll(FOCUSABLE)].indexOf(document.activeElement);
  old.replaceWith(fresh);
  fresh.querySelectorAll(FOCUSABLE)[place]?.focus({ preventScroll: true });
}

async function updateGallery(gallery, fresh) {
  if (gallery.dataset.stamp === fresh.dataset.stamp) return;
  const [controls, freshControls] = [gallery, fresh].map(each => each.querySelector('.controls'));
  if (controls.textContent !== freshControls.textContent) {
    // New options must not take the reader's slice away.
    remember(gallery);
    replace(controls, freshControls);
  }
  gallery.dataset.stamp = fresh.dataset.stamp;
  await show(gallery);
}

// An axis that is given the other's parameter hands its own over.
function chooseAxes(changed) {
  const axes = [...changed.closest('.gallery').querySelectorAll('[data-axis]')];
  const other = axes.find(axis => axis !== changed);
  if (other.value === changed.value) {
    const options = [...changed.options];
    other.value = (options.find(option => option.defaultSelected) ?? options.find(option => option.value && !option.selected)).value;
  }
  const query = new URLSearchParams(location.search);
  query.set('axes', axes.map(axis => axis.value).filter(Boolean));
  location.search = query;
}

async function refresh() {
  const text = await (await ask(location.pathname, [['parts', 1]])).text();
  const parts = [...new DOMParser().parseFromString(text, 'text/html').querySelector('main').children];
  const main = document.querySelector('main');
  [...main.children].filter(old => !parts.some(part => part.id === old.id)).forEach(old => old.remove());
  for (const [i, part] of parts.entries()) {
    const old = document.getElementById(part.id);
    const isGallery = part.matches('.gallery');
    if (!old) {
      main.insertBefore(part, main.children[i] ?? null);
      if (isGallery) await show(part);
    } else if (isGallery) {
      await updateGallery(old, part);
    } else if (!old.isEqualNode(part)) {
      replace(old, part);
    }
  }
}

async function follow() {
  if (!document.hidden) await refresh().then(() => complain(null), complain);
  setTimeout(follow, PAUSE);
}

if (isLive) {
  document.addEventListener('change', ({ target }) => target.matches('[data-axis]') && chooseAxes(target));
  addEventListener('pageshow', () => document.querySelectorAll('[data-axis] option').forEach(each => each.selected = each.defaultSelected));
  setTimeout(follow, PAUSE);
}

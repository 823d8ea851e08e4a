// Keeps a page of `sweepcluster ui` up to date. It asks again only once it has its last answer.
const PAUSE = 1000;

async function ask(path, more) {
  const response = await fetch(`${path}?${new URLSearchParams([...new URLSearchParams(location.search), ...more])}`)
    .catch(() => { throw new Error('sweepcluster ui does not answer, so this page may be out of date.'); });
  if (!response.ok) throw new Error(await response.text());
  return response;
}

async function liveView(gallery, picks) {
  return (await ask('view', [['gallery', gallery.id], ...picks.map(pick => ['pick', pick.value])])).arrayBuffer();
}

// New options must not take the reader's choice away.
async function updateGallery(gallery, fresh) {
  if (gallery.dataset.stamp === fresh.dataset.stamp) return;
  const [controls, freshControls] = [gallery, fresh].map(each => each.querySelector('.controls'));
  if (controls.textContent !== freshControls.textContent) {
    const chosen = [...controls.querySelectorAll('[data-pick]')].map(pick => pick.value);
    freshControls.querySelectorAll('[data-pick]').forEach((pick, i) => {
      if ([...pick.options].some(option => option.value === chosen[i])) pick.value = chosen[i];
    });
    controls.replaceWith(freshControls);
  }
  gallery.dataset.stamp = fresh.dataset.stamp;
  await show(gallery);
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
      old.replaceWith(part);
    }
  }
}

if (isLive) {
  document.addEventListener('change', ({ target }) => {
    if (!target.matches('[data-axis]')) return;
    const query = new URLSearchParams(location.search);
    query.set('axes', [...target.closest('.gallery').querySelectorAll('[data-axis]')].map(axis => axis.value).filter(Boolean));
    location.search = query;
  });
  for (;;) {
    await new Promise(resume => setTimeout(resume, PAUSE));
    if (!document.hidden) await refresh().then(() => complain(null), complain);
  }
}

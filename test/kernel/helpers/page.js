/** The links within a page that lead to no element, or to more than one. */
export function brokenLinks(page) {
  const ids = Array.from(page.matchAll(/<[^>]* id="([^"]*)"/g), ([, id]) => id);
  const targets = new Set(Array.from(page.matchAll(/<a [^>]*href="#([^"]*)"/g), ([, id]) => id));
  return [...targets].filter((id) => ids.indexOf(id) < 0 || ids.indexOf(id) !== ids.lastIndexOf(id));
}

/** Immutable lists, newest first, which backtracking restores by keeping a pointer. */
export type Link<Item> = { readonly item: Item; readonly next: Link<Item> } | null;

/** The items, oldest first. */
export function itemsOf<Item>(link: Link<Item>, until: Link<Item> = null): Item[] {
  const items: Item[] = [];
  for (; link !== null && link !== until; link = link.next) items.push(link.item);
  return items.reverse();
}

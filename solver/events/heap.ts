/** A binary heap, with the least item on top. */
export class Heap<Item> {
  private readonly items: Item[] = [];

  constructor(private readonly order: (a: Item, b: Item) => number) {}

  get size(): number {
    return this.items.length;
  }

  get top(): Item | undefined {
    return this.items[0];
  }

  push(item: Item): void {
    const { items } = this;
    let at = items.length;
    for (; at > 0 && this.order(item, items[(at - 1) >> 1]) < 0; at = (at - 1) >> 1) items[at] = items[(at - 1) >> 1];
    items[at] = item;
  }

  pop(): Item | undefined {
    const { items } = this;
    const [top, last] = [items[0], items.pop()!];
    let at = 0;
    for (let child = 1; child < items.length; at = child, child = 2 * child + 1) {
      if (child + 1 < items.length && this.order(items[child + 1], items[child]) < 0) child++;
      if (this.order(last, items[child]) <= 0) break;
      items[at] = items[child];
    }
    if (items.length > 0) items[at] = last;
    return top;
  }

  filtered(wanted: (item: Item) => boolean): Heap<Item> {
    const heap = new Heap(this.order);
    for (const item of this.items) if (wanted(item)) heap.push(item);
    return heap;
  }
}

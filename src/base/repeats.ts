export interface Repeat<Item> {
  readonly item: Item;
  readonly key: string;
  /** The first item with the same key. */
  readonly first: Item;
}

/** The items whose key an earlier item has too. Items without a key are passed over. */
export function repeats<Item>(items: readonly Item[], keyOf: (item: Item) => string | undefined): Repeat<Item>[] {
  const found: Repeat<Item>[] = [];
  if (items.length < 2) return found;
  const firsts = new Map<string, Item>();
  for (const item of items) {
    const key = keyOf(item);
    if (key === undefined) continue;
    const first = firsts.get(key);
    if (first === undefined) firsts.set(key, item);
    else found.push({ item, key, first });
  }
  return found;
}

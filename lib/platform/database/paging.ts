import { wholeNumber } from "../text/typed";

export const PAGE_SIZE = 50;

export interface Page<Item> {
  items: Item[];
  /** The cursor of the page after this one, if there is one. */
  next: string | undefined;
}

/** Give it one row more than `size`: that is how it knows whether another page follows. */
export function toPage<Item>(rows: Item[], cursorOf: (item: Item) => string, size: number = PAGE_SIZE): Page<Item> {
  const items = rows.slice(0, size);
  const last = items.at(-1);
  return { items, next: last && rows.length > size ? cursorOf(last) : undefined };
}

/** For a list that is worked off rather than read through, and so may be paged by position. */
export async function pageAt<Item>(
  cursor: string | undefined,
  read: (window: { skip: number; take: number }) => Promise<Item[]>,
): Promise<Page<Item>> {
  const skip = wholeNumber(cursor ?? "") || 0;
  return toPage(await read({ skip, take: PAGE_SIZE + 1 }), () => String(skip + PAGE_SIZE));
}

export async function* allPages<Item>(
  read: (cursor: string | undefined) => Promise<Page<Item>>,
): AsyncGenerator<Item[]> {
  let cursor: string | undefined;
  do {
    const page = await read(cursor);
    yield page.items;
    cursor = page.next;
  } while (cursor);
}

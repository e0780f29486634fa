import { useVirtualizer } from '@tanstack/react-virtual';
import { type CSSProperties, type RefObject, useRef } from 'react';

interface Rows<Item> {
  /** For the element that scrolls, and for the list in it. */
  scroller: RefObject<HTMLDivElement | null>;
  list: CSSProperties;
  rows: { item: Item; index: number; style: CSSProperties }[];
}

/** Of a long list whose rows have one height, those that are in view. */
export function useRows<Item>(items: Item[], height: number): Rows<Item> {
  const scroller = useRef<HTMLDivElement>(null);
  const virtual = useVirtualizer({
    count: items.length,
    getScrollElement: () => scroller.current,
    estimateSize: () => height,
    overscan: 4,
  });
  return {
    scroller,
    list: { position: 'relative', height: virtual.getTotalSize() },
    rows: virtual.getVirtualItems().map(({ index, start }) => ({
      item: items[index] as Item,
      index,
      style: { position: 'absolute', top: start, width: '100%', height },
    })),
  };
}

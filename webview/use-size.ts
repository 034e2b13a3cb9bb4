import type { RefObject } from 'preact';
import { useLayoutEffect, useState } from 'preact/hooks';

export interface Size {
  widthCssPx: number;
  heightCssPx: number;
}

/** The element's inner size. The component is drawn again whenever that changes. */
export function useSize(element: RefObject<HTMLElement | null>): Size {
  const [size, setSize] = useState<Size>({ widthCssPx: 0, heightCssPx: 0 });
  useLayoutEffect(() => {
    const box = element.current!;
    const measure = (): void =>
      setSize({ widthCssPx: box.clientWidth, heightCssPx: box.clientHeight });
    const observer = new ResizeObserver(measure);
    observer.observe(box);
    measure();
    return () => observer.disconnect();
  }, [element]);
  return size;
}

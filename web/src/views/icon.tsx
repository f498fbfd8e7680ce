// The page's icons, as strokes on a grid of 16 by 16.

const PATHS = {
  play: "M4.5 2.8v10.4L13 8z",
  pause: "M5.5 3v10M10.5 3v10",
  step: "M4 3.5v9L10 8zM12.5 3.5v9",
  back: "M12 3.5v9L6 8zM3.5 3.5v9",
  forward: "M2.5 4v8L8 8zM8.5 4v8L14 8z",
  rewind: "M13.5 4v8L8 8zM7.5 4v8L2 8z",
  over: "M2.5 9a5.5 5 0 0 1 10.8-.8M13.5 4.5v4h-4M8 12.5v.1",
  out: "M8 10V2.5M5 5.5l3-3 3 3M8 13.3v.1",
  dot: "M8 5a3 3 0 1 0 0 6 3 3 0 0 0 0-6z",
  close: "M4 4l8 8M12 4l-8 8",
  copy: "M6 6h7.5v7.5H6zM3.5 10h-1V2.5H10v1",
  save: "M8 2.5V10M5 7l3 3 3-3M3 13.5h10",
  check: "M3 8.5l3.5 3.5L13 4.5",
  menu: "M2.5 4h11M2.5 8h11M2.5 12h11",
  down: "M4.5 6.5L8 10l3.5-3.5",
  plus: "M8 3v10M3 8h10",
  dice: "M3 3h10v10H3zM6 6v.1M10 10v.1M10 6v.1M6 10v.1",
};

export type IconName = keyof typeof PATHS;

export function Icon({ name }: { name: IconName }) {
  return (
    <svg class="icon" viewBox="0 0 16 16" aria-hidden="true">
      <path d={PATHS[name]} />
    </svg>
  );
}

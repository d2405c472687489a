// Drawings set their colours and fonts by attributes, so that an exported file looks as the page does.
import type { ScaleLinear } from "d3-scale";
import { Download } from "lucide-preact";
import type { ComponentChildren } from "preact";
import { useRef } from "preact/hooks";
import { workspace } from "../../state/workspace/store";
import { download, downloadSvg } from "../../ui/download";
import { rem, useSize } from "../../ui/useSize";
import { ticksAcross } from "../ticks";

/** Drawings are made for this size of text, and scaled with the page's. */
export const FONT = 12;
/** A wide average. */
export const LETTER = 7;
export const AXIS_HEIGHT = 38;
const PIXELS_PER_TICK = 60;

interface Props {
  /** For the files, and for their buttons. */
  name: string;
  description: string;
  csv: string;
  height: number;
  draw: (width: number) => ComponentChildren;
  /** What stands beside the buttons. */
  children: ComponentChildren;
}

export function Figure({ name, description, csv, height, draw, children }: Props) {
  const frame = useRef<HTMLDivElement>(null);
  const zoom = rem() / 16;
  const width = useSize(frame).width / zoom;
  const title = () => `${workspace.peek().title} ${name}`;
  const saveSvg = () => {
    const svg = frame.current?.querySelector("svg");
    if (svg) downloadSvg(title(), svg);
  };
  return (
    <section aria-label={description}>
      <div class="toolbar">
        {children}
        <div class="line end">
          <button type="button" class="quiet" aria-label={`SVG of the ${name}`} onClick={saveSvg}>
            <Download /> SVG
          </button>
          <button
            type="button"
            class="quiet"
            aria-label={`CSV of the ${name}`}
            onClick={() => download(title(), "csv", csv)}
          >
            <Download /> CSV
          </button>
        </div>
      </div>
      <div class="drawing" ref={frame}>
        {width > 0 && (
          <svg
            role="img"
            aria-label={description}
            width={width * zoom}
            height={height * zoom}
            viewBox={`0 0 ${width} ${height}`}
            font-family="Inter Variable, sans-serif"
            font-size={FONT}
            fill="currentColor"
          >
            {draw(width)}
          </svg>
        )}
      </div>
    </section>
  );
}

/** An axis along the bottom of a drawing, with a faint line upwards from each tick. */
export function Axis(props: {
  x: ScaleLinear<number, number>;
  top: number;
  y: number;
  title: string;
}) {
  const { x, top, y, title } = props;
  const [left = 0, right = 0] = x.range();
  const ticks = ticksAcross(x, (right - left) / LETTER, (right - left) / PIXELS_PER_TICK);
  return (
    <g text-anchor="middle">
      {ticks.map(({ value: tick, label }) => (
        <g key={tick}>
          <line
            x1={x(tick)}
            x2={x(tick)}
            y1={top}
            y2={y + 4}
            stroke="currentColor"
            stroke-opacity={0.12}
          />
          <text x={x(tick)} y={y + 17}>
            {label}
          </text>
        </g>
      ))}
      <text x={(left + right) / 2} y={y + 33} fill-opacity={0.75}>
        {title}
      </text>
    </g>
  );
}

export const UNITS = { time: "Time", steps: "Steps", regions: "Regions passed" };
